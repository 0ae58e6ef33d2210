//! Laravel's validation rules and the application's validators, applied to arguments.

pub(crate) mod checker;
pub(crate) mod custom_rule;
pub(crate) mod derived;
mod lookup;
pub(crate) mod rule_table;
pub(crate) mod rules;
pub(crate) mod validator;

use sealight_core::Validation;
use sealight_rules::{Path, Segment};
use sealight_sdl::TypeRef;

/// How many lists a type's values are inside.
pub(crate) fn list_depth(ty: &TypeRef) -> usize {
    if let TypeRef::List(item) = ty.nullable() { 1 + list_depth(item) } else { 0 }
}

/// The places of the items of the lists at `paths`.
fn items_at(validation: &Validation<'_>, paths: &[Path]) -> Vec<Path> {
    let items = |path: &Path| {
        let count = validation.value(path).and_then(|value| value.as_array()).map_or(0, Vec::len);
        (0..count).map(|index| [&path[..], &[Segment::Index(index)]].concat()).collect::<Vec<_>>()
    };
    paths.iter().flat_map(items).collect()
}

/// The validator's places, `depth` lists further in.
pub(crate) fn places(validation: &Validation<'_>, depth: usize) -> Vec<Path> {
    (0..depth).fold(validation.paths().to_vec(), |paths, _| items_at(validation, &paths))
}
