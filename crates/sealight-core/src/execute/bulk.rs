//! Roughly the memory that resolved values hold until the response is written.

use sealight_db::Value;
use serde_json::Value as Json;

use crate::Data;

/// What any value takes besides its text.
const SLOT: usize = 8;

/// One parent's value of a field, without its rows, which parents may share.
pub(super) fn of_leaves(data: &Data) -> usize {
    match data {
        Data::Value(value) => SLOT + of_value(value),
        // Only a list of leaves is walked: one of objects may be shared, and is counted when it is sorted.
        Data::List(items) if matches!(items.first(), Some(Data::Value(_))) => items.iter().map(of_leaves).sum(),
        _ => SLOT,
    }
}

/// The text, bytes and JSON in a row. Its other cells are bounded by the limit on objects.
pub(super) fn of_row(object: &Data) -> usize {
    let Data::Row(row) = object else { return 0 };
    row.model().columns().iter().filter_map(|column| row.get(column)).map(of_value).sum()
}

fn of_value(value: &Value) -> usize {
    match value {
        Value::Text(text) => text.len(),
        Value::Bytes(bytes) => bytes.len(),
        Value::Json(json) => of_json(json),
        Value::List(items) => items.iter().map(|item| SLOT + of_value(item)).sum(),
        _ => 0,
    }
}

fn of_json(json: &Json) -> usize {
    match json {
        Json::String(text) => text.len(),
        Json::Array(items) => items.iter().map(|item| SLOT + of_json(item)).sum(),
        Json::Object(fields) => fields.iter().map(|(key, field)| SLOT + key.len() + of_json(field)).sum(),
        _ => 0,
    }
}
