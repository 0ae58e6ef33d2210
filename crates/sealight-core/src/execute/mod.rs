//! Runs an operation breadth first: each field once for all its parents, and then one walk that writes the JSON.

mod afterwards;
mod bulk;
mod call;
pub(crate) mod events;
pub(crate) mod follow_up;
mod limits;
mod pipeline;
mod related;
mod sort;
mod write;

use std::sync::Arc;

use async_graphql_parser::{
    Positioned,
    types::{Field as FieldNode, OperationType},
};
use futures_util::future::{BoxFuture, try_join_all};

pub use self::call::Call;
pub(crate) use self::limits::Deadline;
use self::{
    limits::Budget,
    sort::{Batch, Node, Sorter},
    write::Writer,
};
use crate::{
    Context, Data, Error, Response, Result,
    plan::{Entry, EntryKind, FieldPlan, ObjectPlan, Operation},
    schema::Output,
};

/// How many sibling fields, or shapes of one field, are resolved at once.
const AT_ONCE: usize = 16;

/// The objects of one shape under one field, and what their own fields resolved to.
struct Group<'p> {
    plan: &'p ObjectPlan,
    objects: Arc<Vec<Data>>,
    /// One for each of the plan's entries, or none at all if it has no work.
    fields: Vec<Resolved<'p>>,
}

/// One field, for all the objects of a group.
enum Resolved<'p> {
    /// To be written straight from the parent.
    Direct,
    Failed(Error),
    Json(Vec<u8>),
    Leaves(Vec<Data>),
    Objects(Vec<Node>, Vec<Group<'p>>),
}

/// One request while it runs.
///
/// An `Err` from its methods is a halt: time or space has run out. That fails the whole root field, or the
/// mutation in which it happens.
pub(crate) struct Run<'p> {
    context: &'p Context,
    operation: &'p Operation,
    budget: Budget,
}

impl<'p> Run<'p> {
    pub(crate) fn new(context: &'p Context, operation: &'p Operation, deadline: Deadline) -> Self {
        Self { context, operation, budget: Budget::new(context.settings().limits, deadline) }
    }

    pub(crate) async fn respond(&self) -> Response {
        let batch = Batch { plan: &self.operation.root, objects: vec![Data::root()], weights: vec![1] };
        let root = self.group(batch, true).await;
        Writer::new(self.context.schema()).response(root.as_ref())
    }

    fn group<'r>(&'r self, batch: Batch<'p>, is_root: bool) -> BoxFuture<'r, Result<Group<'p>>> {
        Box::pin(async move {
            let Batch { plan, objects, weights } = batch;
            let mut group = Group { plan, objects: objects.into(), fields: Vec::new() };
            if !plan.has_work {
                return Ok(group);
            }
            group.fields.resize_with(plan.entries.len(), || Resolved::Direct);
            let (schema, objects) = (self.context.schema(), group.objects.clone());
            let is_serial = self.operation.ty == OperationType::Mutation
                && schema.shapes[plan.shape].is_root()
                && schema.roots.query != Some(plan.shape);
            let (objects, weights) = (&objects, &weights[..]);
            let resolve = |at: usize| async move {
                match self.entry(&plan.entries[at], objects, weights, is_serial).await {
                    Err(halt) if is_root || is_serial => Ok(Resolved::Failed(halt)),
                    outcome => outcome,
                }
            };
            let due: Vec<_> = (0..plan.entries.len()).filter(|at| has_work(&plan.entries[*at])).collect();
            for chunk in due.chunks(if is_serial { 1 } else { AT_ONCE }) {
                if let [at] = *chunk {
                    group.fields[at] = resolve(at).await?;
                    // The null will reach the parent, so the client could not see what later fields do.
                    if is_serial && Some(&at) != due.last() && Writer::new(schema).nulls_parent(&group, at) {
                        break;
                    }
                } else {
                    let resolved = try_join_all(chunk.iter().copied().map(resolve).collect::<Vec<_>>()).await?;
                    chunk.iter().zip(resolved).for_each(|(at, resolved)| group.fields[*at] = resolved);
                }
            }
            Ok(group)
        })
    }

    async fn entry(
        &self,
        entry: &'p Entry,
        parents: &Arc<Vec<Data>>,
        weights: &[u64],
        is_serial: bool,
    ) -> Result<Resolved<'p>> {
        self.budget.check()?;
        let plan = match &entry.kind {
            EntryKind::Typename => return Ok(Resolved::Direct),
            EntryKind::Introspection(nodes) => {
                return Ok(self.introspect(nodes).map_or_else(Resolved::Failed, Resolved::Json));
            }
            EntryKind::Field(plan) => plan,
        };
        let is_write = is_serial || plan.field.is_write;
        let values = self.run_field(plan, parents, is_write).await;
        match values {
            Ok(None) => Ok(Resolved::Direct),
            // The client must not take a halt in reading the result for a failure of the write.
            Ok(Some(values)) => (self.complete(plan, values, weights).await)
                .map_err(|halt| if is_write { halt.with_extension("committed", true) } else { halt }),
            Err(error) => self.budget.check().map(|()| Resolved::Failed(error)),
        }
    }

    async fn complete(&self, plan: &'p FieldPlan, values: Vec<Data>, weights: &[u64]) -> Result<Resolved<'p>> {
        self.budget.spend(0, values.iter().map(bulk::of_leaves).sum())?;
        let Output::Objects(objects) = &plan.field.output else { return Ok(Resolved::Leaves(values)) };
        let mut sorter = Sorter::new(self.context, plan, objects, self.budget.objects_left());
        let nodes = values.into_iter().zip(weights).map(|(value, weight)| sorter.node(value, &plan.field.ty, *weight));
        let nodes = nodes.collect();
        let (mut batches, count) = sorter.finish();
        self.budget.spend(count, batches.iter().flat_map(|batch| &batch.objects).map(bulk::of_row).sum())?;
        let mut groups = Vec::with_capacity(batches.len());
        while batches.len() > 1 {
            let chunk = batches.drain(..batches.len().min(AT_ONCE)).map(|batch| self.group(batch, false));
            groups.extend(try_join_all(chunk.collect::<Vec<_>>()).await?);
        }
        if let Some(last) = batches.pop() {
            groups.push(self.group(last, false).await?);
        }
        Ok(Resolved::Objects(nodes, groups))
    }

    fn introspect(&self, nodes: &[Positioned<FieldNode>]) -> Result<Vec<u8>> {
        let (document, operation) = self.operation.syntax().ok_or_else(|| Error::internal("no operation"))?;
        let validator = &self.context.schema().validator;
        let answer = validator.introspect(document, operation, nodes, &self.operation.variables);
        let message = |faults: Vec<_>| {
            faults.into_iter().map(|it: crate::validation::RequestFault| it.message).collect::<String>()
        };
        Ok(serde_json::to_vec(&answer.map_err(|faults| Error::bad_input(message(faults)))?)?)
    }
}

fn has_work(entry: &Entry) -> bool {
    match &entry.kind {
        EntryKind::Typename => false,
        EntryKind::Introspection(_) => true,
        EntryKind::Field(plan) => !plan.field.is_plain(),
    }
}
