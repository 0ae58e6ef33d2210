//! Values as GraphQL literals.

use std::fmt;

use crate::ConstValue;

/// Writes a text as a GraphQL string literal, quotes included.
///
/// ```
/// assert_eq!(sealight_sdl::quote("App\\\"User\"\n"), r#""App\\\"User\"\n""#);
/// ```
pub fn quote(text: &str) -> String {
    let mut literal = String::from('"');
    for character in text.chars() {
        match character {
            '"' | '\\' => literal.extend(['\\', character]),
            '\n' => literal += r"\n",
            '\r' => literal += r"\r",
            '\t' => literal += r"\t",
            control if control.is_control() => literal += &format!(r"\u{:04X}", control as u32),
            other => literal.push(other),
        }
    }
    literal + "\""
}

/// Displays a value so that it parses back the same, control characters included.
pub(crate) struct Literal<'a>(pub(crate) &'a ConstValue);

impl fmt::Display for Literal<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0 {
            ConstValue::String(text) => f.write_str(&quote(text)),
            ConstValue::List(items) => {
                let items: Vec<_> = items.iter().map(|item| Literal(item).to_string()).collect();
                write!(f, "[{}]", items.join(", "))
            }
            ConstValue::Object(fields) if !fields.is_empty() => {
                let fields: Vec<_> = fields.iter().map(|(key, value)| format!("{key}: {}", Literal(value))).collect();
                write!(f, "{{ {} }}", fields.join(", "))
            }
            other => other.fmt(f),
        }
    }
}
