//! The directives that speak only to composition and the router.

use sealight_core::Directive;

pub(crate) enum Annotation {
    Extends,
    Inaccessible,
    InterfaceObject,
    Override,
    Shareable,
    Tag,
}

impl Directive for Annotation {
    fn definition(&self) -> &str {
        match self {
            Self::Extends => {
                r#""Federation: marks a type as the extension of one that another subgraph defines."
                directive @extends on OBJECT | INTERFACE"#
            }
            Self::Inaccessible => {
                r#""Federation: keeps a part of the schema from the router's clients. This server still answers it."
                directive @inaccessible on FIELD_DEFINITION | OBJECT | INTERFACE | UNION | ARGUMENT_DEFINITION | SCALAR
                  | ENUM | ENUM_VALUE | INPUT_OBJECT | INPUT_FIELD_DEFINITION"#
            }
            Self::InterfaceObject => {
                r#""Federation: makes a type stand for another subgraph's interface, to add fields to all its types."
                directive @interfaceObject on OBJECT"#
            }
            Self::Override => {
                r#""Federation: takes a field over from another subgraph."
                directive @override(
                  "The name of that subgraph." from: String!
                  "Takes over only some requests, as in `percent(25)`." label: String
                ) on FIELD_DEFINITION"#
            }
            Self::Shareable => {
                r#""Federation: lets other subgraphs resolve a field too. On a type, it covers the fields of that block."
                directive @shareable repeatable on OBJECT | FIELD_DEFINITION"#
            }
            Self::Tag => {
                r#""Federation: labels a part of the schema for the tools that read the supergraph."
                directive @tag("The label." name: String!) repeatable on FIELD_DEFINITION | OBJECT | INTERFACE | UNION
                  | ARGUMENT_DEFINITION | SCALAR | ENUM | ENUM_VALUE | INPUT_OBJECT | INPUT_FIELD_DEFINITION | SCHEMA"#
            }
        }
    }
}
