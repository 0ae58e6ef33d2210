//! Names that must be unique within their type or field.

use std::collections::HashMap;

use super::{Coordinate, input_lists};
use crate::{Document, Fault, Faults, Name};

pub(super) fn check(document: &Document, faults: &mut Faults) {
    for ty in document.types.values() {
        let owner = &ty.name;
        let parts = ty.fields.iter().map(|it| &it.name).chain(ty.values.iter().map(|it| &it.name));
        unique(parts, faults, |name| format!("`{owner}.{name}` is defined twice"));
        unique(&ty.members, faults, |name| format!("`{name}` is a member of `{owner}` twice"));
        unique(&ty.interfaces, faults, |name| format!("`{owner}` implements `{name}` twice"));
    }
    for (owner, inputs) in input_lists(document).filter(|(_, inputs)| inputs.len() > 1) {
        unique(inputs.iter().map(|it| &it.name), faults, |name| {
            format!("`{}` is defined twice", Coordinate(owner, name))
        });
    }
}

fn unique<'a>(names: impl IntoIterator<Item = &'a Name>, faults: &mut Faults, message: impl Fn(&Name) -> String) {
    let mut seen = HashMap::new();
    for name in names {
        if let Some(earlier) = seen.insert(name.as_str(), name.span()) {
            faults.push(Fault::new(message(name)).at(name.span()).note_at(earlier, "also here"));
        }
    }
}
