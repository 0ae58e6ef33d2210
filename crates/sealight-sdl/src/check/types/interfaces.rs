//! [IsValidImplementation](https://spec.graphql.org/September2025/#IsValidImplementation()).

use std::collections::{HashMap, HashSet};

use crate::{Document, Fault, Faults, FieldDef, Name, TypeDef, TypeKind, TypeRef};

pub(super) fn check(document: &Document, faults: &mut Faults) {
    for ty in document.types.values().filter(|ty| !ty.interfaces.is_empty()) {
        let fields: HashMap<_, _> = ty.fields.iter().map(|field| (field.name.as_str(), field)).collect();
        let declared: HashSet<_> = ty.interfaces.iter().map(Name::as_str).collect();
        for mention in &ty.interfaces {
            let interface = document.types.get(mention.as_str()).filter(|it| it.kind == TypeKind::Interface);
            let Some(interface) = interface else { continue };
            let owner = &ty.name;
            let fault = |message: String| Fault::new(message).at(mention.span());
            if mention == owner {
                faults.push(fault(format!("`{owner}` cannot implement itself")));
                continue;
            }
            for inherited in &interface.interfaces {
                if inherited == owner {
                    faults.push(fault(format!("`{owner}` and `{mention}` cannot implement each other")));
                } else if !declared.contains(inherited.as_str()) {
                    faults
                        .push(fault(format!("`{owner}` must also implement `{inherited}`, because `{mention}` does")));
                }
            }
            for promised in &interface.fields {
                match fields.get(promised.name.as_str()) {
                    Some(field) => Pair { ty, field, interface, promised }.check(document, faults),
                    None => faults.push(
                        fault(format!("`{owner}` implements `{mention}` but lacks its field `{}`", promised.name))
                            .note_at(promised.name.span(), "declared here"),
                    ),
                }
            }
        }
    }
}

/// A field, and the field of an interface that it implements.
struct Pair<'a> {
    ty: &'a TypeDef,
    field: &'a FieldDef,
    interface: &'a TypeDef,
    promised: &'a FieldDef,
}

impl Pair<'_> {
    fn check(&self, document: &Document, faults: &mut Faults) {
        faults.extend(self.result(document));
        for promised in &self.promised.arguments {
            let (name, ty) = (&promised.name, &promised.ty);
            faults.push(match self.field.arguments.iter().find(|it| it.name == *name) {
                None => self.fault(&self.field.name, &format!("lacks the argument `{name}`"), "has it"),
                Some(own) if own.ty.to_string() != ty.to_string() => {
                    self.fault(own.ty.name(), &format!("takes `{name}: {}`", own.ty), &format!("takes `{name}: {ty}`"))
                }
                Some(_) => continue,
            });
        }
        for own in self.field.arguments.iter().filter(|it| it.is_required()) {
            if !self.promised.arguments.iter().any(|it| it.name == own.name) {
                faults.push(self.fault(
                    &own.name,
                    &format!("requires the argument `{}`", own.name),
                    "does not have it",
                ));
            }
        }
    }

    fn result(&self, document: &Document) -> Option<Fault> {
        let (own, promised) = (&self.field.ty, &self.promised.ty);
        // An unknown type has been reported already.
        document.kind_of(own.name()).and(document.kind_of(promised.name()))?;
        let same_shape = fits_shape(own, promised);
        if same_shape && own.name() == promised.name() {
            return None;
        }
        let fault = self.fault(own.name(), &format!("returns `{own}`"), &format!("returns `{promised}`"));
        if !(same_shape && is_subtype(document, own.name(), promised.name())) {
            return Some(fault);
        }
        // Valid GraphQL, but async-graphql's dynamic schema refuses it.
        let advice =
            format!("Sealight cannot narrow an interface's field to another type: write `{}`", promised.name());
        Some(fault.help(advice))
    }

    fn fault(&self, at: &Name, own: &str, promised: &str) -> Fault {
        let (ty, interface, field) = (&self.ty.name, &self.interface.name, &self.field.name);
        Fault::new(format!("`{ty}.{field}` {own}, but `{interface}.{field}` {promised}"))
            .at(at.span())
            .note_at(self.promised.name.span(), "declared here")
    }
}

/// Whether the lists agree, and `own` is non-null wherever `promised` is.
fn fits_shape(own: &TypeRef, promised: &TypeRef) -> bool {
    match (own, promised) {
        (TypeRef::NonNull(own), promised) => fits_shape(own, promised.nullable()),
        (TypeRef::List(own), TypeRef::List(promised)) => fits_shape(own, promised),
        (TypeRef::Named(_), TypeRef::Named(_)) => true,
        _ => false,
    }
}

fn is_subtype(document: &Document, narrow: &Name, wide: &Name) -> bool {
    document.types.get(narrow.as_str()).is_some_and(|ty| ty.interfaces.contains(wide))
        || document.types.get(wide.as_str()).is_some_and(|ty| ty.members.contains(narrow))
}
