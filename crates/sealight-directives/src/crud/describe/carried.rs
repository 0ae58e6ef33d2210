//! The directives on a type's field that are meant for its inputs.
//!
//! Most may not stand on an output field. Until the inputs exist they stand on an argument of that field, where they
//! are checked as any use is.

use sealight_sdl::{DirectiveUse, Document, FieldDef, InputDef, Name, TypeRef};

use crate::crud::find;

const HOLDER: &str = "__input";
const ONLY_FOR_INPUTS: [&str; 5] = ["rules", "rulesForArray", "hash", "bcrypt", "drop"];
/// On a field that has arguments, these are about the arguments.
const SANITIZERS: [&str; 2] = ["trim", "convertEmptyStringsToNull"];

pub(in crate::crud) fn set_aside(document: &mut Document) {
    let types = document.types.values_mut().filter(|ty| find(&ty.directives, "crud").is_some());
    for field in types.flat_map(|ty| &mut ty.fields) {
        let is_plain = field.arguments.is_empty();
        let is_carried = |it: &mut DirectiveUse| {
            ONLY_FOR_INPUTS.contains(&it.name.as_str()) || (is_plain && SANITIZERS.contains(&it.name.as_str()))
        };
        let carried: Vec<_> = field.directives.extract_if(.., is_carried).collect();
        if !carried.is_empty() {
            let mut holder = InputDef::new(
                Name::new(HOLDER, field.name.span()),
                TypeRef::Named(Name::new("String", field.name.span())),
            );
            holder.directives = carried;
            field.arguments.push(holder);
        }
    }
}

pub(super) fn take(field: &mut FieldDef) -> Vec<DirectiveUse> {
    field.arguments.pop_if(|it| it.name == HOLDER).map(|it| it.directives).unwrap_or_default()
}

/// A type whose `@crud` is faulty still has them.
pub(in crate::crud) fn drop_remaining(document: &mut Document) {
    let types = document.types.values_mut().filter(|ty| find(&ty.directives, "crud").is_some());
    types.flat_map(|ty| &mut ty.fields).for_each(|field| field.arguments.retain(|it| it.name != HOLDER));
}
