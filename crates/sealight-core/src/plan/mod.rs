//! What an operation asks for, worked out once for each query text.

mod cache;
mod complexity;
mod operation;
mod planner;
mod variables;

use std::sync::Arc;

use async_graphql_parser::{Pos, Positioned, types::Field as FieldNode};
use async_graphql_value::{Name, Value as Literal};
use sealight_db::{Column, ColumnSet, Model};

pub(crate) use self::{cache::Plans, operation::Operation};
use crate::schema::{Field, Leaf};

/// The fields that are selected on one shape, with fragments flattened and repeated keys merged.
pub(crate) struct ObjectPlan {
    /// A position in the schema's shapes.
    pub shape: usize,
    pub entries: Vec<Entry>,
    /// Whether anything has to run before the objects can be written.
    pub has_work: bool,
    pub needs: Needs,
}

/// One key of a response object.
pub(crate) struct Entry {
    pub key: Name,
    /// What precedes the value in JSON: a comma unless it is the first, and the key.
    pub prefix: Box<[u8]>,
    pub positions: Vec<Pos>,
    /// Set if the field shows one column as one scalar, and nothing has to run for it.
    pub column: Option<(Column, Arc<Leaf>)>,
    pub kind: EntryKind,
}

pub(crate) enum EntryKind {
    Typename,
    Introspection(Vec<Positioned<FieldNode>>),
    Field(Arc<FieldPlan>),
}

pub(crate) struct FieldPlan {
    pub field: Arc<Field>,
    pub arguments: Vec<(Name, Literal)>,
    /// One for each shape of the field's objects, in the same order.
    pub branches: Vec<Arc<ObjectPlan>>,
    pub needs: Needs,
}

/// The columns that a selection reads from rows, also from those inside records.
#[derive(Clone, Default)]
pub(crate) struct Needs {
    pub columns: Vec<(Model, ColumnSet)>,
    pub pivot: bool,
    /// Whether a field of a record has code that may look at any row in it.
    pub is_open_ended: bool,
}

impl Needs {
    fn add(&mut self, model: &Model, columns: &ColumnSet) {
        match self.columns.iter_mut().find(|(known, _)| known == model) {
            Some((_, known)) => known.merge(columns),
            None => self.columns.push((model.clone(), columns.clone())),
        }
    }

    fn merge(&mut self, other: &Self) {
        other.columns.iter().for_each(|(model, columns)| self.add(model, columns));
        self.pivot |= other.pivot;
        self.is_open_ended |= other.is_open_ended;
    }
}

impl FieldPlan {
    pub(crate) fn selects(&self, path: &[&str]) -> bool {
        let Some((name, rest)) = path.split_first() else { return true };
        self.branches.iter().flat_map(|branch| &branch.entries).any(|entry| match &entry.kind {
            EntryKind::Field(plan) => (plan.field.name == *name || plan.field.attribute == *name) && plan.selects(rest),
            _ => false,
        })
    }
}
