//! Nested operations on a relation whose key the row itself holds: belongs-to and morph-to.

use std::collections::{HashMap, HashSet};

use sealight_core::{Arguments, Call, Error, Input, Result};
use sealight_db::{Changes, Column, Filter, Key, Model, MorphTo, NamedRelation, Query, Relation, Row, Trashed, Value};

use super::{Operation, input::RowInput, is_on, not_found, row::Place};
use crate::keys::key_of;

/// The owners that many new rows connect to, looked up together.
#[derive(Default)]
pub(crate) struct Known(HashMap<Vec<Column>, HashSet<Key>>);

impl Known {
    pub(super) async fn load(call: &Call, inputs: &[RowInput<'_>]) -> Result<Self> {
        let mut wanted = HashMap::<_, (Model, HashSet<Key>)>::new();
        for (relation, operations) in inputs.iter().flat_map(|input| &input.owners) {
            if let Some((model, columns, key)) = only_connect(relation, operations) {
                wanted.entry(columns.to_vec()).or_insert_with(|| (model.clone(), HashSet::new())).1.insert(key);
            }
        }
        let mut known = Self::default();
        for (columns, (model, keys)) in wanted {
            let found = existing(call, &model, &columns, &Vec::from_iter(keys)).await?;
            known.0.insert(columns, found);
        }
        Ok(known)
    }

    /// Whether the input's owners need no statement.
    pub(super) fn covers(&self, input: &RowInput<'_>) -> bool {
        let is_known = |(relation, operations): &(_, &Arguments)| {
            only_connect(relation, operations).is_some_and(|(_, columns, key)| self.has(columns, &key))
        };
        input.owners.iter().all(is_known)
    }

    fn has(&self, columns: &[Column], key: &Key) -> bool {
        self.0.get(columns).is_some_and(|keys| keys.contains(key))
    }
}

/// The row to connect to, if that is all that the operations ask for.
pub(super) fn only_connect<'r>(
    relation: &'r NamedRelation,
    operations: &Arguments,
) -> Option<(&'r Model, &'r [Column], Key)> {
    let is_only = operations.iter().all(|it| it.name() == "connect" || it.value().is_null());
    target(relation, operations.given("connect").filter(|_| is_only)?).ok()
}

/// The row that the input of a `connect` names.
fn target<'r>(relation: &'r NamedRelation, input: &Input) -> Result<(&'r Model, &'r [Column], Key)> {
    let (model, columns) = match relation {
        NamedRelation::Plain(relation) => (relation.target(), relation.target_columns()),
        NamedRelation::MorphTo(relation) => {
            let name = input.as_object().and_then(|it| it.get("type")).map(Input::to_value).unwrap_or_default();
            let by_name = || relation.targets().find(|(model, _)| Some(model.name()) == name.as_str());
            let unknown =
                || Error::bad_input(format!("\"{:.100}\" is not a type that can be connected.", name.to_string()));
            let (model, column) = relation.target(&name).or_else(by_name).ok_or_else(unknown)?;
            (model, std::slice::from_ref(column))
        }
    };
    Ok((model, columns, key_of(model, columns, input).ok_or_else(|| not_found(model))?))
}

/// Those of `keys` that a row has which this request may see. As in Eloquent, a soft-deleted row can be linked to.
pub(super) async fn existing(call: &Call, model: &Model, columns: &[Column], keys: &[Key]) -> Result<HashSet<Key>> {
    let mut query = Query::new(model);
    query.trashed(Trashed::With).select(columns.iter().collect());
    let found = call.db().find_each(&query, columns, keys.iter().cloned().map(Some).collect()).await?;
    Ok(keys.iter().zip(found).filter(|(_, row)| row.is_some()).map(|(key, _)| key.clone()).collect())
}

/// Runs create, connect, update, upsert, disconnect and delete, in that order, and sets the row's own columns.
pub(super) async fn write(
    call: &Call,
    relation: &NamedRelation,
    operations: &Arguments,
    stored: Option<&Row>,
    known: &Known,
    changes: &mut Changes,
) -> Result<()> {
    let injected = operations.iter().find(|it| it.name() == "connect" && it.is_injected());
    for (name, operation) in &Operation::NESTED {
        if let (NamedRelation::Plain(relation), Some(value)) = (relation, operations.given(name)) {
            save(call, relation, operation, value, changes).await?;
        }
        if let Some(input) = operations.given("connect").filter(|_| *name == "create" && injected.is_none()) {
            connect(call, relation, input, known, changes).await?;
        }
    }
    if operations.get("disconnect").is_some_and(is_on) {
        disconnect(relation, changes)?;
    }
    if operations.get("delete").is_some_and(is_on) {
        delete(call, relation, stored, changes).await?;
    }
    match injected.map(|entry| entry.value()) {
        Some(Input::Value(Value::Null)) => disconnect(relation, changes),
        Some(input) => connect(call, relation, input, known, changes).await,
        None => Ok(()),
    }
}

/// Writes the owner, and points the row at it.
pub(crate) async fn save(
    call: &Call,
    relation: &Relation,
    operation: &Operation,
    value: &Input,
    changes: &mut Changes,
) -> Result<()> {
    for owner in Place::anywhere(relation.target()).write(call, operation, value).await? {
        let key = owner.key_of(relation.target_columns()).ok_or_else(|| not_found(relation.target()))?;
        changes.set_all(relation.parent_columns(), &key)?;
    }
    Ok(())
}

async fn connect(
    call: &Call,
    relation: &NamedRelation,
    input: &Input,
    known: &Known,
    changes: &mut Changes,
) -> Result<()> {
    let (model, columns, key) = target(relation, input)?;
    if !known.has(columns, &key) && existing(call, model, columns, std::slice::from_ref(&key)).await?.is_empty() {
        return Err(not_found(model));
    }
    match relation {
        NamedRelation::Plain(relation) => changes.set_all(relation.parent_columns(), &key)?,
        NamedRelation::MorphTo(relation) => {
            changes.set_all(&pair(relation), &[model.morph_name().into(), key[0].clone()])?
        }
    };
    Ok(())
}

pub(crate) fn disconnect(relation: &NamedRelation, changes: &mut Changes) -> Result<()> {
    let columns = match relation {
        NamedRelation::Plain(relation) => relation.parent_columns().to_vec(),
        NamedRelation::MorphTo(relation) => pair(relation).into(),
    };
    Ok(changes.set_all(&columns, &vec![Value::Null; columns.len()]).map(drop)?)
}

/// Deletes the owner that the row had before this write.
pub(super) async fn delete(
    call: &Call,
    relation: &NamedRelation,
    stored: Option<&Row>,
    changes: &mut Changes,
) -> Result<()> {
    let mut unlinked = Changes::default();
    disconnect(relation, &mut unlinked)?;
    changes.merge(&unlinked);
    let Some(stored) = stored else { return Ok(()) };
    let (model, columns, own) = match relation {
        NamedRelation::Plain(it) => (it.target(), it.target_columns(), it.parent_columns()),
        NamedRelation::MorphTo(it) => match stored.get(it.type_column()).and_then(|name| it.target(name)) {
            Some((model, column)) => (model, std::slice::from_ref(column), std::slice::from_ref(it.id_column())),
            None => return Ok(()),
        },
    };
    let mut query = Query::new(model);
    query.filter(Filter::keys(columns, Key::new(columns, own.iter().filter_map(|it| stored.get(it))))).for_update();
    let owners = call.db().rows(&query).await?;
    // The row lets go first, or its foreign key would refuse the delete or take the row along.
    call.db().update(stored, &unlinked).await?;
    Ok(call.db().delete(&owners).await.map(drop)?)
}

fn pair(relation: &MorphTo) -> [Column; 2] {
    [relation.type_column().clone(), relation.id_column().clone()]
}
