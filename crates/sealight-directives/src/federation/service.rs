//! The root field `_service`, which gives composition the schema.

use sealight_core::{Call, Data, FieldBinder, Resolver, Result, Source};
use sealight_db::Value;
use sealight_sdl::{Document, Fault, Name, Span, TypeDef, TypeKind, parse_field, parse_types};

use super::subgraph_sdl;

/// No directive stands on this block, so a guard on the query root does not lock composition out.
const OWN_BLOCK: usize = usize::MAX;

pub(super) fn add(document: &mut Document) {
    add_types(document, "type _Service { sdl: String! }");
    add_root_field(document, "_service: _Service!", OWN_BLOCK);
}

/// Adds those that the schema does not write out itself.
pub(super) fn add_types(document: &mut Document, sdl: &str) {
    for ty in parse_types(sdl, Span::default()).into_iter().flatten() {
        document.types.entry(ty.name.to_string()).or_insert(ty);
    }
}

/// Adds it unless the schema writes it out itself. A subgraph needs no query root of its own.
pub(super) fn add_root_field(document: &mut Document, sdl: &str, block: usize) {
    let name = document.query_name().to_owned();
    let empty = TypeDef::new(Name::new(&name, Span::default()), TypeKind::Object);
    let root = document.types.entry(name).or_insert(empty);
    if let Some(mut field) = parse_field(sdl, root.name.span()).ok().filter(|it| root.field(&it.name).is_none()) {
        field.block = block;
        root.fields.push(field);
    }
}

pub(super) fn is_root_field(field: &FieldBinder<'_>, name: &str) -> bool {
    field.definition().name == name && field.parent_type().name == field.document().query_name()
}

pub(super) fn resolve(field: &mut FieldBinder<'_>) -> Result<(), Fault> {
    if is_root_field(field, "_service")
        && let Some(sdl) = subgraph_sdl(field.document(), field.definitions())
    {
        let service = Data::Record([Value::from(sdl).into()].into());
        field.resolve(Source::record([("sdl", Source::values())]), Service(service))?;
    }
    Ok(())
}

struct Service(Data);

impl Resolver for Service {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        Ok(call.for_all(self.0.clone()))
    }
}
