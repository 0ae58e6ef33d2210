//! The one kind of value that columns, arguments and results share.

mod bulk;
mod json;
mod key;
pub mod temporal;
mod text;

use std::fmt;

use bigdecimal::{BigDecimal, ToPrimitive};
use chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use uuid::Uuid;

pub use self::{key::Key, text::Text};

/// A stored value, an argument or the result of a leaf field.
#[derive(Clone, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Value {
    /// SQL's and GraphQL's null.
    #[default]
    Null,
    /// A boolean.
    Bool(bool),
    /// An integer. One beyond 64 signed bits is a `Decimal`.
    Int(i64),
    /// A floating-point number.
    Float(f64),
    /// An exact number.
    Decimal(Box<BigDecimal>),
    /// Text.
    Text(Text),
    /// A UUID.
    Uuid(Uuid),
    /// A day.
    Date(NaiveDate),
    /// A time of day.
    Time(NaiveTime),
    /// An instant, in UTC.
    DateTime(NaiveDateTime),
    /// Binary data.
    Bytes(Box<[u8]>),
    /// A JSON document.
    Json(Box<serde_json::Value>),
    /// A list, or a PostgreSQL array.
    List(Box<[Value]>),
}

impl Value {
    /// Whether this is null.
    pub fn is_null(&self) -> bool {
        matches!(self, Self::Null)
    }

    /// The text, if this is text.
    pub fn as_str(&self) -> Option<&str> {
        match self {
            Self::Text(text) => Some(text),
            Self::Json(json) => json.as_str(),
            _ => None,
        }
    }

    /// The boolean, also from the `0` and `1` in which databases keep one.
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Self::Bool(value) => Some(*value),
            Self::Int(0) => Some(false),
            Self::Int(1) => Some(true),
            Self::Text(text) => match text.as_str() {
                "0" | "false" => Some(false),
                "1" | "true" => Some(true),
                _ => None,
            },
            _ => None,
        }
    }

    /// The integer that this value is exactly, be it a number, a boolean or digits.
    pub fn as_i64(&self) -> Option<i64> {
        match self {
            Self::Int(value) => Some(*value),
            Self::Bool(value) => Some(i64::from(*value)),
            Self::Text(text) => text.parse().ok(),
            _ => self.as_decimal().filter(BigDecimal::is_integer)?.to_i64(),
        }
    }

    /// The nearest finite floating-point number.
    pub fn as_f64(&self) -> Option<f64> {
        let number = match self {
            Self::Float(value) => *value,
            Self::Int(value) => *value as f64,
            Self::Bool(value) => f64::from(*value),
            // Parsing the digits rounds correctly, which `to_f64` does not promise.
            Self::Decimal(value) => value.to_string().parse().ok()?,
            Self::Text(text) => text.parse().ok()?,
            _ => return None,
        };
        number.is_finite().then_some(number)
    }

    /// The exact number. A float counts as the shortest digits that identify it.
    pub fn as_decimal(&self) -> Option<BigDecimal> {
        match self {
            Self::Decimal(value) => Some((**value).clone()),
            Self::Int(value) => Some((*value).into()),
            Self::Float(value) => parse_decimal(&value.to_string()),
            Self::Text(text) => parse_decimal(text),
            _ => None,
        }
    }

    /// The instant, from a date, a date and time, or their usual spellings.
    pub fn as_date_time(&self) -> Option<NaiveDateTime> {
        match self {
            Self::DateTime(value) => Some(*value),
            Self::Date(day) => Some(day.and_time(NaiveTime::MIN)),
            _ => temporal::parse_date_time(self.as_str()?),
        }
    }

    /// Whether this is an integer, float or decimal.
    pub fn is_number(&self) -> bool {
        matches!(self, Self::Int(_) | Self::Float(_) | Self::Decimal(_))
    }
}

/// Digits and exponent are bounded, because `1e999999999` would fill the memory as soon as it is compared.
fn parse_decimal(text: &str) -> Option<BigDecimal> {
    const MOST_DIGITS: usize = 2000;
    let is_plain = text.len() <= MOST_DIGITS && !text.contains('_');
    let number: BigDecimal = is_plain.then(|| text.parse().ok())??;
    (number.fractional_digit_count().unsigned_abs() <= MOST_DIGITS as u64).then_some(number)
}

/// The value as a text column would hold it. Null is empty.
impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Null => Ok(()),
            Self::Bool(value) => value.fmt(f),
            Self::Int(value) => value.fmt(f),
            Self::Float(value) => value.fmt(f),
            Self::Decimal(value) => value.write_plain_string(f),
            Self::Text(text) => f.write_str(text),
            Self::Uuid(value) => value.fmt(f),
            Self::Date(value) => value.fmt(f),
            Self::Time(value) => value.fmt(f),
            Self::DateTime(value) => value.fmt(f),
            Self::Bytes(bytes) => f.write_str(&String::from_utf8_lossy(bytes)),
            Self::Json(json) => json.fmt(f),
            Self::List(_) => self.to_json().fmt(f),
        }
    }
}

macro_rules! value_from {
    ($($source:ty => $variant:ident),* $(,)?) => {$(
        impl From<$source> for Value {
            fn from(value: $source) -> Self {
                Self::$variant(value.into())
            }
        }
    )*};
}

value_from! {
    bool => Bool, i8 => Int, i16 => Int, i32 => Int, i64 => Int, u8 => Int, u16 => Int, u32 => Int, f64 => Float,
    BigDecimal => Decimal, &str => Text, String => Text, Text => Text, Uuid => Uuid, NaiveDate => Date,
    NaiveTime => Time, NaiveDateTime => DateTime,
}

impl From<&Value> for Value {
    fn from(value: &Value) -> Self {
        value.clone()
    }
}

impl From<u64> for Value {
    fn from(value: u64) -> Self {
        i64::try_from(value).map_or_else(|_| BigDecimal::from(value).into(), Self::Int)
    }
}

impl From<usize> for Value {
    fn from(value: usize) -> Self {
        (value as u64).into()
    }
}

impl From<f32> for Value {
    /// Goes through the digits, so that `0.1` stays `0.1`.
    fn from(value: f32) -> Self {
        Self::Float(value.to_string().parse().unwrap_or(value.into()))
    }
}

impl<Zone: chrono::TimeZone> From<chrono::DateTime<Zone>> for Value {
    fn from(value: chrono::DateTime<Zone>) -> Self {
        Self::DateTime(value.naive_utc())
    }
}

impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Null, Into::into)
    }
}

impl FromIterator<Value> for Value {
    fn from_iter<Items: IntoIterator<Item = Value>>(items: Items) -> Self {
        Self::List(items.into_iter().collect())
    }
}
