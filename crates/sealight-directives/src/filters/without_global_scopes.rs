use std::sync::Arc;

use sea_orm::EntityTrait;
use sealight_core::{Binder, Context, Directive, QueryBinder, Registry, SchemaBinder};
use sealight_db::{Entity, Filter, Trashed, naming::class_basename};
use sealight_sdl::Fault;

use super::scope::{configured_filter, settings_of};

/// Eloquent keeps soft-deleted rows out with a global scope of this name.
const SOFT_DELETES: &str = "SoftDeletingScope";

/// A condition that is part of the SQL wherever a model is read.
pub struct GlobalScope {
    table: String,
    name: Option<String>,
    filter: Box<dyn Fn(&Context) -> Filter + Send + Sync>,
}

impl GlobalScope {
    /// Registers a condition on the entity `E`. `@withoutGlobalScopes` can lift it only if it has a name.
    pub fn register<E: EntityTrait, F: Into<Filter>>(
        registry: &mut Registry,
        name: Option<&str>,
        filter: impl Fn(&Context) -> F + Send + Sync + 'static,
    ) {
        let (table, filter) = (Entity::table_of::<E>(), Box::new(move |context: &Context| filter(context).into()));
        registry
            .insert(registry.names::<Self>().count().to_string(), Self { table, name: name.map(Into::into), filter });
    }

    pub(crate) fn bind_all(schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        for scope in GlobalScope::all(schema) {
            let (model, name) = (schema.catalog().table(&scope.table)?, scope.name.clone());
            schema.add_row_rule(model, name.as_deref(), move |context| (scope.filter)(context));
        }
        for (model, settings) in &schema.settings().models {
            for (name, condition) in &settings.global_scopes {
                let model = schema.catalog().model(model)?;
                let filter = configured_filter(schema, model, name, condition)?;
                schema.add_row_rule(model, Some(name), move |_| filter.clone());
            }
        }
        Ok(())
    }

    fn all(binder: &Binder<'_>) -> Vec<Arc<Self>> {
        binder.registry().names::<Self>().filter_map(|key| binder.registry().get(key)).collect()
    }
}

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
