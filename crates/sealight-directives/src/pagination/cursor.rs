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

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use super::*;

    fn any_value(random: &mut Rng) -> Value {
        let text: String = (0..random.usize(..6)).map(|_| random.char(..)).collect();
        match random.u8(..7) {
            0 => Value::Null,
            1 => random.bool().into(),
            2 => random.i64(..).into(),
            3 => Some(f64::from_bits(random.u64(..))).filter(|it| !it.is_nan()).unwrap_or(f64::INFINITY).into(),
            4 => Value::Bytes(text.into_bytes().into()),
            5 => Value::Json(json!({ "bytes": text }).into()),
            _ => text.into(),
        }
    }

    #[test]
    fn any_cursor_reads_back_and_a_cut_one_is_refused() {
        let random = &mut Rng::with_seed(1);
        for _ in 0..2000 {
            let place = random.u32(..).into();
            assert_eq!(position(&of_position(place).to_string()), place);

            let values: Vec<_> = (0..random.usize(..4)).map(|_| any_value(random)).collect();
            let cursor = of_sort_values(&values).to_string();
            assert_eq!(sort_values(&cursor), Some(values));
            assert_eq!(sort_values(&cursor[..random.usize(..cursor.len())]), None, "{cursor}");
        }
    }
}
