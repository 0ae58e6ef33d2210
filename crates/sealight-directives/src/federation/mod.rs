//! [Apollo Federation 2](https://www.apollographql.com/docs/federation/subgraph-spec/), as a subgraph.

mod annotation;
mod compose;
mod decode;
mod dependency;
mod entities;
mod entity_resolver;
mod external;
mod field_set;
mod key;
mod link;
mod lookup;
mod sdl;
mod service;
mod stub;

use sealight_sdl::{DirectiveUse, Document};

pub(crate) use self::{
    annotation::Annotation, compose::ComposeDirective, decode::Any, dependency::Dependency, external::External,
    key::Key, link::Link,
};
pub use self::{entity_resolver::EntityResolver, external::external_fields, sdl::subgraph_sdl};

use crate::uses::{attribute, has};

/// The directives that a schema can import from the federation specification.
const IMPORTABLE: [&str; 11] = [
    "composeDirective",
    "extends",
    "external",
    "inaccessible",
    "interfaceObject",
    "key",
    "override",
    "provides",
    "requires",
    "shareable",
    "tag",
];

/// The sound uses of one directive.
fn uses<'d>(directives: &'d [DirectiveUse], name: &str) -> impl Iterator<Item = &'d DirectiveUse> {
    directives.iter().filter(move |it| it.name == name && !it.faulty)
}

/// Visits the directives of the `schema` block and of each place in a type.
fn each_place(document: &mut Document, mut visit: impl FnMut(&mut Vec<DirectiveUse>)) {
    visit(&mut document.schema.directives);
    for ty in document.types.values_mut() {
        visit(&mut ty.directives);
        ty.values.iter_mut().for_each(|value| visit(&mut value.directives));
        ty.inputs.iter_mut().for_each(|input| visit(&mut input.directives));
        for field in &mut ty.fields {
            visit(&mut field.directives);
            field.arguments.iter_mut().for_each(|argument| visit(&mut argument.directives));
        }
    }
}
