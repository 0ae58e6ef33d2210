//! Fields that only show a part of their parent.

use sealight_db::{Column, Value, naming};
use serde_json::Value as Json;

use crate::{Data, Error};

pub(crate) enum Access {
    /// A column as it is.
    Column(Column),
    /// A position in a record.
    Part(usize),
    /// A place in the JSON that a column holds, or that the parent is. Each step has its two spellings.
    Json(Option<Column>, Vec<[String; 2]>),
}

impl Access {
    pub(crate) fn json<'p>(column: Option<&Column>, path: impl Iterator<Item = &'p str>) -> Self {
        Self::Json(column.cloned(), path.map(|key| [key.to_owned(), naming::snake(key)]).collect())
    }

    pub(crate) fn read(&self, parent: &Data) -> Data {
        let cell = |column| parent.as_row().and_then(|row| row.get(column));
        let found = match (self, parent) {
            (Self::Column(column), _) => cell(column).cloned().map(Data::Value),
            (Self::Part(at), Data::Record(parts)) => parts.get(*at).cloned(),
            (Self::Json(Some(column), path), _) => cell(column).map(|value| descend(value, path).into()),
            (Self::Json(None, path), Data::Value(value)) => Some(descend(value, path).into()),
            _ => None,
        };
        found.unwrap_or_else(|| Data::Error(Self::unread()))
    }

    pub(crate) fn unread() -> Error {
        Error::internal("the parent was resolved without the column or part that this field shows")
    }
}

/// Text that is not JSON stays text.
fn descend(value: &Value, path: &[[String; 2]]) -> Value {
    let parsed = if let Value::Text(text) = value { serde_json::from_str::<Json>(text).ok() } else { None };
    let json = match (value, &parsed) {
        (_, Some(json)) => json,
        (Value::Json(json), _) => json,
        _ => return if path.is_empty() { value.clone() } else { Value::Null },
    };
    let found = path.iter().try_fold(json, |json, [key, snake]| match json {
        Json::Array(items) => items.get(key.parse::<usize>().ok()?),
        _ => json.get(key).or_else(|| json.get(snake)),
    });
    found.cloned().map_or(Value::Null, Value::from)
}
