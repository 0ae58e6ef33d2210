use sealight_core::{Call, Data, Directive, FieldBinder, Resolver, Result, Source};
use sealight_db::{Filter, Query, Value};
use sealight_sdl::Fault;

use super::Guards;
use crate::reading::expect_list;

pub(crate) struct Auth;

impl Directive for Auth {
    fn definition(&self) -> &str {
        r#""Gives the signed-in user, or null for a guest."
        directive @auth(
          "The guards of which one must have admitted the user, if not the default one."
          guards: [String!]
        ) on FIELD_DEFINITION"#
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        expect_list(field, false)?;
        let (users, ty) = (&field.settings().auth.model, field.definition().ty.name());
        let source = match (field.catalog().find_model(users), field.find_model_of(ty)) {
            (Some(users), _) => Source::rows(users),
            (None, None) => Source::values(),
            (None, Some(shown)) => {
                return Err(Fault::new(format!("`@auth` gives a `{users}`, which has no table"))
                    .help(format!("set `auth.model = \"{}\"` in the settings", shown.name())));
            }
        };
        field.reads([]);
        field.resolve(source, CurrentUser(Guards::listed(field, "guards")?))
    }
}

struct CurrentUser(Guards);

impl Resolver for CurrentUser {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let Some(user) = self.0.user(call) else { return Ok(call.for_all(Data::NULL)) };
        let Some(row) = user.row() else {
            let mut attributes = user.claims().as_object().cloned().unwrap_or_default();
            attributes.entry("id").or_insert(user.key().to_json());
            return Ok(call.for_all(Value::from(serde_json::Value::from(attributes))));
        };
        // An earlier mutation of this request may have changed the row.
        let mut query = Query::new(row.model());
        call.select(query.filter(Filter::keys(row.model().key(), row.key())));
        Ok(call.for_all(call.db().unrestricted().first(query).await?))
    }
}
