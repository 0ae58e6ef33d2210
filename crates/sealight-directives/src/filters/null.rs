use sealight_core::{Directive, Error, QueryBinder, Restriction};
use sealight_db::{Filter, Value};
use sealight_sdl::Fault;

use super::{filter_by, operand, plain};

pub(crate) enum NullTest {
    Null,
    NotNull,
}

impl Directive for NullTest {
    fn definition(&self) -> &str {
        match self {
            Self::Null => {
                r#""For true, keeps the rows whose column is null; for false, the others. Null filters nothing."
                directive @whereNull(
                  "The column, if it is not named like the argument."
                  key: String
                  "The value, where the directive stands on a field."
                  value: Boolean
                ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION | FIELD_DEFINITION"#
            }
            Self::NotNull => {
                r#""For true, keeps the rows whose column has a value; for false, the others. Null filters nothing."
                directive @whereNotNull(
                  "The column, if it is not named like the argument."
                  key: String
                  "The value, where the directive stands on a field."
                  value: Boolean
                ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION | FIELD_DEFINITION"#
            }
        }
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let (operand, means_null) = (operand(query)?, matches!(self, Self::Null));
        filter_by(query, move |value| match plain(value) {
            Value::Null => Ok(Filter::always()),
            value => match value.as_bool().ok_or_else(|| Error::bad_input("Expected true or false."))? == means_null {
                true => Ok(Filter::is_null(&operand)),
                false => Ok(!Filter::is_null(&operand)),
            },
        })
    }
}
