//! [Single Root Field](https://spec.graphql.org/September2025/#sec-Single-Root-Field), for subscriptions.

use async_graphql_parser::Pos;
use sealight_sdl::{TypeDef, TypeKind};

use super::{super::expand::Node, Faults};

pub(super) fn check(root: &TypeDef, fields: &[Node<'_>], operation: Pos, faults: &mut Faults) {
    let applies = |node: &&Node<'_>| node.parent.kind != TypeKind::Object || node.parent.name == root.name;
    let fields: Vec<_> = fields.iter().filter(applies).collect();
    if fields.first().is_none_or(|first| fields.iter().any(|node| node.key != first.key)) {
        faults.add("A subscription must select exactly one root field.", [operation]);
    }
    for node in fields {
        if node.name().starts_with("__") {
            faults.add(format_args!("\"{}\" cannot be the root of a subscription.", node.name()), [node.field.pos]);
        } else if node.conditional {
            faults.add("The root of a subscription cannot depend on @skip or @include.", [node.field.pos]);
        }
    }
}
