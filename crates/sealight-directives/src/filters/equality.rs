use sealight_core::{Directive, QueryBinder, Restriction};
use sealight_db::{Comparison, Filter};
use sealight_sdl::Fault;

use super::{filter_by, operand, plain};
use crate::literal::with_literal;

pub(crate) enum Equality {
    Eq,
    Neq,
}

impl Directive for Equality {
    fn definition(&self) -> &str {
        match self {
            Self::Eq => with_literal!(
                r#""Keeps the rows whose column equals the value. Null keeps those where it is null."
                directive @eq(
                  "The column, if it is not named like the argument."
                  key: String
                  "The value, where the directive stands on a field."
                  value: Literal
                ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION | FIELD_DEFINITION"#
            ),
            Self::Neq => {
                r#""Keeps the rows whose column has another value. Null keeps those where it has any."
                directive @neq(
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
        let (operand, comparison) =
            (operand(query)?, if let Self::Eq = self { Comparison::Eq } else { Comparison::Ne });
        filter_by(query, move |value| Ok(Filter::compare(&operand, comparison, plain(value))))
    }
}
