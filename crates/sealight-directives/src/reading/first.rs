use sealight_core::{Call, Data, Directive, FieldBinder, Resolver, Result};
use sealight_sdl::Fault;

use super::{Rows, expect_list};

pub(crate) struct First;

impl Directive for First {
    fn definition(&self) -> &str {
        r#""Gives the first row of a model that passes the field's filters, or null."
        directive @first(
          "The model, if it is not that of the field's type."
          model: String
          "Scopes of the model that always apply."
          scopes: [String!]
        ) on FIELD_DEFINITION"#
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        expect_list(field, false)?;
        let rows = Rows::of_model(field, field.definition().ty.name())?;
        field.resolve(rows.source(), FirstRow::new(rows))
    }
}

pub(crate) struct FirstRow {
    rows: Rows,
    /// A limit for each parent costs the database extra, so a relation on a unique key does without.
    needs_limit: bool,
}

impl FirstRow {
    pub(crate) fn new(rows: Rows) -> Self {
        let is_single = |it: &sealight_db::Relation| it.via().is_none() && rows.model.is_unique(it.target_columns());
        Self { needs_limit: !rows.relation.as_ref().is_some_and(is_single), rows }
    }
}

impl Resolver for FirstRow {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let mut query = self.rows.query(call).await?;
        if self.needs_limit {
            query.limit(1);
        }
        Ok(match &self.rows.relation {
            Some(relation) => call.db().first_related(relation, &call.rows()?, &query).await?.for_parents(Data::from),
            None => call.for_all(call.db().rows(&query).await?.pop()),
        })
    }
}
