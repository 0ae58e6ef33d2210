//! The root types: there is a query root, and each root is an object type of its own.

use super::references::unknown_type;
use crate::{Document, Fault, Faults, Name, TypeKind};

pub(super) fn check(document: &Document, faults: &mut Faults) {
    let schema = &document.schema;
    let roots = [
        ("query", document.query_name(), &schema.query),
        ("mutation", document.mutation_name(), &schema.mutation),
        ("subscription", document.subscription_name(), &schema.subscription),
    ];
    for (index, (operation, name, written)) in roots.into_iter().enumerate() {
        let place = written.as_ref().or(document.types.get(name).map(|ty| &ty.name));
        let fault = |message: String| Fault::new(message).at(place.map(Name::span).unwrap_or_default());
        let taken_by = roots.iter().take(index).find(|(_, other, _)| *other == name);
        faults.push(match (document.kind_of(name), written, taken_by) {
            (None, Some(written), _) => unknown_type(document, written),
            (None, None, _) if index == 0 => {
                Fault::new("the schema has no `Query` type").help("add `type Query` with at least one field")
            }
            (Some(kind), ..) if kind != TypeKind::Object => {
                fault(format!("`{name}` is {}, but the {operation} root must be an object type", kind.noun()))
            }
            (Some(_), _, Some((other, ..))) => fault(format!("`{name}` is both the {other} and the {operation} root")),
            _ => continue,
        });
    }
}
