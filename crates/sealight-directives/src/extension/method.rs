use sea_orm::{EntityTrait, TryIntoModel};
use sealight_core::{Call, Directive, FieldBinder, IntoData, Registry, Result};
use sealight_db::Entity;
use sealight_sdl::Fault;

use crate::resolvers::{field::resolve, named::NamedResolver};

/// What `@method` names: a function of an entity's model.
pub struct Method(());

impl Method {
    /// Registers a method of the entity `E`.
    pub fn register<E: EntityTrait<ActiveModel: TryIntoModel<E::Model>>, Kind, T: IntoData<Kind>>(
        registry: &mut Registry,
        name: &str,
        method: impl Fn(&E::Model, &Call) -> Result<T> + Send + Sync + 'static,
    ) {
        let resolver =
            NamedResolver::each(move |call| std::future::ready(call.parent().and_then(|it| method(&it, &call))));
        registry.insert(format!("{}::{name}", Entity::table_of::<E>()), resolver);
    }
}

pub(crate) struct MethodField;

#[derive(serde::Deserialize)]
struct Args {
    name: Option<String>,
}

impl Directive for MethodField {
    fn definition(&self) -> &str {
        r#""Resolves a field with a registered method of its parent's model."
        directive @method("The method, if it is not named like the field." name: String) on FIELD_DEFINITION"#
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let (model, name) = (field.parent_model()?, field.args::<Args>()?.name);
        let name = name.as_deref().unwrap_or(&field.definition().name);
        let keys = field.registry().names::<NamedResolver>().filter_map(|key| Some((key, key.rsplit_once("::")?)));
        let own: Vec<_> = keys.filter(|(_, (table, _))| field.catalog().find_table(table) == Some(model)).collect();
        let (key, _) = own.iter().find(|(_, (_, method))| *method == name).ok_or_else(|| {
            Fault::new(format!("no method `{name}` is registered for the model `{}`", model.name()))
                .for_want_of("method", format_args!("{}::{name}", model.name()))
                .suggest(name, own.iter().map(|(_, (_, method))| method))
        })?;
        resolve(field, key)
    }
}
