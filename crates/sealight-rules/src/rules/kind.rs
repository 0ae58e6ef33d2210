//! Rules on the type of a value.

use serde_json::Value;

use crate::value::{cast, number, text, trim};

/// Without `strict`, a string that reads as the type passes too.
#[derive(Clone, Debug)]
pub(crate) enum Kind {
    /// A list or an object. If any keys are `allowed`, it has no others.
    Array {
        allowed: Vec<String>,
    },
    Boolean {
        strict: bool,
    },
    Integer {
        strict: bool,
    },
    List,
    Numeric {
        strict: bool,
    },
    String,
}

impl Kind {
    pub(super) fn passes(&self, value: &Value) -> bool {
        match self {
            Self::Array { allowed } => match value {
                Value::Array(_) | Value::Object(_) if allowed.is_empty() => true,
                Value::Array(items) => (0..items.len()).all(|index| allowed.contains(&index.to_string())),
                Value::Object(fields) => fields.keys().all(|key| allowed.contains(key)),
                _ => false,
            },
            Self::Boolean { strict: true } => value.is_boolean(),
            Self::Boolean { strict: false } => value.is_boolean() || matches!(text(value).as_deref(), Some("0" | "1")),
            Self::Integer { strict: true } => value.is_i64(),
            Self::Integer { strict: false } => cast(value).is_some_and(|text| is_integer(trim(&text))),
            Self::List => value.is_array(),
            Self::Numeric { strict: true } => value.is_number(),
            Self::Numeric { strict: false } => number(value).is_some(),
            Self::String => value.is_string(),
        }
    }
}

/// Fits 64 bits and has no leading zero.
fn is_integer(text: &str) -> bool {
    let digits = text.trim_start_matches(['+', '-']);
    text.parse::<i64>().is_ok() && (digits == "0" || !digits.starts_with('0'))
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_rules;

    #[test]
    fn types() {
        assert_rules(&[
            ("array", "[[], [1], {}]", r#"[null, "[]", 1]"#),
            ("array:a,b", r#"[{}, {"a": 1}]"#, r#"[{"a": 1, "c": 1}, [1]]"#),
            ("list", "[[], [1]]", r#"[{"a": 1}, null]"#),
            ("boolean", r#"[true, false, 0, 1, "0", "1"]"#, r#"["true", "yes", 2, null]"#),
            ("boolean:strict", "[true, false]", r#"[1, "0"]"#),
            ("integer", r#"[-3, 3.0, "0", "+12", " 7 "]"#, r#"[3.5, "1.0", "07", "12a", "9223372036854775808", null]"#),
            ("integer:strict", "[3]", r#"["3", 3.5]"#),
            (
                "numeric",
                r#"[1.5, "-0.5", "1e3", ".5", "5.", " 1 "]"#,
                r#"["1,5", "NaN", ".", "1e", "--1", "1_0", true]"#,
            ),
            ("numeric", r#"["1e1000", 1e308, 5e-324]"#, r#"["1e999999999", "1e-1001"]"#),
            ("numeric:strict", "[1, 1.5]", r#"["1"]"#),
            ("string", r#"["x"]"#, "[1, null, []]"),
        ]);
    }
}
