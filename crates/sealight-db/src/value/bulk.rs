//! Roughly the memory that a value holds.

use serde_json::Value as Json;

use super::Value;

/// What any item takes besides its text.
const SLOT: usize = 8;

impl Value {
    /// Roughly the bytes of its text, binary data and JSON.
    #[inline]
    #[doc(hidden)]
    pub fn bulk(&self) -> usize {
        match self {
            Self::Text(text) => text.len(),
            Self::Bytes(bytes) => bytes.len(),
            Self::Json(json) => of_json(json),
            Self::List(items) => of_list(items),
            _ => 0,
        }
    }
}

fn of_list(items: &[Value]) -> usize {
    items.iter().map(|item| SLOT + item.bulk()).sum()
}

fn of_json(json: &Json) -> usize {
    match json {
        Json::String(text) => text.len(),
        Json::Array(items) => items.iter().map(|item| SLOT + of_json(item)).sum(),
        Json::Object(fields) => fields.iter().map(|(key, field)| SLOT + key.len() + of_json(field)).sum(),
        _ => 0,
    }
}
