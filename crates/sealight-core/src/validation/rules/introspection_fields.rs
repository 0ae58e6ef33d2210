//! Where and how the [introspection fields](https://spec.graphql.org/September2025/#sec-Introspection) may be selected.

use foldhash::HashSet;

use super::{super::expand::Node, Faults};

/// The lists that lead from a type to other types. Each one inside another multiplies the answer.
const RECURSIVE_LISTS: [&str; 4] = ["fields", "inputFields", "interfaces", "possibleTypes"];
const MAX_LISTS: usize = 3;
/// Response keys for `__schema` and `__type` in one operation.
const MAX_ROOTS: usize = 100;

pub(super) fn check(fields: &[Node<'_>], faults: &mut Faults) {
    let mut keys = HashSet::default();
    let mut roots = fields.iter().filter(|node| is_root_field(node) && keys.insert(node.key));
    if let Some(node) = roots.nth(MAX_ROOTS) {
        faults.add(
            format_args!("The operation exceeds the limit of {MAX_ROOTS} \"__schema\" and \"__type\" fields."),
            [node.field.pos],
        );
    }
    fields.iter().for_each(|node| visit(node, 0, faults));
}

fn visit(node: &Node<'_>, lists: usize, faults: &mut Faults) {
    let field = &node.field.node;
    if node.name() == "__typename" && !(field.arguments.is_empty() && field.selection_set.node.items.is_empty()) {
        return faults.add("\"__typename\" takes neither arguments nor a selection.", [node.field.pos]);
    }
    let lists = lists + usize::from(node.parent.name == "__Type" && RECURSIVE_LISTS.contains(&node.name()));
    if lists > MAX_LISTS {
        let message = format_args!("Introspection lists are nested deeper than the limit of {MAX_LISTS}.");
        return faults.add(message, [node.field.pos]);
    }
    for child in &node.children {
        if is_root_field(child) {
            faults.add(
                format_args!("\"{}\" can only be selected at the root of a query.", child.name()),
                [child.field.pos],
            );
        }
        visit(child, lists, faults);
    }
}

fn is_root_field(node: &Node<'_>) -> bool {
    matches!(node.name(), "__schema" | "__type")
}
