use sealight_core::{Directive, QueryBinder, Restriction};
use sealight_db::{Filter, Value};
use sealight_sdl::Fault;

use super::{filter_by, operand, operator::Operator, plain};

pub(crate) enum Membership {
    In,
    NotIn,
}

impl Directive for Membership {
    fn definition(&self) -> &str {
        match self {
            Self::In => {
                r#""Keeps the rows whose column has one of the listed values. Null filters nothing."
                directive @in(
                  "The column, if it is not named like the argument."
                  key: String
                ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
            Self::NotIn => {
                r#""Keeps the rows whose column has a value that is not listed. Null filters nothing."
                directive @notIn(
                  "The column, if it is not named like the argument."
                  key: String
                ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
        }
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let operand = operand(query)?;
        let operator = if let Self::In = self { Operator::In } else { Operator::Not(&Operator::In) };
        filter_by(query, move |value| match plain(value) {
            Value::Null => Ok(Filter::always()),
            Value::List(items) => operator.filter(&operand, &items.into_iter().map(Value::unwrap_json).collect()),
            only => operator.filter(&operand, &Value::from_iter([only])),
        })
    }
}
