//! The specification's [type validation](https://spec.graphql.org/September2025/#sec-Type-System), a file for each family of rules.

mod cycles;
mod defaults;
mod duplicates;
mod empty;
mod inputs;
mod interfaces;
mod references;
mod reserved;
mod roots;
#[cfg(test)]
mod tests;

use std::fmt;

use crate::{Document, Faults, InputDef, Name};

const RULES: [fn(&Document, &mut Faults); 9] = [
    reserved::check,
    duplicates::check,
    references::check,
    roots::check,
    empty::check,
    interfaces::check,
    inputs::check,
    defaults::check,
    cycles::check,
];

/// Checks that the document's types form a valid GraphQL schema.
pub fn check_types(document: &Document, faults: &mut Faults) {
    RULES.iter().for_each(|rule| rule(document, faults));
}

/// What a list of arguments or input fields belongs to.
#[derive(Clone, Copy)]
enum Owner<'a> {
    Input(&'a Name),
    Field(&'a Name, &'a Name),
    Directive(&'a Name),
}

/// An argument or input field as a message names it: `Filter.title`, `Query.posts(first:)` or `@tag(name:)`.
struct Coordinate<'a>(Owner<'a>, &'a Name);

impl fmt::Display for Coordinate<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self(Owner::Input(ty), name) => write!(f, "{ty}.{name}"),
            Self(Owner::Field(ty, field), name) => write!(f, "{ty}.{field}({name}:)"),
            Self(Owner::Directive(directive), name) => write!(f, "@{directive}({name}:)"),
        }
    }
}

/// Every list of arguments or input fields.
fn input_lists(document: &Document) -> impl Iterator<Item = (Owner<'_>, &[InputDef])> {
    let of_types = document.types.values().flat_map(|ty| {
        let arguments = ty.fields.iter().map(|it| (Owner::Field(&ty.name, &it.name), it.arguments.as_slice()));
        arguments.chain([(Owner::Input(&ty.name), ty.inputs.as_slice())])
    });
    of_types.chain(document.directives.values().map(|it| (Owner::Directive(&it.name), it.arguments.as_slice())))
}

/// Every argument and input field.
fn all_inputs(document: &Document) -> impl Iterator<Item = (Coordinate<'_>, &InputDef)> {
    input_lists(document).flat_map(|(owner, inputs)| inputs.iter().map(move |it| (Coordinate(owner, &it.name), it)))
}
