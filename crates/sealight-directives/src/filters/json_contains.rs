use sealight_core::{Directive, QueryBinder, Restriction};
use sealight_db::{ColumnType, Filter};
use sealight_sdl::Fault;

use super::{filter_by, operand};

pub(crate) struct JsonContains;

impl Directive for JsonContains {
    fn definition(&self) -> &str {
        r#""Keeps the rows whose JSON is the value, or holds it, or holds every item of a list. Null filters nothing."
        directive @whereJsonContains(
          "The column, if it is not named like the argument. `->` leads into its JSON."
          key: String
        ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let operand = operand(query)?;
        let (name, ty) = (operand.column().name(), operand.column().ty());
        if !matches!(ty, ColumnType::Json | ColumnType::Text | ColumnType::Array(_)) {
            return Err(Fault::new(format!("`{name}` holds {ty}, not JSON")));
        }
        filter_by(query, move |value| {
            Ok(if value.is_null() { Filter::always() } else { Filter::json_contains(&operand, &value.to_value()) })
        })
    }
}
