//! Row rules, and the global scopes that a query can lift.

use crate::filters::scope::configured_filter;
use sea_orm::EntityTrait;
use sealight_core::{Binder, Context, Registry, SchemaBinder};
use sealight_db::{Entity, Filter};
use sealight_sdl::Fault;
use std::sync::Arc;

/// A condition that is part of the SQL wherever a model is read.
pub struct GlobalScope {
    pub(crate) table: String,
    pub(crate) name: Option<String>,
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

    pub(crate) fn all(binder: &Binder<'_>) -> Vec<Arc<Self>> {
        binder.registry().names::<Self>().filter_map(|key| binder.registry().get(key)).collect()
    }
}
