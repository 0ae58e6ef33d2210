//! [Collects fields](https://spec.graphql.org/September2025/#sec-Field-Collection) for every shape that can occur.

use std::sync::Arc;

use async_graphql_parser::{
    Positioned,
    types::{Directive, ExecutableDocument, Field as FieldNode, Selection, SelectionSet, TypeCondition},
};
use async_graphql_value::{ConstValue, Name, Value as Literal, Variables};
use foldhash::{HashMap, HashSet};
use indexmap::IndexMap;
use sealight_db::ColumnSet;

use super::{Entry, EntryKind, FieldPlan, Needs, ObjectPlan};
use crate::{
    Error, Result,
    schema::{Access, Field, Output, Resolution, Schema, Shape},
};

/// A selection on an interface is planned once for each of its types.
const ENTRIES_PER_SELECTION: usize = 20;

type Occurrences<'d> = IndexMap<&'d Name, Vec<&'d Positioned<FieldNode>>>;

pub(super) struct Planner<'d> {
    schema: &'d Schema,
    document: &'d ExecutableDocument,
    variables: &'d Variables,
    /// By shape and the addresses of the selection sets. Without it, nested interfaces would multiply.
    planned: HashMap<(usize, Vec<usize>), Arc<ObjectPlan>>,
    pub entries: usize,
}

impl<'d> Planner<'d> {
    pub(super) fn new(schema: &'d Schema, document: &'d ExecutableDocument, variables: &'d Variables) -> Self {
        Self { schema, document, variables, planned: HashMap::default(), entries: 0 }
    }

    pub(super) fn object(&mut self, position: usize, sets: &[&'d SelectionSet]) -> Result<Arc<ObjectPlan>> {
        let key = (position, sets.iter().map(|set| std::ptr::from_ref(*set).addr()).collect());
        if let Some(plan) = self.planned.get(&key) {
            return Ok(plan.clone());
        }
        let shape = &self.schema.shapes[position];
        let (mut occurrences, mut spread) = (Occurrences::new(), HashSet::default());
        sets.iter().for_each(|set| self.collect(shape, set, &mut occurrences, &mut spread));
        self.entries += occurrences.values().map(Vec::len).sum::<usize>() + 1;
        if self.entries > self.schema.settings.limits.selections.saturating_mul(ENTRIES_PER_SELECTION) {
            return Err(Error::over_limit("The operation selects too much on interfaces and unions."));
        }
        let mut plan = ObjectPlan { shape: position, entries: Vec::new(), has_work: false, needs: Needs::default() };
        // A model that is not listed at all would have every column selected.
        shape.source.model().into_iter().for_each(|model| plan.needs.add(model, &ColumnSet::default()));
        for (key, nodes) in occurrences {
            let kind = self.entry(shape, &nodes)?;
            match &kind {
                EntryKind::Typename => {}
                EntryKind::Introspection(_) => plan.has_work = true,
                EntryKind::Field(field) => plan.take_in(shape, field),
            }
            let prefix = format!("{}\"{key}\":", if plan.entries.is_empty() { "" } else { "," }).into_bytes().into();
            plan.entries.push(Entry {
                key: key.clone(),
                prefix,
                positions: nodes.iter().map(|it| it.pos).collect(),
                column: if let EntryKind::Field(plan) = &kind { plan.field.plain_column() } else { None },
                kind,
            });
        }
        Ok(self.planned.entry(key).or_insert(Arc::new(plan)).clone())
    }

    fn entry(&mut self, shape: &Shape, nodes: &[&'d Positioned<FieldNode>]) -> Result<EntryKind> {
        let first = &nodes[0].node;
        let field: Arc<Field> = match first.name.node.as_str() {
            "__typename" => return Ok(EntryKind::Typename),
            "__schema" | "__type" if !self.schema.settings.introspection => {
                return Err(Error::new("Introspection is switched off.").with_code("GRAPHQL_VALIDATION_FAILED"));
            }
            "__schema" | "__type" => return Ok(EntryKind::Introspection(nodes.iter().copied().cloned().collect())),
            name => shape.fields.get(name).cloned().ok_or_else(|| Error::internal(format!("`{name}` is unbound")))?,
        };
        let (mut branches, mut needs) = (Vec::new(), Needs::default());
        if let Output::Objects(objects) = &field.output {
            let sets: Vec<_> = nodes.iter().map(|node| &node.node.selection_set.node).collect();
            for shape in &objects.shapes {
                let branch = self.object(*shape, &sets)?;
                needs.merge(&branch.needs);
                branches.push(branch);
            }
        }
        // What chooses a type may look at any column.
        if matches!(&field.output, Output::Objects(objects) if objects.type_resolver.is_some()) {
            needs.columns.iter_mut().for_each(|(_, columns)| *columns = ColumnSet::all());
        }
        let arguments = first.arguments.iter().map(|(name, value)| (name.node.clone(), value.node.clone())).collect();
        Ok(EntryKind::Field(Arc::new(FieldPlan { field, arguments, branches, needs })))
    }

    fn collect(
        &self,
        shape: &Shape,
        set: &'d SelectionSet,
        found: &mut Occurrences<'d>,
        spread: &mut HashSet<&'d Name>,
    ) {
        for selection in set.items.iter().filter(|it| self.is_included(it.node.directives())) {
            let (condition, inner) = match &selection.node {
                Selection::Field(field) => {
                    found.entry(&field.node.response_key().node).or_default().push(field);
                    continue;
                }
                Selection::InlineFragment(it) => (it.node.type_condition.as_ref(), &it.node.selection_set),
                Selection::FragmentSpread(it) => {
                    match self.document.fragments.get_key_value(&it.node.fragment_name.node) {
                        Some((name, it)) if spread.insert(name) => {
                            (Some(&it.node.type_condition), &it.node.selection_set)
                        }
                        _ => continue,
                    }
                }
            };
            if condition.is_none_or(|condition| self.applies(&condition.node, shape)) {
                self.collect(shape, &inner.node, found, spread);
            }
        }
    }

    fn applies(&self, TypeCondition { on }: &TypeCondition, shape: &Shape) -> bool {
        let (types, on, own) = (&self.schema.document.types, on.node.as_str(), shape.type_name.as_str());
        on == own
            || types.get(own).is_some_and(|ty| ty.interfaces.iter().any(|it| it == on))
            || types.get(on).is_some_and(|ty| ty.members.iter().any(|it| it == own))
    }

    fn is_included(&self, directives: &[Positioned<Directive>]) -> bool {
        directives.iter().all(|directive| {
            let holds = match directive.node.get_argument("if").map(|value| &value.node) {
                Some(Literal::Variable(name)) => is_true(self.variables, name),
                literal => literal == Some(&Literal::Boolean(true)),
            };
            holds == (directive.node.name.node == "include")
        })
    }
}

impl ObjectPlan {
    fn take_in(&mut self, shape: &Shape, plan: &FieldPlan) {
        self.has_work |= !plan.field.is_plain();
        self.needs.pivot |= plan.field.reads_pivot;
        match shape.source.model() {
            Some(model) => self.needs.add(model, &plan.field.reads),
            None => {
                self.needs.is_open_ended |= !plan.field.reads.is_empty();
                if matches!(plan.field.resolution, Resolution::Access(Access::Part(_))) {
                    self.needs.merge(&plan.needs);
                }
            }
        }
    }
}

pub(super) fn is_true(variables: &Variables, name: &Name) -> bool {
    variables.get(name) == Some(&ConstValue::Boolean(true))
}

/// The variables on which `@skip` and `@include` depend anywhere in the document.
pub(super) fn conditions(document: &ExecutableDocument) -> Vec<Name> {
    let operations = document.operations.iter().map(|(_, it)| &it.node.selection_set);
    let mut waiting: Vec<_> = operations.chain(document.fragments.values().map(|it| &it.node.selection_set)).collect();
    let mut names = Vec::new();
    while let Some(set) = waiting.pop() {
        for selection in &set.node.items {
            for (_, value) in selection.node.directives().iter().flat_map(|directive| &directive.node.arguments) {
                names.extend(if let Literal::Variable(name) = &value.node { Some(name.clone()) } else { None });
            }
            match &selection.node {
                Selection::Field(field) => waiting.push(&field.node.selection_set),
                Selection::InlineFragment(fragment) => waiting.push(&fragment.node.selection_set),
                Selection::FragmentSpread(_) => {}
            }
        }
    }
    names.sort();
    names.dedup();
    names
}
