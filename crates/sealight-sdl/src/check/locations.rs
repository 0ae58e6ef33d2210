//! The places where a directive can stand.

use crate::{DirectiveLocation as Location, DirectiveUse, Document, InputDef, TypeKind};

/// Visits the directives of each place in the document.
pub(super) fn each_place(document: &mut Document, visit: &mut impl FnMut(Location, &mut [DirectiveUse])) {
    fn inputs(inputs: &mut [InputDef], location: Location, visit: &mut impl FnMut(Location, &mut [DirectiveUse])) {
        inputs.iter_mut().for_each(|input| visit(location, &mut input.directives));
    }

    visit(Location::Schema, &mut document.schema.directives);
    for ty in document.types.values_mut() {
        visit(of_type(ty.kind), &mut ty.directives);
        for field in &mut ty.fields {
            inputs(&mut field.arguments, Location::ArgumentDefinition, visit);
            visit(Location::FieldDefinition, &mut field.directives);
        }
        ty.values.iter_mut().for_each(|value| visit(Location::EnumValue, &mut value.directives));
        inputs(&mut ty.inputs, Location::InputFieldDefinition, visit);
    }
    for directive in document.directives.values_mut() {
        inputs(&mut directive.arguments, Location::ArgumentDefinition, visit);
    }
}

fn of_type(kind: TypeKind) -> Location {
    match kind {
        TypeKind::Scalar => Location::Scalar,
        TypeKind::Object => Location::Object,
        TypeKind::Interface => Location::Interface,
        TypeKind::Union => Location::Union,
        TypeKind::Enum => Location::Enum,
        TypeKind::Input => Location::InputObject,
    }
}

pub(super) fn noun(location: Location) -> &'static str {
    match location {
        Location::Query => "a query",
        Location::Mutation => "a mutation",
        Location::Subscription => "a subscription",
        Location::Field => "a field in a request",
        Location::FragmentDefinition => "a fragment",
        Location::FragmentSpread => "a fragment spread",
        Location::InlineFragment => "an inline fragment",
        Location::VariableDefinition => "a variable",
        Location::Schema => "the `schema` block",
        Location::Scalar => TypeKind::Scalar.noun(),
        Location::Object => TypeKind::Object.noun(),
        Location::Interface => TypeKind::Interface.noun(),
        Location::Union => TypeKind::Union.noun(),
        Location::Enum => TypeKind::Enum.noun(),
        Location::InputObject => TypeKind::Input.noun(),
        Location::FieldDefinition => "a field",
        Location::ArgumentDefinition => "an argument",
        Location::EnumValue => "an enum value",
        Location::InputFieldDefinition => "an input field",
    }
}

/// The locations in words: "a field, an argument or an input field".
pub(super) fn in_words(locations: &[Location]) -> String {
    let nouns: Vec<_> = locations.iter().copied().map(noun).collect();
    match nouns.split_last() {
        Some((last, others)) if !others.is_empty() => format!("{} or {last}", others.join(", ")),
        _ => nouns.concat(),
    }
}
