//! Nested operations on a many-to-many relation, which write the rows of its pivot table.

use std::collections::{HashMap, HashSet};

use sealight_core::{Arguments, Call, Input, Result};
use sealight_db::{Changes, Column, Key, Query, Relation, Row, Via};

use super::{
    Operation,
    children::{belonging_to, keys_in},
    not_found, not_related,
    owner::existing,
    row::Place,
};
use crate::keys::key_of;

/// A related row's key, and the values for its pivot row.
type Wanted = (Key, Changes);

pub(crate) struct Links<'l> {
    call: &'l Call,
    relation: &'l Relation,
    via: &'l Via,
    /// What each pivot row of this parent holds, and the query for them.
    link: Changes,
    own: Query,
}

impl<'l> Links<'l> {
    pub(crate) fn new(call: &'l Call, relation: &'l Relation, via: &'l Via, parent: &Row) -> Result<Self> {
        let (link, own) = belonging_to(relation, parent, &via.model, &via.parent_columns)?;
        Ok(Self { call, relation, via, link, own })
    }

    /// Runs sync, syncWithoutDetaching, create, update, upsert, delete, connect and disconnect, in that order.
    pub(super) async fn write(self, operations: &Arguments) -> Result<()> {
        for (name, detaches) in [("sync", true), ("syncWithoutDetaching", false)] {
            if let Some(items) = operations.given(name) {
                self.sync(self.wanted(items)?, detaches).await?;
            }
        }
        for (name, operation) in &Operation::NESTED {
            if let Some(value) = operations.given(name) {
                self.save(operation, value).await?;
            }
        }
        if let Some(keys) = operations.given("delete") {
            self.delete(keys).await?;
        }
        if let Some(items) = operations.given("connect") {
            self.attach(self.wanted(items)?).await?;
        }
        if let Some(keys) = operations.given("disconnect") {
            let keys = keys_in(self.relation.target(), self.relation.target_columns(), keys);
            self.detach_visible(self.pivots_of(&keys).await?).await?;
        }
        Ok(())
    }

    /// Writes related rows, and attaches those that are not attached yet.
    pub(super) async fn save(&self, operation: &Operation, value: &Input) -> Result<()> {
        self.attach_rows(&Place::anywhere(self.relation.target()).write(self.call, operation, value).await?, false)
            .await
    }

    /// Attaches those of `rows` that are not attached yet. With `detaches`, they are then the only ones.
    pub(crate) async fn attach_rows(&self, rows: &[Row], detaches: bool) -> Result<()> {
        let keys = rows.iter().filter_map(|row| row.key_of(self.relation.target_columns()));
        self.sync(keys.map(|key| (key, Changes::default())).collect(), detaches).await
    }

    /// The pivot rows of `rows`, which differ from each other and must all be attached.
    pub(crate) async fn expect_attached(&self, rows: &[Row]) -> Result<Vec<Row>> {
        let keys: Vec<_> = rows.iter().filter_map(|row| row.key_of(self.relation.target_columns())).collect();
        let pivots = self.pivots_of(&keys).await?;
        if pivots.iter().filter_map(|pivot| self.target_of(pivot)).collect::<HashSet<_>>().len() < rows.len() {
            return Err(not_related(self.relation));
        }
        Ok(pivots)
    }

    /// Detaches `rows`, which differ from each other and must all be attached.
    pub(crate) async fn detach_rows(&self, rows: &[Row]) -> Result<()> {
        Ok(self.call.db().force_delete(&self.expect_attached(rows).await?, &self.identity()).await?)
    }

    /// Deletes related rows, all of which must be attached. A key of no row is passed over.
    pub(super) async fn delete(&self, keys: &Input) -> Result<()> {
        let (model, db) = (self.relation.target(), self.call.db());
        let rows =
            db.rows_with_keys(Query::new(model).for_update(), model.key(), &keys_in(model, model.key(), keys)).await?;
        self.detach_rows(&rows).await?;
        Ok(db.delete(&rows).await.map(drop)?)
    }

    async fn sync(&self, wanted: Vec<Wanted>, detaches: bool) -> Result<()> {
        let pivots = match detaches {
            true => self.call.db().rows(self.own.clone().for_update()).await?,
            false => self.pivots_of(&wanted.iter().map(|(key, _)| key.clone()).collect::<Vec<_>>()).await?,
        };
        let mut attached = HashMap::<_, Vec<_>>::new();
        for pivot in pivots {
            attached.entry(self.target_of(&pivot)).or_default().push(pivot);
        }
        // A link to a row that this request cannot see is not its to change.
        let kept: Vec<_> =
            wanted.iter().map(|(key, _)| key.clone()).filter(|key| attached.contains_key(&Some(key.clone()))).collect();
        let visible = self.visible(kept.clone()).await?;
        if !kept.iter().all(|key| visible.contains(key)) {
            return Err(not_found(self.relation.target()));
        }
        let (mut new, mut seen) = (Vec::new(), HashSet::new());
        // Of two items with one key the later counts.
        for (key, mut values) in wanted.into_iter().rev().filter(|(key, _)| seen.insert(key.clone())) {
            match attached.remove(&Some(key.clone())) {
                Some(pivots) => {
                    self.identity().iter().for_each(|column| values.remove(column));
                    self.call.db().update_all(&pivots, &self.identity(), &values).await?;
                }
                None => new.push((key, values)),
            }
        }
        self.detach_visible(attached.into_values().flatten().filter(|_| detaches).collect()).await?;
        new.reverse();
        self.attach(new).await
    }

    async fn attach(&self, wanted: Vec<Wanted>) -> Result<()> {
        let visible = self.visible(wanted.iter().map(|(key, _)| key.clone()).collect()).await?;
        let pivot = |(key, mut values): Wanted| {
            if !visible.contains(&key) {
                return Err(not_found(self.relation.target()));
            }
            values.merge(&self.link).set_all(&self.via.target_columns, &key)?;
            Ok(values)
        };
        let pivots = wanted.into_iter().map(pivot).collect::<Result<_>>()?;
        Ok(self.call.db().insert_many(&self.via.model, pivots).await.map(drop)?)
    }

    /// A link to a row that this request cannot see is not its to remove.
    async fn detach_visible(&self, mut pivots: Vec<Row>) -> Result<()> {
        let visible = self.visible(pivots.iter().filter_map(|pivot| self.target_of(pivot)).collect()).await?;
        pivots.retain(|pivot| self.target_of(pivot).is_some_and(|key| visible.contains(&key)));
        Ok(self.call.db().force_delete(&pivots, &self.identity()).await?)
    }

    async fn visible(&self, keys: Vec<Key>) -> Result<HashSet<Key>> {
        existing(self.call, self.relation.target(), self.relation.target_columns(), &keys).await
    }

    /// Each item is a key, or an object with the key and values for the pivot.
    fn wanted(&self, items: &Input) -> Result<Vec<Wanted>> {
        let (model, columns) = (self.relation.target(), self.relation.target_columns());
        let read = |item: &Input| {
            let mut values = Changes::default();
            let mut entries: Vec<_> = item.as_object().into_iter().flatten().collect();
            entries.sort_by_key(|entry| entry.is_injected());
            for entry in entries {
                if !is_key_field(self.relation, entry.name()) {
                    values.set(self.via.model.column(entry.name())?, &entry.value().to_value())?;
                }
            }
            Ok((key_of(model, columns, item).ok_or_else(|| not_found(model))?, values))
        };
        items.items().iter().filter(|item| !item.is_null()).map(read).collect()
    }

    async fn pivots_of(&self, keys: &[Key]) -> Result<Vec<Row>> {
        let columns = &self.via.target_columns;
        let keys: Vec<_> = keys.iter().filter_map(|key| Key::new(columns, key.iter())).collect();
        Ok(self.call.db().rows_with_keys(self.own.clone().for_update(), columns, &keys).await?)
    }

    fn target_of(&self, pivot: &Row) -> Option<Key> {
        Key::new(self.relation.target_columns(), self.via.target_columns.iter().filter_map(|it| pivot.get(it)))
    }

    /// Many pivot tables have no primary key.
    fn identity(&self) -> Vec<Column> {
        let linking = self.link.iter().map(|(column, _)| column).chain(&self.via.target_columns);
        linking.chain(self.via.model.key()).fold(Vec::new(), |mut columns, column| {
            columns.extend((!columns.contains(column)).then(|| column.clone()));
            columns
        })
    }
}

/// Whether a field of a `connect` or `sync` item names the related row, and not a column of the pivot.
pub(super) fn is_key_field(relation: &Relation, name: &str) -> bool {
    name == "id" || relation.target().find_column(name).is_some_and(|it| relation.target_columns().contains(it))
}
