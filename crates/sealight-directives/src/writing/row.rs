//! Creates and updates rows, with everything that is nested in their inputs.

use futures_util::future::BoxFuture;
use sealight_core::{Arguments, Call, Input, Result};
use sealight_db::{Changes, Model, Query, Relation, Row, Trashed};

use super::{Operation, input::RowInput, levels, lookup, objects, owner::Known};

/// Where rows are written.
pub(crate) struct Place<'p> {
    /// The rows that may be updated.
    pub visible: Query,
    /// Values that each row gets, whatever its input says.
    pub link: Changes,
    /// The relation, if the rows are the children of one parent.
    pub parent: Option<&'p Relation>,
}

impl Place<'_> {
    pub(crate) fn anywhere(model: &Model) -> Self {
        Self { visible: Query::new(model), link: Changes::default(), parent: None }
    }

    /// Writes each object in `value`.
    pub(crate) async fn write(&self, call: &Call, operation: &Operation, value: &Input) -> Result<Vec<Row>> {
        let inputs = objects(value).map(|fields| RowInput::new(call, self.visible.model(), fields));
        self.write_all(call, operation, inputs.collect::<Result<_>>()?).await
    }

    /// Writes the rows in order. New rows share their statements where the order of their keys allows it.
    pub(crate) fn write_all<'w>(
        &'w self,
        call: &'w Call,
        operation: &'w Operation,
        inputs: Vec<RowInput<'w>>,
    ) -> BoxFuture<'w, Result<Vec<Row>>> {
        Box::pin(async move {
            let (db, model, is_creating) = (call.db(), self.visible.model(), matches!(operation, Operation::Create));
            let is_many = inputs.len() > 1;
            if is_creating && is_many && levels::can_create(call, model, &inputs)? {
                return levels::create(call, model, inputs.into_iter().map(|it| (it, self.link.clone())).collect())
                    .await;
            }
            let known = if is_creating && is_many { Known::load(call, &inputs).await? } else { Known::default() };
            let (mut rows, mut waiting) = (Vec::with_capacity(inputs.len()), Vec::new());
            for mut input in inputs {
                let can_wait =
                    is_creating && input.dependents.is_empty() && input.taken.is_empty() && known.covers(&input);
                if !can_wait {
                    rows.extend(db.insert_many(model, std::mem::take(&mut waiting)).await?);
                }
                let stored = lookup::find(call, self, operation, &mut input, is_many).await?;
                let mut changes = Changes::default();
                input.before(call, stored.as_ref(), &known, &mut changes).await?;
                changes.merge(&self.link);
                let row = match stored {
                    _ if can_wait => {
                        waiting.push(changes);
                        continue;
                    }
                    None => db.insert(model, changes).await?,
                    Some(stored) => apply(call, &input, stored, &changes).await?,
                };
                input.after(call, &row).await?;
                rows.push(row);
            }
            rows.extend(db.insert_many(model, waiting).await?);
            Ok(rows)
        })
    }
}

/// Updates a row that has been found and locked, with everything that is nested in `fields`.
pub(crate) async fn update(call: &Call, stored: &Row, fields: &Arguments) -> Result<Row> {
    let (input, mut changes) = (RowInput::new(call, stored.model(), fields)?, Changes::default());
    input.before(call, Some(stored), &Known::default(), &mut changes).await?;
    let row = apply(call, &input, stored.clone(), &changes).await?;
    input.after(call, &row).await.map(|()| row)
}

async fn apply(call: &Call, input: &RowInput<'_>, mut stored: Row, changes: &Changes) -> Result<Row> {
    if !input.owners.is_empty() || !input.taken.is_empty() {
        stored = refreshed(call, vec![stored]).await?.swap_remove(0);
    }
    Ok(call.db().update(&stored, changes).await?)
}

/// The rows as they are now, since a nested write can reach back to them. One that is gone stays as it was.
pub(crate) async fn refreshed(call: &Call, rows: Vec<Row>) -> Result<Vec<Row>> {
    let Some(model) = rows.first().map(Row::model) else { return Ok(rows) };
    let mut query = Query::new(model);
    // On MySQL, a plain read would give the rows as they were at the transaction's first one.
    query.for_update().trashed(Trashed::With);
    let fresh = call.db().unrestricted().find_each(&query, model.key(), rows.iter().map(Row::key).collect()).await?;
    Ok(fresh.into_iter().zip(rows).map(|(fresh, row)| fresh.unwrap_or(row)).collect())
}
