//! Nested operations on a to-one relation: disconnect, delete, create, connect, update and upsert, in that order, so
//! that one input can replace the related row.

use sealight_core::{Arguments, Call, Input, Result};
use sealight_db::{Changes, Filter, Key, NamedRelation, Query, Relation, Row};

use super::{
    part,
    selector::{Selector, find_all, locking},
    to_many::update,
    write::Nested,
};
use crate::writing::{Operation, children::Children, is_on, not_found, not_related, owner};

/// Writes the row whose key the enclosing row holds, and sets that key in `changes`.
pub(super) async fn write_owner(
    call: &Call,
    nested: &Nested,
    operations: &Arguments,
    stored: Option<&Row>,
    changes: &mut Changes,
) -> Result<()> {
    let (relation, model) = (&nested.relation, nested.relation.target());
    let deletes = is_on(part(operations, "delete"));
    if deletes || is_on(part(operations, "disconnect")) {
        let owners = if deletes {
            expect(relation, call.db().first(owner_query(relation, stored, changes)).await?)?
        } else {
            Vec::new()
        };
        let mut unlinked = Changes::default();
        owner::disconnect(&NamedRelation::Plain(relation.clone()), &mut unlinked)?;
        changes.merge(&unlinked);
        if let Some(stored) = stored.filter(|_| deletes) {
            // The row lets go first, or its foreign key would refuse the delete or take the row along.
            call.db().update(stored, &unlinked).await?;
            call.db().delete(&owners).await?;
        }
    }
    if let Some(data) = operations.given("create") {
        owner::save(call, relation, &Operation::Create, data, changes).await?;
    }
    if let Some(selected) = operations.given("connect") {
        let row = Selector::new(model, selected)?.find(call, &Query::new(model)).await?;
        let key = row.and_then(|row| row.key_of(relation.target_columns())).ok_or_else(|| not_found(model))?;
        if nested.is_one_to_one {
            Box::pin(displace(call, nested, &key, stored)).await?;
        }
        changes.set_all(relation.parent_columns(), &key)?;
    }
    if let Some(data) = Box::pin(change(call, relation, operations, owner_query(relation, stored, changes))).await? {
        owner::save(call, relation, &Operation::Create, data, changes).await?;
    }
    Ok(())
}

/// Writes the one row that holds the key of `parent`.
pub(super) async fn write_child(call: &Call, nested: &Nested, operations: &Arguments, parent: &Row) -> Result<()> {
    let (relation, model) = (&nested.relation, nested.relation.target());
    let children = Children::new(call, relation, parent)?;
    let own = children.place.visible.clone().for_update().clone();
    if is_on(part(operations, "delete")) {
        call.db().delete(&expect(relation, call.db().first(own.clone()).await?)?).await?;
    } else if is_on(part(operations, "disconnect")) {
        children.release(&call.db().rows(&own).await?).await?;
    }
    if let Some(data) = operations.given("create") {
        replace(call, nested, &children, data).await?;
    }
    if let Some(selected) = operations.given("connect") {
        let rows = find_all(call, &locking(model), selected, || not_found(model)).await?;
        nested.keep_only(call, &children, &rows).await?;
        children.adopt(&rows).await?;
    }
    match Box::pin(change(call, relation, operations, own)).await? {
        Some(data) => replace(call, nested, &children, data).await,
        None => Ok(()),
    }
}

async fn replace(call: &Call, nested: &Nested, children: &Children<'_>, data: &Input) -> Result<()> {
    Box::pin(nested.keep_only(call, children, &[])).await?;
    children.place.write(call, &Operation::Create, data).await.map(drop)
}

/// Runs update and upsert on the row that `own` finds. Returns the values of a row that the upsert needs created.
async fn change<'o>(
    call: &Call,
    relation: &Relation,
    operations: &'o Arguments,
    own: Query,
) -> Result<Option<&'o Input>> {
    if let Some(data) = operations.given("update") {
        update(call, &expect(relation, call.db().first(own.clone()).await?)?, data).await?;
    }
    let Some(upsert) = part(operations, "upsert").as_object() else { return Ok(None) };
    let stored = match upsert.given("where").map(|it| Selector::new(relation.target(), it)).transpose()? {
        None => call.db().first(own).await?,
        Some(selector) => match selector.find_or_reserve(call, &locking(relation.target()), false).await? {
            Some(_) => Some(selector.find(call, &own).await?.ok_or_else(|| not_related(relation))?),
            None => None,
        },
    };
    match stored {
        Some(stored) => update(call, &[stored], part(upsert, "update")).await.map(|()| None),
        None => Ok(Some(part(upsert, "create"))),
    }
}

/// Finds the owner that the row has after the changes so far.
fn owner_query(relation: &Relation, stored: Option<&Row>, changes: &Changes) -> Query {
    let values = relation.parent_columns().iter().map(|column| changes.get(column).or_else(|| stored?.get(column)));
    let key = values.collect::<Option<Vec<_>>>().and_then(|values| Key::new(relation.target_columns(), values));
    locking(relation.target()).filter(Filter::keys(relation.target_columns(), key)).clone()
}

/// Disconnects the other row that leads to the owner with this key.
async fn displace(call: &Call, nested: &Nested, key: &Key, stored: Option<&Row>) -> Result<()> {
    let (relation, mut unlinked) = (&nested.relation, Changes::default());
    let (model, columns) = (relation.parent(), relation.parent_columns());
    let mut others =
        call.db().rows(locking(model).filter(Filter::keys(columns, Key::new(columns, key.iter())))).await?;
    others.retain(|row| row.key() != stored.and_then(Row::key));
    nested.expect_releasable(&others)?;
    owner::disconnect(&NamedRelation::Plain(relation.clone()), &mut unlinked)?;
    Ok(call.db().update_all(&others, model.key(), &unlinked).await.map(drop)?)
}

fn expect(relation: &Relation, row: Option<Row>) -> Result<Vec<Row>> {
    Ok(vec![row.ok_or_else(|| not_related(relation))?])
}
