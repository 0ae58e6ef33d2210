use std::sync::Arc;

use sea_orm::EntityTrait;
use sealight_core::{Binder, Context, Directive, Input, QueryBinder, Registry, Restriction, Result, SchemaBinder};
use sealight_db::{Entity, Filter, Model, ModelSettings};
use sealight_sdl::Fault;
use serde::de::DeserializeOwned;

use super::conditions;
use crate::reading::RowsArgs;

type Make = dyn Fn(&Context, &Input) -> Result<Filter> + Send + Sync;

/// A named condition on a model, as `scopes:` and `@scope` name it.
#[derive(Clone)]
pub struct Scope(Arc<Make>);

impl Scope {
    /// Registers a scope of the entity `E` that gets the value of `@scope`'s argument, or else null.
    pub fn register<E: EntityTrait, T: DeserializeOwned, F: Into<Filter>>(
        registry: &mut Registry,
        name: &str,
        filter: impl Fn(&Context, T) -> F + Send + Sync + 'static,
    ) {
        let scope = Self(Arc::new(move |context, value| Ok(filter(context, value.parse()?).into())));
        registry.insert(format!("{}:{name}", Entity::table_of::<E>()), scope);
    }

    pub(crate) fn filter(&self, context: &Context, value: &Input) -> Result<Filter> {
        self.0(context, value)
    }

    /// The scopes in the directive's `scopes` argument.
    pub(crate) fn listed(binder: &Binder<'_>, model: &Model) -> Result<Vec<Self>, Fault> {
        let at = binder.directive().span_of("scopes");
        let named = |name: &String| Self::named(binder, model, name).map_err(|fault| binder.report(fault.at(at))).ok();
        Ok(binder.args::<RowsArgs>()?.scopes.iter().flatten().filter_map(named).collect())
    }

    fn named(binder: &Binder<'_>, model: &Model, name: &str) -> Result<Self, Fault> {
        let is_own = |table: &str| binder.catalog().find_table(table) == Some(model);
        let keys = binder.registry().names::<Self>().filter_map(|key| Some((key, key.split_once(':')?)));
        let registered: Vec<_> = keys.filter(|(_, (table, _))| is_own(table)).map(|(key, (_, it))| (key, it)).collect();
        let found = registered.iter().find(|(_, own)| *own == name);
        if let Some(scope) = found.and_then(|(key, _)| binder.registry().get::<Self>(key)) {
            return Ok((*scope).clone());
        }
        let configured = || settings_of(binder, model).flat_map(|settings| &settings.scopes);
        let Some((_, condition)) = configured().find(|(own, _)| *own == name) else {
            let known = registered.iter().map(|(_, name)| *name).chain(configured().map(|(name, _)| name.as_str()));
            return Err(Fault::new(format!("the model `{}` has no scope `{name}`", model.name()))
                .for_want_of("scope", format_args!("{}::{name}", model.name()))
                .suggest(name, known)
                .help(format!(
                    "register it on the builder, or under `[models.{}.scopes]` in the settings",
                    model.name()
                )));
        };
        let filter = configured_filter(binder, model, name, condition)?;
        Ok(Self(Arc::new(move |_, _| Ok(filter.clone()))))
    }
}

pub(crate) fn settings_of<'b>(binder: &Binder<'b>, model: &Model) -> impl Iterator<Item = &'b ModelSettings> {
    let (catalog, models) = (binder.catalog(), &binder.settings().models);
    models.iter().filter(move |(name, _)| catalog.find_model(name) == Some(model)).map(|(_, settings)| settings)
}

pub(crate) fn configured_filter(
    binder: &Binder<'_>,
    model: &Model,
    name: &str,
    condition: &serde_json::Value,
) -> Result<Filter, Fault> {
    conditions::from_settings(binder.catalog(), model, condition).map_err(|error| {
        Fault::new(format!("the scope `{name}` of `{}` in the settings is not valid: {error}", model.name()))
    })
}

pub(crate) struct ScopeArgument;

#[derive(serde::Deserialize)]
struct Args {
    name: Option<String>,
}

impl Directive for ScopeArgument {
    fn definition(&self) -> &str {
        r#""Applies a scope of the model whenever the argument is sent, and hands it the value."
        directive @scope(
          "The scope, if it is not named like the argument."
          name: String
        ) repeatable on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    /// A scope that the schema does not use yet should not hide a fault until it does.
    fn bind_schema(&self, schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        for (model, settings) in &schema.settings().models {
            let Some(model) = schema.catalog().find_model(model) else { continue };
            let faults =
                settings.scopes.iter().filter_map(|(name, it)| configured_filter(schema, model, name, it).err());
            faults.for_each(|fault| schema.report(fault));
        }
        Ok(())
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let name = query.args::<Args>()?.name.or(query.argument().map(|it| it.name.to_string())).unwrap_or_default();
        let scope = Scope::named(query, query.model(), &name)?;
        query.refine(move |call, value, query| scope.filter(call, value).map(|filter| _ = query.filter(filter)));
        Ok(())
    }
}
