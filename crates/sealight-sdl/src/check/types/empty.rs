//! Every type but a scalar has something in it.

use crate::{Document, Fault, Faults, TypeKind};

pub(super) fn check(document: &Document, faults: &mut Faults) {
    for ty in document.types.values() {
        let missing = match ty.kind {
            TypeKind::Object | TypeKind::Interface if ty.fields.is_empty() => "field",
            TypeKind::Input if ty.inputs.is_empty() => "field",
            TypeKind::Union if ty.members.is_empty() => "member",
            TypeKind::Enum if ty.values.is_empty() => "value",
            _ => continue,
        };
        faults.push(Fault::new(format!("`{}` needs at least one {missing}", ty.name)).at(ty.name.span()));
    }
}
