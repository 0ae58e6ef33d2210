//! Rules on a number's value, a string's length or a list's count.

use std::ops::RangeInclusive;

use bigdecimal::BigDecimal;
use serde_json::Value;

use super::Placeholders;
use crate::value::{cast, count, number};

#[derive(Clone, Debug)]
pub(crate) enum Size {
    Min(BigDecimal),
    Max(BigDecimal),
    Exactly(BigDecimal),
    Between(RangeInclusive<BigDecimal>),
}

/// What a size is a size of.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Unit {
    Numeric,
    String,
    Array,
}

impl Unit {
    pub(super) fn of(value: &Value) -> Self {
        match value {
            Value::Number(_) => Self::Numeric,
            Value::Array(_) | Value::Object(_) => Self::Array,
            _ => Self::String,
        }
    }

    /// The end of a message key such as `min.string`.
    pub(crate) fn key(self) -> &'static str {
        match self {
            Self::Numeric => "numeric",
            Self::String => "string",
            Self::Array => "array",
        }
    }
}

impl Size {
    pub(super) fn passes(&self, value: &Value, declared_numeric: bool) -> bool {
        let by_value = (declared_numeric || value.is_number()).then(|| number(value)).flatten();
        let size = by_value.unwrap_or_else(|| length(value));
        match self {
            Self::Min(min) => size >= *min,
            Self::Max(max) => size <= *max,
            Self::Exactly(exact) => size == *exact,
            Self::Between(range) => range.contains(&size),
        }
    }

    pub(super) fn placeholders(&self) -> Placeholders {
        match self {
            Self::Min(min) => vec![("min", min.to_plain_string())],
            Self::Max(max) => vec![("max", max.to_plain_string())],
            Self::Exactly(exact) => vec![("size", exact.to_plain_string())],
            Self::Between(range) => {
                vec![("min", range.start().to_plain_string()), ("max", range.end().to_plain_string())]
            }
        }
    }
}

/// The number of items or of characters.
pub(super) fn length(value: &Value) -> BigDecimal {
    let length = count(value).or_else(|| cast(value).map(|text| text.chars().count())).unwrap_or_default();
    BigDecimal::from(length as u64)
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_rules;

    #[test]
    fn sizes() {
        assert_rules(&[
            ("min:3", r#"["灯台守", "001", 3, [1, 2, 3]]"#, r#"["灯台", "99", 2.9, -100, [1], null]"#),
            ("max:3", r#"["🌊🌊🌊", "999", 3, [], null]"#, r#"["abcd", 4, [1, 2, 3, 4]]"#),
            ("size:2", r#"["éé", 2.0, {"a": 1, "b": 2}]"#, r#"["2", 10]"#),
            ("between:-5,0.5", "[-5, 0.5]", "[-6, 0.51]"),
            ("min:9.99 | numeric", r#"["9.99", "1e2"]"#, r#"["9.98999999999999999999"]"#),
            ("integer | max:9007199254740992", r#"["9007199254740992"]"#, r#"["9007199254740993"]"#),
            ("decimal:1 | max:20", r#"["19.5"]"#, r#"["20.5"]"#),
        ]);
    }
}
