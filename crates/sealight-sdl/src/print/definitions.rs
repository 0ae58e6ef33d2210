//! The definitions of directives as SDL.

use super::{Keep, description, print_with, signature};
use crate::{DirectiveDef, DirectiveLocation, Document, check::standard::STANDARD};

/// Writes the directives and then their types, each in alphabetical order. `@deprecated` is among them.
pub fn print_definitions(mut definitions: Document) -> String {
    if let Some(deprecated) = STANDARD.directives.get("deprecated") {
        let description = Some("Tells clients to stop using a part of the schema.".to_owned());
        definitions.directives.entry("deprecated".into()).or_insert(DirectiveDef { description, ..deprecated.clone() });
    }
    definitions.directives.sort_keys();
    definitions.types.sort_keys();
    print_with(&definitions, &|_| true)
}

pub(super) fn directive_def(directive: &DirectiveDef, keep: Keep<'_>) -> String {
    let locations: Vec<_> = directive.locations.iter().copied().map(keyword).collect();
    let tail = format!("{} on {}", if directive.repeatable { " repeatable" } else { "" }, locations.join(" | "));
    let head = format!("directive @{}", directive.name);
    description(&directive.description, "") + &signature("", &head, &directive.arguments, &tail, keep)
}

fn keyword(location: DirectiveLocation) -> &'static str {
    match location {
        DirectiveLocation::Query => "QUERY",
        DirectiveLocation::Mutation => "MUTATION",
        DirectiveLocation::Subscription => "SUBSCRIPTION",
        DirectiveLocation::Field => "FIELD",
        DirectiveLocation::FragmentDefinition => "FRAGMENT_DEFINITION",
        DirectiveLocation::FragmentSpread => "FRAGMENT_SPREAD",
        DirectiveLocation::InlineFragment => "INLINE_FRAGMENT",
        DirectiveLocation::VariableDefinition => "VARIABLE_DEFINITION",
        DirectiveLocation::Schema => "SCHEMA",
        DirectiveLocation::Scalar => "SCALAR",
        DirectiveLocation::Object => "OBJECT",
        DirectiveLocation::FieldDefinition => "FIELD_DEFINITION",
        DirectiveLocation::ArgumentDefinition => "ARGUMENT_DEFINITION",
        DirectiveLocation::Interface => "INTERFACE",
        DirectiveLocation::Union => "UNION",
        DirectiveLocation::Enum => "ENUM",
        DirectiveLocation::EnumValue => "ENUM_VALUE",
        DirectiveLocation::InputObject => "INPUT_OBJECT",
        DirectiveLocation::InputFieldDefinition => "INPUT_FIELD_DEFINITION",
    }
}
