//! Default values fit their types.

use super::all_inputs;
use crate::{Document, Faults, check::literals::Coercion};

pub(super) fn check(document: &Document, faults: &mut Faults) {
    for (coordinate, input) in all_inputs(document) {
        if let Some(default) = &input.default
            && let Err(fault) = Coercion::as_written(&[&document.types]).coerce(default, &input.ty)
        {
            faults.push(fault.within(&format!("invalid default for `{coordinate}`")).at(input.name.span()));
        }
    }
}
