use sealight_core::{Call, Data, Directive, FieldBinder, Resolver, Result};
use sealight_sdl::Fault;

use super::{Rows, expect_list};

pub(crate) struct All;

impl Directive for All {
    fn definition(&self) -> &str {
        r#""Lists every row of a model that passes the field's filters."
        directive @all(
          "The model, if it is not that of the field's type."
          model: String
          "A registered query builder that supplies the rows, in place of `model`."
          builder: String
          "Scopes of the model that always apply."
          scopes: [String!]
        ) on FIELD_DEFINITION"#
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        expect_list(field, true)?;
        let rows = Rows::of_model(field, field.definition().ty.name())?;
        field.resolve(rows.source(), EveryRow(rows))
    }
}

pub(crate) struct EveryRow(pub Rows);

impl Resolver for EveryRow {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        Ok(self.0.fetch(call, &self.0.query(call).await?).await?.for_parents(Data::from))
    }
}
