//! Nested operations on a to-many relation. All but `set` and `connect` reach only the parent's own rows.

use sealight_core::{Arguments, Call, Input, Result};
use sealight_db::{Query, Relation, Row};

use super::{
    part,
    selector::{Selector, find_all, locking},
    write::Nested,
};
use crate::writing::{
    Operation,
    children::Children,
    links::Links,
    not_found, not_related, objects,
    row::{self, Place},
};

/// Where the links are kept.
enum Holder<'h> {
    Children(Children<'h>),
    Pivot(Links<'h>),
}

struct Many<'m> {
    call: &'m Call,
    relation: &'m Relation,
    holder: Holder<'m>,
}

/// Runs set, create, update, upsert, connect, disconnect and delete, in that order.
pub(super) async fn write(call: &Call, nested: &Nested, operations: &Arguments, parent: &Row) -> Result<()> {
    let relation = &nested.relation;
    let holder = match relation.via() {
        Some(via) => Holder::Pivot(Links::new(call, relation, via, parent)?),
        None => Holder::Children(Children::new(call, relation, parent)?),
    };
    let many = Many { call, relation, holder };
    if let Some(list) = operations.given("set") {
        Box::pin(many.connect(list, Some(nested))).await?;
    }
    if let Some(list) = operations.given("create") {
        many.create(list).await?;
    }
    for item in objects(part(operations, "update")).collect::<Vec<_>>() {
        let stored = many.own(part(item, "where")).await?;
        update(call, &stored, part(item, "data")).await?;
    }
    let upserts: Vec<_> = objects(part(operations, "upsert")).collect();
    for item in &upserts {
        let (model, selected) = (relation.target(), part(item, "where"));
        match Selector::new(model, selected)?.find_or_reserve(call, &locking(model), upserts.len() > 1).await? {
            Some(_) => update(call, &many.own(selected).await?, part(item, "update")).await?,
            None => many.create(part(item, "create")).await?,
        }
    }
    if let Some(list) = operations.given("connect") {
        Box::pin(many.connect(list, None)).await?;
    }
    Box::pin(many.remove(part(operations, "disconnect"), part(operations, "delete"))).await
}

pub(super) async fn update(call: &Call, rows: &[Row], data: &Input) -> Result<()> {
    for (stored, fields) in rows.iter().zip(data.as_object()) {
        Box::pin(row::update(call, stored, fields)).await?;
    }
    Ok(())
}

impl Many<'_> {
    async fn create(&self, list: &Input) -> Result<()> {
        match &self.holder {
            Holder::Children(children) => children.place.write(self.call, &Operation::Create, list).await.map(drop),
            Holder::Pivot(links) => {
                let rows = Place::anywhere(self.relation.target()).write(self.call, &Operation::Create, list).await?;
                Box::pin(links.attach_rows(&rows, false)).await
            }
        }
    }

    /// With `replacing`, all other rows are disconnected.
    async fn connect(&self, list: &Input, replacing: Option<&Nested>) -> Result<()> {
        let (call, model) = (self.call, self.relation.target());
        match &self.holder {
            Holder::Children(children) => {
                let rows = find_all(call, &locking(model), list, || not_found(model)).await?;
                if let Some(nested) = replacing {
                    nested.keep_only(call, children, &rows).await?;
                }
                children.adopt(&rows).await
            }
            Holder::Pivot(links) => {
                let rows = find_all(call, &Query::new(model), list, || not_found(model)).await?;
                links.attach_rows(&rows, replacing.is_some()).await
            }
        }
    }

    async fn remove(&self, disconnected: &Input, deleted: &Input) -> Result<()> {
        let rows = self.own(disconnected).await?;
        match &self.holder {
            Holder::Children(children) => children.release(&rows).await?,
            Holder::Pivot(links) => links.detach_rows(&rows).await?,
        }
        let rows = self.own(deleted).await?;
        if let Holder::Pivot(links) = &self.holder {
            links.detach_rows(&rows).await?;
        }
        Ok(self.call.db().delete(&rows).await.map(drop)?)
    }

    /// The rows that the selectors name, all of which must be the parent's.
    async fn own(&self, list: &Input) -> Result<Vec<Row>> {
        let (call, missing) = (self.call, || not_related(self.relation));
        match &self.holder {
            Holder::Children(children) => {
                find_all(call, children.place.visible.clone().for_update(), list, missing).await
            }
            Holder::Pivot(links) => {
                let rows = find_all(call, &locking(self.relation.target()), list, missing).await?;
                links.expect_attached(&rows).await.map(|_| rows)
            }
        }
    }
}
