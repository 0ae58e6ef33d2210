use sealight_core::{Call, Data, Directive, Error, FieldBinder, Resolver, Result};
use sealight_sdl::Fault;

use super::{Rows, expect_list};

pub(crate) struct Find;

impl Directive for Find {
    fn definition(&self) -> &str {
        r#""Gives the one row of a model that passes the field's filters, or null. Several are an error."
        directive @find(
          "The model, if it is not that of the field's type."
          model: String
          "Scopes of the model that always apply."
          scopes: [String!]
        ) on FIELD_DEFINITION"#
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        expect_list(field, false)?;
        let rows = Rows::of_model(field, field.definition().ty.name())?;
        field.resolve(rows.source(), OnlyRow(rows))
    }
}

struct OnlyRow(Rows);

impl Resolver for OnlyRow {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let mut rows = call.db().rows(self.0.query(call).await?.limit(2)).await?;
        if rows.len() > 1 {
            return Err(Error::bad_input("More than one row matches the arguments."));
        }
        Ok(call.for_all(rows.pop()))
    }
}
