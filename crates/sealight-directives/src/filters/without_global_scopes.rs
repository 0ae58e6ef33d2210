use std::sync::Arc;

use sealight_core::{Directive, QueryBinder};
use sealight_db::{Trashed, naming::class_basename};
use sealight_sdl::Fault;

use super::scope::settings_of;

use crate::GlobalScope;

/// Eloquent keeps soft-deleted rows out with a global scope of this name.
const SOFT_DELETES: &str = "SoftDeletingScope";

pub(crate) struct WithoutGlobalScopes;

#[derive(serde::Deserialize)]
struct Args {
    names: Vec<String>,
}

impl Directive for WithoutGlobalScopes {
    fn definition(&self) -> &str {
        r#""Lifts global scopes of the model when the argument is true. A row rule cannot be lifted."
        directive @withoutGlobalScopes(
          "The global scopes."
          names: [String!]!
        ) on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let model = query.model();
        let is_own = |scope: &Arc<GlobalScope>| query.catalog().find_table(&scope.table) == Some(model);
        let mut known: Vec<_> =
            GlobalScope::all(query).into_iter().filter(is_own).flat_map(|it| it.name.clone()).collect();
        known.extend(settings_of(query, model).flat_map(|settings| settings.global_scopes.keys().cloned()));
        known.extend(model.deleted_at().map(|_| SOFT_DELETES.to_owned()));
        let find = |name: String| {
            known.iter().find(|known| **known == name || *known == class_basename(&name)).cloned().ok_or_else(|| {
                Fault::new(format!("the model `{}` has no global scope `{name}`", model.name()))
                    .for_want_of("global scope", format_args!("{}::{name}", model.name()))
                    .suggest(&name, &known)
            })
        };
        let names = query.args::<Args>()?.names.into_iter().map(find).collect::<Result<Vec<_>, _>>()?;
        query.refine(move |_, value, query| {
            for name in names.iter().filter(|_| value.as_value().and_then(|it| it.as_bool()) == Some(true)) {
                if name == SOFT_DELETES {
                    query.trashed(Trashed::With)
                } else {
                    query.without_global_scope(name)
                };
            }
            Ok(())
        });
        Ok(())
    }
}
