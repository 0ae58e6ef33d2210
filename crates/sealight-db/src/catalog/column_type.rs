//! The types of columns, and how a value is brought into one.

use std::{fmt, sync::Arc};

use bigdecimal::ToPrimitive;
use uuid::Uuid;

use crate::{Text, Value, temporal};

/// What a column holds.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum ColumnType {
    /// A boolean, also MySQL's and SQLite's `tinyint(1)`.
    Bool,
    /// An integer.
    Int {
        /// The width.
        bits: u8,
        /// Whether it starts at zero.
        unsigned: bool,
    },
    /// A floating-point number of single precision.
    Float,
    /// A floating-point number of double precision.
    Double,
    /// An exact number.
    Decimal,
    /// Text.
    Text,
    /// One of the listed texts.
    Enum(Arc<[String]>),
    /// A UUID.
    Uuid {
        /// Whether it is written as 16 bytes.
        binary: bool,
    },
    /// A day.
    Date,
    /// A time of day.
    Time,
    /// A time of day with an offset, which is read as text.
    TimeTz,
    /// A date and time without a zone, taken to be in UTC.
    DateTime,
    /// An instant.
    DateTimeTz,
    /// A JSON document.
    Json,
    /// Binary data.
    Bytes,
    /// A PostgreSQL array.
    Array(Box<ColumnType>),
    /// A type that Sealight neither reads nor writes.
    #[default]
    Unknown,
}

impl ColumnType {
    pub(crate) const BIGINT: Self = Self::Int { bits: 64, unsigned: false };

    /// Whether it holds numbers.
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int { .. } | Self::Float | Self::Double | Self::Decimal)
    }

    /// Whether it holds days or instants.
    pub fn has_date(&self) -> bool {
        matches!(self, Self::Date | Self::DateTime | Self::DateTimeTz)
    }

    /// `value` as a column of this type holds it, or `None` if no such column can.
    pub fn conform(&self, value: &Value) -> Option<Value> {
        Some(match (self, value) {
            (_, Value::Null) => Value::Null,
            // It stays JSON until it is bound, so that an update can see that only the spacing differs.
            (Self::Json | Self::Text, Value::Json(_)) => value.clone(),
            (Self::Json | Self::Text, Value::List(_)) => Value::Json(value.to_json().into()),
            (Self::Json, Value::Text(text)) => {
                let document = serde_json::from_str::<serde_json::Value>(text).ok();
                let document = document.filter(|json| json.is_object() || json.is_array());
                Value::Json(document.unwrap_or_else(|| value.to_json()).into())
            }
            (Self::Json, _) => Value::Json(value.to_json().into()),
            (_, Value::Json(json)) if !json.is_object() => return self.conform(&value.clone().unwrap_json()),
            (Self::Bool, _) => value.as_bool()?.into(),
            (&Self::Int { bits, unsigned }, _) => conform_integer(value, bits, unsigned)?,
            (Self::Float, _) => Value::from(Some(value.as_f64()? as f32).filter(|single| single.is_finite())?),
            (Self::Double, _) => value.as_f64()?.into(),
            (Self::Decimal, _) => value.as_decimal()?.into(),
            (Self::Text, Value::Text(_)) => value.clone(),
            (Self::Text, Value::Bool(value)) => (if *value { "1" } else { "0" }).into(),
            (Self::Text, Value::Bytes(bytes)) => str::from_utf8(bytes).ok()?.into(),
            (Self::Text, _) => Text::of(value).into(),
            (Self::Enum(variants), _) => {
                let text = Text::of(value);
                variants.iter().any(|variant| *variant == *text).then_some(text)?.into()
            }
            (Self::Uuid { .. }, Value::Uuid(_)) | (Self::Time, Value::Time(_)) | (Self::Bytes, Value::Bytes(_)) => {
                value.clone()
            }
            (Self::Uuid { .. }, Value::Bytes(bytes)) => Uuid::from_slice(bytes).ok()?.into(),
            (Self::Uuid { .. }, _) => Uuid::try_parse(value.as_str()?).ok()?.into(),
            (Self::Date, _) => value.as_date_time()?.date().into(),
            (Self::Time, _) => {
                let time = value.as_str().and_then(temporal::parse_time);
                time.or_else(|| Some(value.as_date_time()?.time()))?.into()
            }
            (Self::TimeTz, _) => {
                let text = Text::of(value);
                temporal::parse_time(temporal::split_offset(&text).map_or(&text, |(time, _)| time))?;
                text.into()
            }
            (Self::DateTime | Self::DateTimeTz, _) => value.as_date_time()?.into(),
            (Self::Bytes, _) => Value::Bytes(value.as_str()?.as_bytes().into()),
            (Self::Array(item), Value::List(items)) => {
                let conform = |value: &Value| match value {
                    Value::List(_) if **item != Self::Json => self.conform(value),
                    _ => item.conform(value),
                };
                items.iter().map(conform).collect::<Option<_>>()?
            }
            (Self::Array(_) | Self::Unknown, _) => return None,
        })
    }

    #[inline(always)]
    pub(crate) fn is_read_as_it_is(&self, stored: &Value) -> bool {
        matches!(
            (self, stored),
            (_, Value::Null)
                | (Self::Int { .. }, Value::Int(_))
                | (Self::Text | Self::Enum(_), Value::Text(_))
                | (Self::Bool, Value::Bool(_))
                | (Self::Double, Value::Float(_))
                | (Self::DateTime | Self::DateTimeTz, Value::DateTime(_))
                | (Self::Unknown, _)
        )
    }

    /// Turns what a driver decoded into this type. A value that does not fit stays as it is, and so fails only
    /// the field that shows it.
    pub(crate) fn read(&self, stored: Value) -> Value {
        match (self, &stored) {
            _ if self.is_read_as_it_is(&stored) => stored,
            (Self::Bool, Value::Int(number)) if !matches!(number, 0 | 1) => stored,
            (Self::Json, Value::Text(text)) => serde_json::from_str(text).map_or(stored, Value::Json),
            (Self::Array(_), Value::Text(text)) => match serde_json::from_str::<serde_json::Value>(text) {
                Ok(items) => self.read(items.into()),
                Err(_) => stored,
            },
            (Self::Array(item), Value::List(items)) => {
                let ty = |value: &Value| if matches!(value, Value::List(_)) { self } else { item };
                items.iter().map(|value| ty(value).read(value.clone())).collect()
            }
            _ => self.conform(&stored).unwrap_or(stored),
        }
    }
}

fn conform_integer(value: &Value, bits: u8, unsigned: bool) -> Option<Value> {
    let number = match value {
        Value::Text(digits) => digits.parse::<i128>().ok()?,
        Value::Decimal(number) if number.is_integer() => number.to_i128()?,
        _ => value.as_i64()?.into(),
    };
    let range = if unsigned { 0..1 << bits } else { -(1 << (bits - 1))..1 << (bits - 1) };
    range.contains(&number).then(|| i64::try_from(number).map_or_else(|_| (number as u64).into(), Value::Int))
}

/// What a value must be to fit, as in "must be an integer".
impl fmt::Display for ColumnType {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Int { bits, unsigned: true } => return write!(f, "an unsigned {bits}-bit integer"),
            Self::Int { bits, .. } => return write!(f, "an integer of {bits} bits"),
            Self::Enum(variants) => return write!(f, "one of {}", variants.join(", ")),
            Self::Array(item) => return write!(f, "a list of which each item is {item}"),
            Self::Bool => "true or false",
            Self::Float | Self::Double | Self::Decimal => "a number",
            Self::Text => "text",
            Self::Uuid { .. } => "a UUID",
            Self::Date => "a date",
            Self::Time | Self::TimeTz => "a time of day",
            Self::DateTime | Self::DateTimeTz => "a date and time",
            Self::Json => "JSON",
            Self::Bytes => "binary data",
            Self::Unknown => "of a type that Sealight does not know",
        })
    }
}
