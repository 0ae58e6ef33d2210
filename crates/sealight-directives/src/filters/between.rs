use sealight_core::{Directive, Input, QueryBinder};
use sealight_db::{Filter, Value};
use sealight_sdl::Fault;

use super::{filter_by, operand, operator::Operator, plain};

pub(crate) enum Range {
    Inside,
    Outside,
}

impl Directive for Range {
    fn definition(&self) -> &str {
        match self {
            Self::Inside => {
                r#""Keeps the rows within a range, both ends included: a list of two, or an input object of two fields."
                directive @whereBetween(
                  "The column, if it is not named like the argument."
                  key: String
                ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
            Self::Outside => {
                r#""Keeps the rows outside a range: a list of two, or an input object of two fields."
                directive @whereNotBetween(
                  "The column, if it is not named like the argument."
                  key: String
                ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
        }
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let operand = operand(query)?;
        if let Some(argument) = query.argument().filter(|argument| !argument.ty.is_list())
            && query.fields_of(argument.ty.name()).is_none_or(|fields| fields.len() != 2)
        {
            return Err(Fault::new(format!("`{}` is no range", argument.name))
                .help("give it a list type, or an input type with two fields"));
        }
        let operator = if let Self::Inside = self { Operator::Between } else { Operator::Not(&Operator::Between) };
        filter_by(query, move |range| match range {
            Input::Value(Value::Null) => Ok(Filter::always()),
            Input::Object(bounds) => operator.filter(&operand, &bounds.iter().map(|it| plain(it.value())).collect()),
            _ => operator.filter(&operand, &plain(range)),
        })
    }
}
