//! Finds the row that an update or an upsert is about, and locks it.

use sealight_core::{Call, Error, Result};
use sealight_db::{Column, Filter, Key, Query, Row, Value};

use super::{Operation, input::RowInput, not_found, not_related, row::Place};

/// The stored row, or `None` if one is to be created. Afterwards `input` holds the key only if that is to be written.
pub(super) async fn find(
    call: &Call,
    place: &Place<'_>,
    operation: &Operation,
    input: &mut RowInput<'_>,
    is_one_of_many: bool,
) -> Result<Option<Row>> {
    let (model, key) = (input.model, given_key(input));
    let stored = match operation {
        Operation::Create => None,
        Operation::Update => {
            let key = key
                .as_ref()
                .ok_or_else(|| Error::bad_input(format!("An update needs the key of the {}.", model.name())))?;
            let missing = || place.parent.map_or_else(|| not_found(model), not_related);
            Some(first(call, &place.visible, model.key(), key).await?.ok_or_else(missing)?)
        }
        Operation::Upsert(columns) => for_upsert(call, place, columns, key.as_deref(), input, is_one_of_many).await?,
    };
    settle_key(input, stored.is_none());
    Ok(stored)
}

/// Leaves the key among the columns only where it is to be written. An injected key stays, so that nothing replaces it.
pub(super) fn settle_key(input: &mut RowInput<'_>, is_new: bool) {
    let (key, is_given) = (input.model.key(), given_key(input).is_some());
    // With `id` to find the row, the key's own column is a value like any other.
    if input.id.is_none() {
        input.columns.retain(|(column, entry)| {
            !key.contains(column) || entry.is_injected() || (is_new && (is_given || !column.is_auto_increment()))
        });
    }
    let is_only_in_id = is_new && is_given && key.iter().all(|column| input.value_of(column).is_none());
    input.columns.extend(key.first().zip(input.id.filter(|id| is_only_in_id || id.is_injected())));
}

/// Forms send an empty key for a new row, and some clients a zero.
fn given_key(input: &RowInput<'_>) -> Option<Vec<Value>> {
    let part = |column: &Column| {
        let is_injected = input.columns.iter().any(|(own, entry)| *own == column && entry.is_injected());
        let by_id = input.id.filter(|id| !is_injected && (id.is_injected() || !id.value().is_null()));
        let value = by_id.map_or_else(|| input.value_of(column), |id| Some(id.value().to_value()))?;
        let is_blank =
            value.is_null() || value.as_str() == Some("") || (column.is_auto_increment() && value.as_i64() == Some(0));
        (!is_blank).then_some(value)
    };
    input.model.key().iter().map(part).collect::<Option<Vec<_>>>().filter(|key| !key.is_empty())
}

async fn for_upsert(
    call: &Call,
    place: &Place<'_>,
    columns: &[Column],
    key: Option<&[Value]>,
    input: &RowInput<'_>,
    is_one_of_many: bool,
) -> Result<Option<Row>> {
    let value = |column: &Column| {
        let missing = || Error::bad_input(format!("An upsert needs a value for \"{}\".", column.name()));
        place.link.get(column).cloned().or_else(|| input.value_of(column)).ok_or_else(missing)
    };
    let values = columns.iter().map(value).collect::<Result<Vec<_>>>()?;
    let ways = [(columns, Some(&values[..]).filter(|it| !it.is_empty())), (input.model.key(), key)];
    for (columns, values) in ways {
        let Some(values) = values else { continue };
        let mut found = first(call, &place.visible, columns, values).await?;
        let conformed = Key::new(columns, values);
        if found.is_none()
            && call.db().reserve(input.model, conformed.as_deref().unwrap_or(values), is_one_of_many).await?
        {
            found = first(call, &place.visible, columns, values).await?;
        }
        match (found, place.parent) {
            (Some(row), _) => return Ok(Some(row)),
            (None, Some(relation)) if first(call, &Query::new(input.model), columns, values).await?.is_some() => {
                return Err(not_related(relation));
            }
            _ => {}
        }
    }
    // A parent has at most one such child, so that is the one.
    let is_only_child = place.parent.is_some_and(|relation| !relation.kind().is_to_many());
    Ok(if is_only_child { call.db().first(place.visible.clone().for_update().clone()).await? } else { None })
}

async fn first(call: &Call, among: &Query, columns: &[Column], values: &[Value]) -> Result<Option<Row>> {
    let Some(key) = Key::new(columns, values) else { return Ok(None) };
    let mut query = among.clone();
    query.filter(Filter::keys(columns, [key])).for_update();
    Ok(call.db().first(query).await?)
}
