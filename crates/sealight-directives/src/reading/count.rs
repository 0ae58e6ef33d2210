use sealight_core::{Directive, FieldBinder, Source};
use sealight_db::Aggregate;
use sealight_sdl::Fault;

use super::aggregate::{Aggregated, rows_to_aggregate};

pub(crate) struct Count;

#[derive(serde::Deserialize)]
struct Args {
    columns: Vec<String>,
    distinct: bool,
}

impl Directive for Count {
    fn definition(&self) -> &str {
        r#""Counts the rows of a relation or a model that pass the field's filters."
        directive @count(
          "The relation of the parent to count."
          relation: String
          "The model to count, in place of `relation`."
          model: String
          "Scopes of the counted model that always apply."
          scopes: [String!]
          "Counts only the rows in which none of these is null."
          columns: [String!]! = ["*"]
          "Counts each combination of the columns once."
          distinct: Boolean! = false
        ) on FIELD_DEFINITION"#
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let (args, rows): (Args, _) = (field.args()?, rows_to_aggregate(field)?);
        let named = args.columns.iter().filter(|name| *name != "*");
        let columns = named.map(|name| rows.model.column(name).cloned()).collect::<Result<Vec<_>, _>>()?;
        let aggregate = match args.distinct {
            _ if columns.is_empty() => Aggregate::Count,
            true => Aggregate::CountDistinct(columns),
            false => Aggregate::CountOf(columns),
        };
        field.resolve(Source::values(), Aggregated(rows, aggregate))
    }
}
