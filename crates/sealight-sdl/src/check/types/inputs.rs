//! What `@deprecated` and `@oneOf` demand of arguments and input fields.

use super::all_inputs;
use crate::{Document, Fault, Faults};

pub(super) fn check(document: &Document, faults: &mut Faults) {
    for (coordinate, input) in all_inputs(document).filter(|(_, input)| input.is_required()) {
        if let Some(deprecated) = input.directives.iter().find(|it| it.name == "deprecated") {
            let fault = Fault::new(format!("`{coordinate}` is required, so it cannot be deprecated"));
            faults.push(fault.at(deprecated.name.span()).help("make it nullable, or give it a default"));
        }
    }
    for ty in document.types.values().filter(|ty| ty.is_one_of()) {
        for field in &ty.inputs {
            let fault = |demand: &str| {
                Fault::new(format!("`{0}.{1}` {demand}, because `{0}` is `@oneOf`", ty.name, field.name))
                    .at(field.name.span())
            };
            faults.extend(field.ty.is_non_null().then(|| fault("must be nullable")));
            faults.extend(field.default.is_some().then(|| fault("cannot have a default")));
        }
    }
}
