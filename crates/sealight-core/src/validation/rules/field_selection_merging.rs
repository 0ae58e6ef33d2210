//! [Field Selection Merging](https://spec.graphql.org/September2025/#sec-Field-Selection-Merging).
//!
//! The specification compares every pair of fields. Both its conditions are equivalences, so here each field is
//! compared with the first of its group only.

use async_graphql_parser::Pos;
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use sealight_sdl::{TypeKind, TypeRef};

use super::{super::expand::Node, DocumentLimits, Faults, Schema};

/// A field on an interface is compared again for each object type that shares its key, and that can multiply at each
/// level. So comparisons are limited to this many times the selection limit.
const COMPARISONS_PER_SELECTION: usize = 100;

type Group<'n> = Vec<&'n Node<'n>>;

/// Checks the operations of one document, which share a budget.
pub(super) struct Merging<'a> {
    schema: &'a Schema,
    limit: usize,
    comparisons: usize,
}

impl<'a> Merging<'a> {
    pub(super) fn new(schema: &'a Schema, limits: DocumentLimits) -> Self {
        Self { schema, limit: limits.selections.saturating_mul(COMPARISONS_PER_SELECTION), comparisons: 0 }
    }

    pub(super) fn check(&mut self, fields: &[Node<'_>], operation: Pos, faults: &mut Faults) {
        let groups = by_key(fields.iter());
        let mut conflicts = Vec::new();
        groups.iter().for_each(|group| self.same_call(group, &mut conflicts));
        if self.comparisons > self.limit {
            let limit = self.limit;
            return faults
                .add(format_args!("Merging the fields exceeds the limit of {limit} comparisons."), [operation]);
        }
        // Different fields often differ in type as well, which would only repeat the fault.
        if conflicts.is_empty() {
            groups.iter().for_each(|group| self.same_response_shape(group, faults));
        }
        for (a, b) in conflicts {
            let (key, places) = (a.field.node.response_key(), [a.field.pos, b.field.pos]);
            if a.name() == b.name() {
                faults.add(
                    format_args!("\"{key}\" is selected with different arguments. Use an alias for each."),
                    places,
                );
            } else {
                let (a, b) = (a.name(), b.name());
                faults.add(format_args!("\"{key}\" stands for both \"{a}\" and \"{b}\". Use another alias."), places);
            }
        }
    }

    /// Fields of one key that can apply to the same object must have the same name and arguments.
    fn same_call<'n>(&mut self, group: &[&'n Node<'n>], conflicts: &mut Vec<(&'n Node<'n>, &'n Node<'n>)>) {
        let mut on_abstract = Group::new();
        let mut on_objects = IndexMap::<&str, Group<'n>, RandomState>::default();
        for &node in group {
            match node.parent.kind {
                TypeKind::Object => on_objects.entry(&node.parent.name).or_default().push(node),
                _ => on_abstract.push(node),
            }
        }
        let lone = on_objects.is_empty().then(Group::new);
        for mut together in on_objects.into_values().chain(lone) {
            if self.comparisons > self.limit {
                return;
            }
            together.extend(&on_abstract);
            self.comparisons += together.iter().map(|node| 1 + node.children.len()).sum::<usize>();
            match odd_pair(&together, |a, b| a.call == b.call) {
                Some(pair) => conflicts.push(pair),
                None => children(&together).iter().for_each(|group| self.same_call(group, conflicts)),
            }
        }
    }

    /// All fields of one key must answer in the same shape, whatever objects they apply to.
    fn same_response_shape(&self, group: &[&Node<'_>], faults: &mut Faults) {
        match odd_pair(group, |a, b| self.same_shape(a.ty, b.ty)) {
            Some((a, b)) => faults.add(
                format_args!(
                    "\"{}\" has both the type \"{}\" and the type \"{}\". Use an alias for each.",
                    a.field.node.response_key(),
                    a.ty,
                    b.ty
                ),
                [a.field.pos, b.field.pos],
            ),
            None => children(group).iter().for_each(|group| self.same_response_shape(group, faults)),
        }
    }

    fn same_shape(&self, a: &TypeRef, b: &TypeRef) -> bool {
        let is_composite = |name: &str| {
            let kind = self.schema.ty(name).map(|ty| ty.kind);
            matches!(kind, Some(TypeKind::Object | TypeKind::Interface | TypeKind::Union))
        };
        match (a, b) {
            (TypeRef::NonNull(a), TypeRef::NonNull(b)) | (TypeRef::List(a), TypeRef::List(b)) => self.same_shape(a, b),
            (TypeRef::Named(a), TypeRef::Named(b)) => a == b || (is_composite(a) && is_composite(b)),
            _ => false,
        }
    }
}

/// The first field and the first that is not like it.
fn odd_pair<'n>(
    group: &[&'n Node<'n>],
    alike: impl Fn(&Node<'_>, &Node<'_>) -> bool,
) -> Option<(&'n Node<'n>, &'n Node<'n>)> {
    let (&first, rest) = group.split_first()?;
    rest.iter().find(|other| !alike(first, other)).map(|&other| (first, other))
}

fn children<'n>(group: &[&'n Node<'n>]) -> Vec<Group<'n>> {
    by_key(group.iter().flat_map(|node| &node.children))
}

fn by_key<'n>(nodes: impl Iterator<Item = &'n Node<'n>>) -> Vec<Group<'n>> {
    let mut groups = IndexMap::<usize, Group<'n>, RandomState>::default();
    nodes.for_each(|node| groups.entry(node.key).or_default().push(node));
    groups.into_values().collect()
}
