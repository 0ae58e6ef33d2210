//! Names that belong to GraphQL itself.

use super::all_inputs;
use crate::{Document, Fault, Faults, STANDARD_SCALARS};

pub(super) fn check(document: &Document, faults: &mut Faults) {
    let of_types = document.types.values().flat_map(|ty| {
        ty.fields.iter().map(|it| &it.name).chain(ty.values.iter().map(|it| &it.name)).chain([&ty.name])
    });
    let names = of_types
        .chain(all_inputs(document).map(|(_, input)| &input.name))
        .chain(document.directives.values().map(|it| &it.name));
    for name in names.filter(|name| name.starts_with("__")) {
        faults.push(Fault::new(format!("`{name}` starts with `__`, which is kept for introspection")).at(name.span()));
    }
    for ty in STANDARD_SCALARS.iter().filter_map(|name| document.types.get(*name)) {
        let message = format!("`{}` is a standard scalar and cannot be redefined", ty.name);
        faults.push(Fault::new(message).at(ty.name.span()));
    }
}
