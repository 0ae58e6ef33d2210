//! Directives that clean or replace what a client sent.

pub(crate) mod empty_to_null;
pub(crate) mod hash;
pub(crate) mod trim;

use sealight_sdl::{DirectiveUse, Document, Name, TypeKind};

/// Puts a directive on every field that has arguments, as a global setting asks.
fn add_to_all_fields(document: &mut Document, directive: &str) {
    let types = document.types.values_mut().filter(|ty| ty.kind == TypeKind::Object);
    for field in types.flat_map(|ty| &mut ty.fields).filter(|field| !field.arguments.is_empty()) {
        if field.directives.iter().all(|it| it.name != directive) {
            let at = if directive == "trim" { 0 } else { field.directives.len() };
            field.directives.insert(at, DirectiveUse::new(Name::new(directive, field.name.span())));
        }
    }
}
