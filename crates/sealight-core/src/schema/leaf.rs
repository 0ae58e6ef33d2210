//! Scalars and enums: [input and result coercion](https://spec.graphql.org/September2025/#sec-Scalars).

use std::sync::Arc;

use async_graphql_value::ConstValue;
use indexmap::IndexMap;
use sealight_db::{Text, Value};

use crate::{Error, Result, error::contained};

/// A custom scalar. Neither method sees null.
pub trait Scalar: Send + Sync + 'static {
    /// Turns what a client sent into the value that arguments hold. The error's message goes to the client.
    fn parse(&self, sent: Value) -> Result<Value>;

    /// Turns a stored or resolved value into what the client gets.
    fn serialize(&self, value: &Value) -> Result<Value>;

    /// Whether a text column of this type holds JSON.
    fn holds_json(&self) -> bool {
        false
    }
}

pub(crate) enum Leaf {
    Int,
    Float,
    String,
    Boolean,
    Id,
    /// The stored value of each name.
    Enum(String, IndexMap<String, Value>),
    Custom(Arc<dyn Scalar>),
}

impl Leaf {
    pub(crate) const STANDARD: [(&str, Self); 5] = [
        ("Int", Self::Int),
        ("Float", Self::Float),
        ("String", Self::String),
        ("Boolean", Self::Boolean),
        ("ID", Self::Id),
    ];

    /// Fails with the reason, as the end of a sentence.
    pub(crate) fn parse(&self, sent: &ConstValue) -> Result<Value, String> {
        let parsed = match (self, sent) {
            (Self::Int, ConstValue::Number(number)) => {
                number.as_f64().filter(|it| f64::from(*it as i32) == *it).map(|it| Value::from(it as i32))
            }
            (Self::Float, ConstValue::Number(number)) => number.as_f64().map(Value::from),
            (Self::String | Self::Id, ConstValue::String(text)) => Some(text.as_str().into()),
            (Self::Id, ConstValue::Number(number)) if !number.is_f64() => Some(Text::of(number).into()),
            (Self::Boolean, ConstValue::Boolean(value)) => Some((*value).into()),
            (Self::Enum(_, values), ConstValue::Enum(name)) => values.get(name.as_str()).cloned(),
            (Self::Enum(_, values), ConstValue::String(name)) => values.get(name).cloned(),
            (Self::Custom(scalar), _) => {
                let json = sent.clone().into_json().map_err(|error| error.to_string())?;
                return contained(|| scalar.parse(json.into())).map_err(|it| it.for_client(false).message().to_owned());
            }
            _ => None,
        };
        parsed.ok_or_else(|| format!("expected {}.", self.description()))
    }

    /// Appends the value as JSON if it needs no conversion, and says whether it did.
    #[inline]
    pub(crate) fn write_as_it_is(&self, value: &Value, out: &mut Vec<u8>) -> bool {
        match (self, value) {
            (Self::String | Self::Id, Value::Text(text)) => write_text(text, out),
            (Self::String | Self::Id, Value::Int(number)) => write_quoted(itoa::Buffer::new().format(*number), out),
            (Self::Int, &Value::Int(number)) if let Ok(number) = i32::try_from(number) => {
                out.extend_from_slice(itoa::Buffer::new().format(number).as_bytes())
            }
            (Self::Float, Value::Float(number)) if number.is_finite() => _ = write_json(number, out),
            (Self::Boolean, Value::Bool(value)) => _ = write_json(value, out),
            _ => return false,
        }
        true
    }

    /// Appends the value, which is not null, as JSON.
    pub(crate) fn write(&self, value: &Value, out: &mut Vec<u8>) -> Result<()> {
        if self.write_as_it_is(value, out) {
            return Ok(());
        }
        let written = match (self, value) {
            (Self::Custom(scalar), _) => match contained(|| scalar.serialize(value))? {
                Value::Text(text) => {
                    write_text(&text, out);
                    Some(())
                }
                Value::Json(json) => write_json(&json, out),
                other => write_json(&other.to_json(), out),
            },
            (_, Value::Json(json)) if !json.is_object() => return self.write(&value.clone().unwrap_json(), out),
            (Self::Int, _) => value.as_i64().and_then(|number| write_json(&i32::try_from(number).ok()?, out)),
            (Self::Float, _) => value.as_f64().and_then(|number| write_json(&number, out)),
            (Self::Boolean, _) => {
                value.as_bool().or_else(|| Some(value.as_f64()? != 0.0)).and_then(|it| write_json(&it, out))
            }
            (Self::Id, Value::Bool(_) | Value::Json(_) | Value::List(_)) => None,
            (Self::String | Self::Id, Value::Bytes(bytes)) => {
                str::from_utf8(bytes).ok().and_then(|it| write_json(it, out))
            }
            (Self::String | Self::Id, _) => write_json(Text::of(value).as_str(), out),
            (Self::Enum(_, values), _) => enum_name(values, value).map(|name| write_quoted(name, out)),
        };
        // The value itself may be private, so it stays out of the message.
        written.ok_or_else(|| Error::new(format!("The value is not {}.", self.description())).with_code("BAD_RESULT"))
    }

    fn description(&self) -> String {
        match self {
            Self::Int => "an Int, a whole number that fits in 32 bits".into(),
            Self::Float => "a Float, a finite number".into(),
            Self::String => "a String".into(),
            Self::Boolean => "a Boolean".into(),
            Self::Id => "an ID, a string or a whole number".into(),
            Self::Enum(name, _) => format!("a value of the enum \"{name}\""),
            Self::Custom(_) => "a value of its scalar".into(),
        }
    }
}

/// A database may keep `true` as `1`, and `1` as `"1"`.
fn enum_name<'v>(values: &'v IndexMap<String, Value>, stored: &Value) -> Option<&'v str> {
    let resembles = |value: &Value| match (value, stored) {
        (Value::Text(_), Value::Text(_)) => false,
        (Value::Text(text), _) => *text == Text::of(stored),
        _ => value.as_f64().is_some_and(|number| Some(number) == stored.as_f64()),
    };
    let exact = values.iter().find(|(_, value)| *value == stored);
    Some(exact.or_else(|| values.iter().find(|(_, value)| resembles(value)))?.0)
}

fn write_json(value: &(impl serde::Serialize + ?Sized), out: &mut Vec<u8>) -> Option<()> {
    serde_json::to_writer(out, value).ok()
}

#[inline]
fn write_text(text: &str, out: &mut Vec<u8>) {
    // Without an early exit, the compiler looks at many bytes at once.
    match text.bytes().fold(false, |found, byte| found | (byte < b' ') | (byte == b'"') | (byte == b'\\')) {
        true => _ = write_json(text, out),
        false => write_quoted(text, out),
    }
}

/// For text that needs no escapes.
#[inline]
pub(crate) fn write_quoted(text: &str, out: &mut Vec<u8>) {
    out.push(b'"');
    out.extend_from_slice(text.as_bytes());
    out.push(b'"');
}
