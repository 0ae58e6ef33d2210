use sealight_core::{Call, Data, Directive, FieldBinder, Resolver, Result, Source};
use sealight_db::{Aggregate, Column, Value};
use sealight_sdl::Fault;

use super::{Rows, RowsArgs};

pub(crate) struct AggregateColumn;

#[derive(serde::Deserialize)]
struct Args {
    column: String,
    function: String,
}

impl Directive for AggregateColumn {
    fn definition(&self) -> &str {
        r#""Computes one value from a column of the rows that pass the field's filters."
        directive @aggregate(
          "The column."
          column: String!
          "What to compute."
          function: AggregateFunction!
          "The relation of the parent whose rows count."
          relation: String
          "The model whose rows count, in place of `relation`."
          model: String
          "A registered query builder that supplies the rows, in place of either."
          builder: String
          "Scopes of the model that always apply."
          scopes: [String!]
        ) on FIELD_DEFINITION

        enum AggregateFunction { AVG SUM MIN MAX }"#
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let (Args { column, function }, rows) = (field.args()?, rows_to_aggregate(field)?);
        let column = rows.model.column(&column)?;
        let unfit = || Fault::new(format!("`{}` holds {}, which has no {function}", column.name(), column.ty()));
        let aggregate = aggregate_of(&function, column).ok_or_else(unfit)?;
        field.resolve(Source::values(), Aggregated(rows, aggregate))
    }
}

/// `None` if the function is not defined for the column's type.
pub(crate) fn aggregate_of(function: &str, column: &Column) -> Option<Aggregate> {
    let aggregate = match function.to_ascii_uppercase().as_str() {
        "AVG" => Aggregate::Avg,
        "SUM" => Aggregate::Sum,
        "MIN" => Aggregate::Min,
        "MAX" => Aggregate::Max,
        "COUNT" => |column| Aggregate::CountOf(vec![column]),
        _ => return None,
    };
    Some(aggregate(column.clone())).filter(Aggregate::is_defined)
}

pub(super) fn rows_to_aggregate(field: &mut FieldBinder<'_>) -> Result<Rows, Fault> {
    #[derive(serde::Deserialize)]
    struct Args {
        relation: Option<String>,
    }
    let RowsArgs { model, builder, .. } = field.args()?;
    match (field.args::<Args>()?.relation, model.or(builder)) {
        (Some(name), None) => Rows::of_relation(field, field.catalog().plain_relation(field.parent_model()?, &name)?),
        (None, Some(model)) => Rows::of_model(field, &model),
        _ => Err(Fault::new(format!("`@{}` needs either a `relation` or a `model`", field.directive().name))),
    }
}

pub(crate) struct Aggregated(pub Rows, pub Aggregate);

impl Resolver for Aggregated {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let Self(rows, aggregate) = self;
        // As in Eloquent, the sum of no rows is zero for a model and null for a relation.
        let is_zero_if_empty = matches!(aggregate, Aggregate::Sum(_)) && rows.relation.is_none();
        let values = rows.aggregate(call, &rows.query(call).await?, aggregate).await?;
        Ok(values.for_parents(|value| if value.is_null() && is_zero_if_empty { Value::Int(0) } else { value }.into()))
    }
}
