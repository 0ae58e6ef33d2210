//! Reads JSON values as PHP would.

use std::borrow::Cow;

use bigdecimal::BigDecimal;
use serde_json::Value;

/// Bounds on what counts as a number, which keep exact arithmetic on a client's text cheap.
const MAX_NUMERAL_LENGTH: usize = 1000;
const MAX_EXPONENT: u16 = 1000;

/// Removes what PHP's `trim` does.
pub(crate) fn trim(text: &str) -> &str {
    text.trim_matches([' ', '\t', '\n', '\r', '\0', '\x0b'])
}

pub(crate) fn is_blank(value: &Value) -> bool {
    value.as_str().is_some_and(|text| trim(text).is_empty())
}

/// Whether the value satisfies `required`.
pub(crate) fn is_filled(value: Option<&Value>) -> bool {
    value.is_some_and(|value| !value.is_null() && !is_blank(value) && count(value) != Some(0))
}

/// The size of a list or an object, both of which are arrays to PHP.
pub(crate) fn count(value: &Value) -> Option<usize> {
    value.as_array().map(Vec::len).or_else(|| value.as_object().map(|fields| fields.len()))
}

/// The items of a list or the values of an object.
pub(crate) fn members(value: &Value) -> impl Iterator<Item = &Value> {
    let fields = value.as_object().into_iter().flat_map(|fields| fields.values());
    value.as_array().into_iter().flatten().chain(fields)
}

/// A string, or a number written out. A whole float has no fraction.
pub(crate) fn text(value: &Value) -> Option<Cow<'_, str>> {
    match value {
        Value::String(text) => Some(text.into()),
        Value::Number(number) if number.is_f64() => number.as_f64().map(|float| float.to_string().into()),
        Value::Number(number) => Some(number.to_string().into()),
        _ => None,
    }
}

/// PHP's cast to a string, which also covers booleans and null.
pub(crate) fn cast(value: &Value) -> Option<Cow<'_, str>> {
    match value {
        Value::Bool(true) => Some("1".into()),
        Value::Bool(false) | Value::Null => Some("".into()),
        _ => text(value),
    }
}

/// A number, or a string that reads as one.
pub(crate) fn number(value: &Value) -> Option<BigDecimal> {
    numeral(&text(value)?)
}

pub(crate) fn numeral(text: &str) -> Option<BigDecimal> {
    if text.len() > MAX_NUMERAL_LENGTH {
        return None;
    }
    let text = text.trim_ascii();
    let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let exponent = exponent.parse::<i16>().ok().filter(|exponent| exponent.unsigned_abs() <= MAX_EXPONENT)?;
    let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let digits = [whole, fraction].concat();
    if !digits.bytes().all(|byte| byte.is_ascii_digit()) {
        return None;
    }
    let magnitude = BigDecimal::new(digits.parse().ok()?, i64::try_from(fraction.len()).ok()? - i64::from(exponent));
    Some(if mantissa.starts_with('-') { -magnitude } else { magnitude })
}

/// A value reduced to what equality looks at, so that sets can replace pairwise comparison.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Identity {
    Number(BigDecimal),
    Text(String),
    Json(String),
}

impl Identity {
    /// Keeps `1` and `"1"` apart.
    pub(crate) fn strict(value: &Value) -> Self {
        match value {
            Value::String(text) => Self::Text(text.clone()),
            _ => number(value).map(Self::Number).unwrap_or_else(|| {
                let mut sorted = value.clone();
                sorted.sort_all_objects();
                Self::Json(sorted.to_string())
            }),
        }
    }

    /// PHP's `==`, under which `1`, `"1"` and `"1.0"` are equal.
    pub(crate) fn loose(value: &Value) -> Self {
        value.as_str().map_or_else(|| Self::strict(value), Self::of_text)
    }

    pub(crate) fn of_text(text: &str) -> Self {
        numeral(text).map_or_else(|| Self::Text(text.to_owned()), Self::Number)
    }
}

/// A value written in a rule. It has no type until it meets one.
#[derive(Clone, Debug)]
pub(crate) struct Literal {
    pub(crate) text: String,
    identities: Vec<Identity>,
}

impl Literal {
    pub(crate) fn new(text: &str) -> Self {
        let typed = match text {
            "true" | "false" => Some(Identity::Json(text.to_owned())),
            _ => text.eq_ignore_ascii_case("null").then(|| Identity::strict(&Value::Null)),
        };
        Self { text: text.to_owned(), identities: typed.into_iter().chain([Identity::of_text(text)]).collect() }
    }

    pub(crate) fn matches(&self, value: &Identity) -> bool {
        self.identities.contains(value)
    }

    pub(crate) fn join(literals: &[Self]) -> String {
        literals.iter().map(|literal| literal.text.as_str()).collect::<Vec<_>>().join(", ")
    }
}
