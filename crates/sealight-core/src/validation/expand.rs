//! An operation as a tree of typed fields, with its fragments expanded and nothing merged.

use std::fmt::Write;

use async_graphql_parser::{
    Positioned,
    types::{ExecutableDocument, Field, Selection, SelectionSet},
};
use async_graphql_value::{Name, Value};
use foldhash::HashMap;
use sealight_sdl::{TypeDef, TypeRef};

use super::schema::Schema;

/// One occurrence of a field.
pub(super) struct Node<'a> {
    pub field: &'a Positioned<Field>,
    /// Equal for equal response keys.
    pub key: usize,
    /// Equal for equal names with equal arguments.
    pub call: usize,
    /// The type on which the field is selected.
    pub parent: &'a TypeDef,
    pub ty: &'a TypeRef,
    /// Whether the field, or a fragment between it and the field above, has `@skip` or `@include`.
    pub conditional: bool,
    pub children: Vec<Node<'a>>,
}

impl Node<'_> {
    pub(super) fn name(&self) -> &str {
        &self.field.node.name.node
    }
}

/// Expands a selection set of a document that has been measured and whose structure is valid.
pub(super) fn expand<'a>(
    schema: &'a Schema,
    document: &'a ExecutableDocument,
    parent: &'a TypeDef,
    set: &'a SelectionSet,
) -> Vec<Node<'a>> {
    let mut nodes = Vec::new();
    Expander { schema, document, numbers: HashMap::default() }.expand(parent, set, false, &mut nodes);
    nodes
}

struct Expander<'a> {
    schema: &'a Schema,
    document: &'a ExecutableDocument,
    numbers: HashMap<String, usize>,
}

impl<'a> Expander<'a> {
    fn expand(&mut self, parent: &'a TypeDef, set: &'a SelectionSet, conditional: bool, nodes: &mut Vec<Node<'a>>) {
        for selection in &set.items {
            let conditional = conditional || !selection.node.directives().is_empty();
            let (condition, set) = match &selection.node {
                Selection::Field(field) => {
                    nodes.extend(self.field(parent, field, conditional));
                    continue;
                }
                Selection::InlineFragment(inline) => (inline.node.type_condition.as_ref(), &inline.node.selection_set),
                Selection::FragmentSpread(spread) => {
                    let Some(fragment) = self.document.fragments.get(&spread.node.fragment_name.node) else { continue };
                    (Some(&fragment.node.type_condition), &fragment.node.selection_set)
                }
            };
            let parent = condition.and_then(|it| self.schema.ty(&it.node.on.node)).unwrap_or(parent);
            self.expand(parent, &set.node, conditional, nodes);
        }
    }

    fn field(&mut self, parent: &'a TypeDef, field: &'a Positioned<Field>, conditional: bool) -> Option<Node<'a>> {
        let ty = &self.schema.field(parent, &field.node.name.node)?.ty;
        let mut children = Vec::new();
        self.expand(self.schema.ty(ty.name())?, &field.node.selection_set.node, false, &mut children);

        let key = self.number(field.node.response_key().node.to_string());
        let mut call = field.node.name.node.to_string();
        write_pairs(&mut call, field.node.arguments.iter().map(|(name, value)| (&name.node, &value.node)));
        Some(Node { field, key, call: self.number(call), parent, ty, conditional, children })
    }

    /// Numbers texts, so that comparing two costs the same however long they are.
    fn number(&mut self, text: String) -> usize {
        let next = self.numbers.len();
        *self.numbers.entry(text).or_insert(next)
    }
}

/// Writes arguments or input fields in a form that does not depend on their order.
fn write_pairs<'a>(out: &mut String, pairs: impl Iterator<Item = (&'a Name, &'a Value)>) {
    let mut pairs: Vec<_> = pairs.collect();
    pairs.sort_unstable_by_key(|(name, _)| *name);
    out.push('{');
    for (name, value) in pairs {
        out.push_str(name);
        out.push(':');
        write_value(out, value);
    }
    out.push('}');
}

fn write_value(out: &mut String, value: &Value) {
    match value {
        Value::Object(fields) => write_pairs(out, fields.iter()),
        Value::List(items) => {
            out.push('[');
            items.iter().for_each(|item| write_value(out, item));
            out.push(']');
        }
        Value::String(text) => _ = write!(out, "{text:?}"),
        other => _ = write!(out, "{other},"),
    }
}
