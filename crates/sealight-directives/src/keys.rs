//! Keys as clients send them.

use sealight_core::{Argument, Input};
use sealight_db::{Column, Key, Model, Value};

/// The values for `columns` that a scalar is, or that an object holds. `None` if no row can have them.
pub(crate) fn key_of(model: &Model, columns: &[Column], input: &Input) -> Option<Key> {
    let part = |column: &Column| match input {
        Input::Object(fields) => {
            let by_id = fields.iter().find(|field| columns.len() == 1 && field.name() == "id");
            Some(entry_for(model, column, fields.iter()).or(by_id)?.value().to_value().unwrap_json())
        }
        Input::Value(Value::Json(json)) if json.is_object() => Some(json.get(column.name())?.clone().into()),
        _ => (columns.len() == 1).then(|| input.to_value().unwrap_json()),
    };
    Key::new(columns, &columns.iter().map(part).collect::<Option<Vec<_>>>()?)
}

/// The entry that holds a column's value: one that is injected, or else the last.
pub(crate) fn entry_for<'a>(
    model: &Model,
    column: &Column,
    entries: impl Iterator<Item = &'a Argument>,
) -> Option<&'a Argument> {
    entries.filter(|entry| model.find_column(entry.name()) == Some(column)).max_by_key(|entry| entry.is_injected())
}

/// The key column for which an input's `id` stands, in a table that has no column of that name.
pub(crate) fn id_alias(model: &Model) -> Option<&Column> {
    match model.key() {
        [key] if model.find_column("id").is_none() => Some(key),
        _ => None,
    }
}
