//! Every mention of a type names one that exists, of a kind that can stand there.

use super::all_inputs;
use crate::{Document, Fault, Faults, Name, STANDARD_SCALARS, TypeKind};

pub(super) fn check(document: &Document, faults: &mut Faults) {
    let mut expect = |name: &Name, fits: fn(TypeKind) -> bool, role: &dyn Fn() -> String| match document.kind_of(name) {
        None => faults.push(unknown_type(document, name)),
        Some(kind) if fits(kind) => {}
        Some(kind) => faults.push(Fault::new(format!("`{name}` is {}, so {}", kind.noun(), role())).at(name.span())),
    };
    for ty in document.types.values() {
        let owner = &ty.name;
        for field in &ty.fields {
            let role = || format!("`{owner}.{}` cannot return it", field.name);
            expect(field.ty.name(), |kind| kind != TypeKind::Input, &role);
        }
        for member in &ty.members {
            let role = || format!("it cannot join the union `{owner}`, which takes only object types");
            expect(member, |kind| kind == TypeKind::Object, &role);
        }
        for interface in &ty.interfaces {
            expect(interface, |kind| kind == TypeKind::Interface, &|| format!("`{owner}` cannot implement it"));
        }
    }
    for (coordinate, input) in all_inputs(document) {
        // The placeholder stands for a type that the faulty directive would have generated.
        if input.ty.name() == "_" && input.directives.iter().any(|it| it.faulty) {
            continue;
        }
        let is_input = |kind| matches!(kind, TypeKind::Scalar | TypeKind::Enum | TypeKind::Input);
        expect(input.ty.name(), is_input, &|| format!("`{coordinate}` cannot take it as input"));
    }
}

pub(super) fn unknown_type(document: &Document, name: &Name) -> Fault {
    let known = document.types.keys().map(String::as_str).chain(STANDARD_SCALARS);
    let fault = Fault::new(format!("unknown type `{name}`")).at(name.span()).suggest(name, known);
    let is_usual =
        ["Date", "DateTime", "DateTimeTz", "DateTimeUtc", "JSON", "Mixed", "Upload"].contains(&name.as_str());
    if is_usual { fault.help(format!("declare it with `scalar {name}`")) } else { fault }
}
