//! Nested operations on rows that hold their parent's key: has-one, has-many and their polymorphic forms.

use std::collections::HashSet;

use sealight_core::{Arguments, Call, Error, Input, Result};
use sealight_db::{Changes, Column, Filter, Key, Model, Query, Relation, Row, Value};

use super::{Operation, not_found, not_related, row::Place};
use crate::keys::key_of;

pub(crate) struct Children<'c> {
    call: &'c Call,
    relation: &'c Relation,
    pub place: Place<'c>,
}

/// What the rows of `model` hold in `columns` if they belong to `parent`, as values and as a query.
pub(super) fn belonging_to(
    relation: &Relation,
    parent: &Row,
    model: &Model,
    columns: &[Column],
) -> Result<(Changes, Query)> {
    let values = parent.key_of(relation.parent_columns());
    let keyless = || Error::bad_input(format!("This {} has no key to relate rows to.", relation.parent().name()));
    let (values, mut link, mut query) = (values.ok_or_else(keyless)?, Changes::default(), Query::new(model));
    link.set_all(columns, &values)?;
    if let Some((column, name)) = relation.morph_type() {
        link.set(column, &name)?;
    }
    query.filter(Filter::keys(columns, Key::new(columns, values.iter()))).filter(relation.morph_filter());
    Ok((link, query))
}

/// The keys in `value` that a row can have, each once.
pub(super) fn keys_in(model: &Model, columns: &[Column], value: &Input) -> Vec<Key> {
    let mut seen = HashSet::new();
    value
        .items()
        .iter()
        .filter_map(|item| key_of(model, columns, item))
        .filter(|key| seen.insert(key.clone()))
        .collect()
}

impl<'c> Children<'c> {
    pub(crate) fn new(call: &'c Call, relation: &'c Relation, parent: &Row) -> Result<Self> {
        let (link, visible) = belonging_to(relation, parent, relation.target(), relation.target_columns())?;
        Ok(Self { call, relation, place: Place { visible, link, parent: Some(relation) } })
    }

    /// Runs sync, create, update, upsert, connect, disconnect and delete, in that order.
    pub(super) async fn write(self, operations: &Arguments) -> Result<()> {
        if let Some(keys) = operations.given("sync") {
            self.sync(keys).await?;
        }
        for (name, operation) in &Operation::NESTED {
            if let Some(value) = operations.given(name) {
                self.save(operation, value).await?;
            }
        }
        for keys in ["syncWithoutDetaching", "connect"].into_iter().filter_map(|name| operations.given(name)) {
            match self.relation.kind().is_to_many() {
                true => self.adopt(&self.with_keys(&Query::new(self.model()), keys).await?).await?,
                false => self.sync(keys).await?,
            }
        }
        if let Some(keys) = operations.given("disconnect") {
            self.release(&self.own(keys).await?).await?;
        }
        if let Some(keys) = operations.given("delete") {
            self.delete(keys).await?;
        }
        Ok(())
    }

    pub(super) async fn save(&self, operation: &Operation, value: &Input) -> Result<()> {
        let is_only = matches!(operation, Operation::Create) && !self.relation.kind().is_to_many() && !value.is_null();
        if is_only && self.call.db().first(self.place.visible.clone()).await?.is_some() {
            let (parent, child) = (self.relation.parent().name(), self.model().name());
            return Err(Error::bad_input(format!("This {parent} has its {child} already; update or upsert that.")));
        }
        self.place.write(self.call, operation, value).await.map(drop)
    }

    pub(super) async fn delete(&self, keys: &Input) -> Result<()> {
        Ok(self.call.db().delete(&self.own(keys).await?).await.map(drop)?)
    }

    async fn sync(&self, keys: &Input) -> Result<()> {
        let (model, wanted) = (self.model(), self.with_keys(&Query::new(self.model()), keys).await?);
        let kept: HashSet<_> = wanted.iter().filter_map(Row::key).collect();
        if !keys.items().iter().all(|item| key_of(model, model.key(), item).is_some_and(|key| kept.contains(&key))) {
            return Err(not_found(model));
        }
        let mut others = self.call.db().rows(self.place.visible.clone().for_update()).await?;
        others.retain(|row| row.key().is_none_or(|key| !kept.contains(&key)));
        self.release(&others).await?;
        self.adopt(&wanted).await
    }

    pub(crate) async fn adopt(&self, rows: &[Row]) -> Result<()> {
        Ok(self.call.db().update_all(rows, self.model().key(), &self.place.link).await.map(drop)?)
    }

    pub(crate) async fn release(&self, rows: &[Row]) -> Result<()> {
        let mut unlinked = Changes::default();
        for column in self.relation.target_columns() {
            unlinked.set(column, &Value::Null)?;
        }
        Ok(self.call.db().update_all(rows, self.model().key(), &unlinked).await.map(drop)?)
    }

    /// The children with these keys, or all of them for `true`. A key of no row is passed over, but one of another
    /// parent's child is an error.
    async fn own(&self, keys: &Input) -> Result<Vec<Row>> {
        if let Input::Value(Value::Bool(is_on)) = keys {
            let all = self.place.visible.clone().for_update().clone();
            return Ok(if *is_on { self.call.db().rows(&all).await? } else { Vec::new() });
        }
        let own = self.with_keys(&self.place.visible, keys).await?;
        if own.len() < keys.items().len() && own.len() < self.with_keys(&Query::new(self.model()), keys).await?.len() {
            return Err(not_related(self.relation));
        }
        Ok(own)
    }

    async fn with_keys(&self, among: &Query, keys: &Input) -> Result<Vec<Row>> {
        let (model, db) = (self.model(), self.call.db());
        Ok(db.rows_with_keys(among.clone().for_update(), model.key(), &keys_in(model, model.key(), keys)).await?)
    }

    fn model(&self) -> &'c Model {
        self.relation.target()
    }
}
