//! Values to and from JSON.

use bigdecimal::ToPrimitive;
use serde_json::Value as Json;

use super::Value;

impl Value {
    /// The value as JSON. What JSON has no type for becomes text, so that no digit is lost.
    pub fn to_json(&self) -> Json {
        match self {
            Self::Null => Json::Null,
            Self::Bool(value) => (*value).into(),
            Self::Int(value) => (*value).into(),
            Self::Float(value) => (*value).into(),
            // An unsigned integer is a decimal only because `Int` has no room for it.
            Self::Decimal(number)
                if number.fractional_digit_count() == 0
                    && let Some(unsigned) = number.to_u64().filter(|it| i64::try_from(*it).is_err()) =>
            {
                unsigned.into()
            }
            Self::Json(json) => (**json).clone(),
            Self::List(items) => items.iter().map(Self::to_json).collect(),
            _ => self.to_string().into(),
        }
    }

    /// A JSON scalar or array as the plain value that it stands for. Any other value stays as it is.
    pub fn unwrap_json(self) -> Self {
        match self {
            Self::Json(json) if !json.is_object() => (*json).into(),
            other => other,
        }
    }
}

/// Scalars and arrays become plain values; an object stays JSON.
impl From<Json> for Value {
    fn from(json: Json) -> Self {
        match json {
            Json::Null => Self::Null,
            Json::Bool(value) => value.into(),
            Json::Number(number) => match (number.as_i64(), number.as_u64()) {
                (Some(signed), _) => signed.into(),
                (_, Some(unsigned)) => unsigned.into(),
                _ => number.as_f64().into(),
            },
            Json::String(text) => text.into(),
            Json::Array(items) => items.into_iter().map(Self::from).collect(),
            Json::Object(_) => Self::Json(Box::new(json)),
        }
    }
}
