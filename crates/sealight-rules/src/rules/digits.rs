//! Rules on how a number is written, and on what divides it.

use std::ops::RangeInclusive;

use bigdecimal::{BigDecimal, Zero};
use serde_json::Value;

use super::{Placeholders, Rule};
use crate::error::Fault;
use crate::parse::Parameters;
use crate::value::{number, text};

#[derive(Clone, Debug)]
pub(crate) enum Digits {
    Exactly(usize),
    Min(usize),
    Max(usize),
    Between(RangeInclusive<usize>),
    Decimal(RangeInclusive<usize>),
    /// Never of zero.
    MultipleOf(BigDecimal),
}

impl Digits {
    pub(crate) fn decimal(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        let places = match parameters.len() {
            1 => parameters.count().map(|exact| exact..=exact)?,
            _ => parameters.range(Parameters::count)?,
        };
        Ok(Rule::Digits(Self::Decimal(places)))
    }

    pub(crate) fn multiple_of(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        match parameters.number()? {
            step if step.is_zero() => Err(Fault::expected("a number other than zero", "0")),
            step => Ok(Rule::Digits(Self::MultipleOf(step))),
        }
    }

    pub(super) fn passes(&self, value: &Value) -> bool {
        match self {
            Self::Exactly(exact) => digits(value) == Some(*exact),
            Self::Min(min) => digits(value).is_some_and(|digits| digits >= *min),
            Self::Max(max) => digits(value).is_some_and(|digits| digits <= *max),
            Self::Between(range) => digits(value).is_some_and(|digits| range.contains(&digits)),
            Self::Decimal(range) => places(value).is_some_and(|places| range.contains(&places)),
            Self::MultipleOf(step) => number(value).is_some_and(|number| (number % step).is_zero()),
        }
    }

    pub(super) fn placeholders(&self) -> Placeholders {
        match self {
            Self::Exactly(exact) => vec![("digits", exact.to_string())],
            Self::Min(min) => vec![("min", min.to_string())],
            Self::Max(max) => vec![("max", max.to_string())],
            Self::Between(range) => vec![("min", range.start().to_string()), ("max", range.end().to_string())],
            Self::Decimal(range) if range.start() == range.end() => vec![("decimal", range.start().to_string())],
            Self::Decimal(range) => vec![("decimal", format!("{}-{}", range.start(), range.end()))],
            Self::MultipleOf(step) => vec![("value", step.to_plain_string())],
        }
    }
}

/// The length of a value that is nothing but digits.
fn digits(value: &Value) -> Option<usize> {
    text(value).filter(|text| text.bytes().all(|byte| byte.is_ascii_digit())).map(|text| text.len())
}

/// The decimal places of a number written without an exponent.
fn places(value: &Value) -> Option<usize> {
    number(value)?;
    let text = text(value).filter(|text| text.bytes().all(|byte| byte.is_ascii_digit() || b"+-.".contains(&byte)))?;
    Some(text.split_once('.').map_or(0, |(_, fraction)| fraction.len()))
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_rules;

    #[test]
    fn digits() {
        assert_rules(&[
            ("digits:4", r#"["0042", 2024]"#, r#"["123", "12a4", "1.25", -999, null]"#),
            ("digits_between:2,3", r#"["07", 123]"#, r#"["1", "1234", "1x"]"#),
            ("min_digits:2", "[10]", "[9, -9]"),
            ("max_digits:2", "[0, 99]", "[100]"),
            ("decimal:2", r#"["9.90", "-0.05", 1.25]"#, r#"["9.9", "9", "a.bc", "1.e2"]"#),
            ("decimal:0,2", "[4, 4.0, 19.99]", "[1.125]"),
            ("multiple_of:5", r#"[0, -5, "1e1000"]"#, r#"[7, "x", "1e-1000", "1e999999999"]"#),
            ("multiple_of:0.1", "[0.3, 0.7, 12]", "[0.25]"),
        ]);
    }
}
