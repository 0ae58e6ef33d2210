//! The scalars that Lighthouse schemas commonly use.

use sealight_core::{Error, Result, Scalar};
use sealight_db::{Text, Value, temporal};

pub(super) enum Temporal {
    Date,
    DateTime,
    WithOffset,
    Utc,
}

impl Scalar for Temporal {
    fn parse(&self, sent: Value) -> Result<Value> {
        let text = sent.as_str().unwrap_or_default();
        let time = text.get(11..).unwrap_or_default();
        let (parsed, example) = match self {
            Self::Date => (temporal::parse_date(text).map(Value::from), "2024-05-23"),
            Self::DateTime => {
                let is_plain = text.as_bytes().get(10) == Some(&b' ') && time.len() == 8 && !time.contains(['+', '-']);
                (temporal::parse_date_time(text).filter(|_| is_plain).map(Value::from), "2024-05-23 13:43:32")
            }
            Self::WithOffset | Self::Utc => {
                let has_zone = text.as_bytes().get(10) == Some(&b'T') && temporal::split_offset(time).is_some();
                let example =
                    if let Self::Utc = self { "2024-05-23T13:43:32.000000Z" } else { "2024-05-23T13:43:32+02:00" };
                (temporal::parse_date_time(text).filter(|_| has_zone).map(Value::from), example)
            }
        };
        parsed.ok_or_else(|| Error::bad_input(format!("expected a real date in the form \"{example}\".")))
    }

    fn serialize(&self, value: &Value) -> Result<Value> {
        let instant =
            value.as_date_time().ok_or_else(|| Error::new("The value is no date.").with_code("BAD_RESULT"))?;
        let seconds = |separator| temporal::format_to_seconds(instant, separator);
        Ok(Value::Text(match self {
            Self::Date => Text::of(instant.date()),
            Self::DateTime => seconds(b' '),
            Self::WithOffset => Text::of(format_args!("{}+00:00", seconds(b'T'))),
            Self::Utc => {
                Text::of(format_args!("{}.{:06}Z", seconds(b'T'), instant.and_utc().timestamp_subsec_micros()))
            }
        }))
    }
}

/// JSON, encoded as a string.
pub(super) struct Json;

impl Scalar for Json {
    fn parse(&self, sent: Value) -> Result<Value> {
        let json = sent.as_str().and_then(|text| serde_json::from_str(text).ok());
        json.map(as_json).ok_or_else(|| Error::bad_input("expected a string that holds JSON."))
    }

    fn serialize(&self, value: &Value) -> Result<Value> {
        Ok(value.to_json().to_string().into())
    }

    fn holds_json(&self) -> bool {
        true
    }
}

/// Any value, as itself.
pub(super) struct Mixed;

impl Scalar for Mixed {
    fn parse(&self, sent: Value) -> Result<Value> {
        Ok(as_json(sent.to_json()))
    }

    fn serialize(&self, value: &Value) -> Result<Value> {
        Ok(value.clone())
    }

    fn holds_json(&self) -> bool {
        true
    }
}

/// Even a string stays JSON, so that a text column gets its quotes too.
fn as_json(json: serde_json::Value) -> Value {
    if json.is_null() { Value::Null } else { Value::Json(json.into()) }
}
