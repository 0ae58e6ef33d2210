//! Entities whose rows are in another subgraph. Here they are only JSON with their key.

use sealight_core::{Binder, Call, Data, FieldBinder, Resolver, Result, Source};
use sealight_db::{Column, Model, Row, Value, naming::snake};
use sealight_sdl::{Fault, FieldDef, TypeDef};
use serde_json::{Map, Value as Json};

use super::{
    EntityResolver, attribute,
    external::is_external,
    field_set::Selected,
    has,
    key::{is_resolvable, keys},
    uses,
};

fn is_stub(binder: &Binder<'_>, ty: &TypeDef) -> bool {
    has(&ty.directives, "key")
        && binder.find_model_of(&ty.name).is_none()
        && binder.registry().get::<EntityResolver>(&ty.name).is_none()
}

/// Refuses a field without a resolver that `_entities` could only answer with null.
pub(super) fn check_field(field: &FieldBinder<'_>) -> Result<(), Fault> {
    let (ty, definition) = (field.parent_type(), field.definition());
    if *field.parent() != Source::values() || !is_resolvable(ty) || !is_stub(field, ty) || is_external(ty, definition) {
        return Ok(());
    }
    let keys: Vec<_> = keys(field.document(), ty).collect();
    let has_faulty_key = keys.len() < uses(&ty.directives, "key").count();
    if has_faulty_key || keys.iter().flat_map(|key| &key.fields).any(|it| it.field.name == definition.name) {
        return Ok(());
    }
    Err(Fault::new(format!("the entity `{}` has no table, so nothing provides `{}`", ty.name, definition.name))
        .help("give the type `@model` or an entity resolver, or the field `@external` or a resolver"))
}

/// Gives `product: Product` the key in the column `product_id`, with which the router finds the rest.
pub(super) fn resolve_reference(field: &mut FieldBinder<'_>) -> Result<(), Fault> {
    let (document, definition) = (field.document(), field.definition());
    let Some(model) = field.parent().model().filter(|_| field.column().is_none()) else { return Ok(()) };
    let Some(target) = document.types.get(definition.ty.name().as_str()) else { return Ok(()) };
    for key in keys(document, target) {
        if let Some(columns) = reference_columns(field, model, definition, &key.fields) {
            field.reads(&columns);
            let names = key.fields.iter().map(|it| attribute(&it.field).to_owned());
            return field.resolve(Source::values(), Reference(names.zip(columns).collect()));
        }
    }
    Ok(())
}

/// The columns of `model` that hold `key` of the stub to which `field` leads.
pub(super) fn reference_columns(
    binder: &Binder<'_>,
    model: &Model,
    field: &FieldDef,
    key: &[Selected],
) -> Option<Vec<Column>> {
    binder.document().types.get(field.ty.name().as_str()).filter(|ty| !field.ty.is_list() && is_stub(binder, ty))?;
    let column = |part: &Selected| {
        let name = format!("{}_{}", snake(attribute(field)), snake(attribute(&part.field)));
        model.find_column(&name).filter(|_| part.children.is_empty()).cloned()
    };
    key.iter().map(column).collect()
}

struct Reference(Vec<(String, Column)>);

impl Resolver for Reference {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let reference = |row: &Row| {
            let part = |(name, column): &(String, Column)| {
                Some((name.clone(), row.get(column).filter(|it| !it.is_null())?.to_json()))
            };
            self.0.iter().map(part).collect::<Option<Map<_, _>>>().map(|key| Value::from(Json::Object(key))).into()
        };
        Ok(call.rows()?.into_iter().map(reference).collect())
    }
}
