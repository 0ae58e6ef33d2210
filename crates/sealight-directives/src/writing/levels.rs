//! Creates many rows with their new children, one table at a time, so that each table takes a few statements.

use std::collections::HashSet;

use futures_util::future::BoxFuture;
use sealight_core::{Call, Input, Result};
use sealight_db::{Changes, Model, Relation, Row};

use super::{
    children::belonging_to,
    input::RowInput,
    lookup::settle_key,
    objects,
    owner::{Known, only_connect},
};

/// Whether that gives what row after row would: the inputs only create children and connect to owners, no hook
/// watches, and no table is written at two places or connected to while it is written.
pub(super) fn can_create(call: &Call, model: &Model, inputs: &[RowInput<'_>]) -> Result<bool> {
    let mut tables = Tables::default();
    Ok(tables.admit(call, model, inputs)? && tables.written.is_disjoint(&tables.connected))
}

#[derive(Default)]
struct Tables {
    written: HashSet<Model>,
    connected: HashSet<Model>,
}

impl Tables {
    fn admit(&mut self, call: &Call, model: &Model, inputs: &[RowInput<'_>]) -> Result<bool> {
        if model.has_hooks() || !self.written.insert(model.clone()) || !inputs.iter().all(only_creates) {
            return Ok(false);
        }
        for (relation, operations) in inputs.iter().flat_map(|input| &input.owners) {
            let Some((owner, ..)) = only_connect(relation, operations) else { return Ok(false) };
            self.connected.insert(owner.clone());
        }
        for (target, creates) in creates_by_table(inputs) {
            let children = creates.iter().flat_map(|create| objects(create.value));
            let children = children.map(|fields| RowInput::new(call, target, fields)).collect::<Result<Vec<_>>>()?;
            if !self.admit(call, target, &children)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}

fn only_creates(input: &RowInput<'_>) -> bool {
    input.taken.is_empty()
        && input.dependents.iter().all(|(relation, operations)| {
            relation.via().is_none() && operations.iter().all(|it| it.name() == "create" || it.value().is_null())
        })
}

/// Each input comes with the values that tie it to its parent.
pub(super) fn create<'c>(
    call: &'c Call,
    model: &'c Model,
    inputs: Vec<(RowInput<'c>, Changes)>,
) -> BoxFuture<'c, Result<Vec<Row>>> {
    Box::pin(async move {
        let (mut inputs, links): (Vec<_>, Vec<_>) = inputs.into_iter().unzip();
        let (known, mut values) = (Known::load(call, &inputs).await?, Vec::with_capacity(inputs.len()));
        for (input, link) in inputs.iter_mut().zip(&links) {
            let mut changes = Changes::default();
            settle_key(input, true);
            input.before(call, None, &known, &mut changes).await?;
            changes.merge(link);
            values.push(changes);
        }
        let rows = call.db().insert_many(model, values).await?;
        for (target, creates) in creates_by_table(&inputs) {
            let mut children = Vec::new();
            for Create { parent, relation, value } in creates {
                let (link, _) = belonging_to(relation, &rows[parent], target, relation.target_columns())?;
                for fields in objects(value) {
                    children.push((RowInput::new(call, target, fields)?, link.clone()));
                }
            }
            create(call, target, children).await?;
        }
        Ok(rows)
    })
}

/// One nested `create`.
struct Create<'i> {
    /// The place of the input that holds it.
    parent: usize,
    relation: &'i Relation,
    value: &'i Input,
}

fn creates_by_table<'i>(inputs: &'i [RowInput<'_>]) -> Vec<(&'i Model, Vec<Create<'i>>)> {
    let mut tables = Vec::<(&Model, Vec<_>)>::new();
    for (parent, input) in inputs.iter().enumerate() {
        for (relation, operations) in &input.dependents {
            let Some(value) = operations.given("create") else { continue };
            let create = Create { parent, relation, value };
            match tables.iter_mut().find(|(model, _)| *model == relation.target()) {
                Some((_, creates)) => creates.push(create),
                None => tables.push((relation.target(), vec![create])),
            }
        }
    }
    tables
}
