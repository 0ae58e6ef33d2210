//! The two formats of cursors. Clients store them, so neither may change.

use base64::{
    Engine,
    engine::general_purpose::{STANDARD, URL_SAFE_NO_PAD},
};
use sealight_db::Value;
use serde_json::{Value as Json, json};

/// Lighthouse's cursor: the position of the item, from 1, in Base64.
pub(super) fn of_position(position: u64) -> Value {
    STANDARD.encode(position.to_string()).into()
}

/// As in Lighthouse, anything that is no position means the start.
pub(super) fn position(cursor: &str) -> u64 {
    let digits = STANDARD.decode(cursor).ok().and_then(|bytes| String::from_utf8(bytes).ok());
    digits.and_then(|digits| digits.parse::<u32>().ok()).unwrap_or(0).into()
}

/// A keyset cursor: the JSON array of the row's sort values, in URL-safe Base64.
pub(super) fn of_sort_values(values: &[Value]) -> Value {
    let encode = |value: &Value| match value {
        Value::Bytes(bytes) => json!({ "bytes": STANDARD.encode(bytes) }),
        Value::Json(json) => json!({ "json": json }),
        Value::Float(number) if !number.is_finite() => json!({ "float": number.to_string() }),
        other => other.to_json(),
    };
    URL_SAFE_NO_PAD.encode(Json::from_iter(values.iter().map(encode)).to_string()).into()
}

pub(super) fn sort_values(cursor: &str) -> Option<Vec<Value>> {
    let decode = |json: Json| match (json.get("bytes"), json.get("json"), json.get("float")) {
        (Some(bytes), ..) => Some(Value::Bytes(STANDARD.decode(bytes.as_str()?).ok()?.into())),
        (_, Some(json), _) => Some(Value::Json(json.clone().into())),
        (.., Some(number)) => number.as_str()?.parse().ok().map(Value::Float),
        _ => (!json.is_object()).then(|| json.into()),
    };
    serde_json::from_slice::<Vec<Json>>(&URL_SAFE_NO_PAD.decode(cursor).ok()?).ok()?.into_iter().map(decode).collect()
}
