//! Rules that compare a value with a sibling or a constant.

use std::cmp::Ordering;
use std::mem::{Discriminant, discriminant};
use std::slice;

use bigdecimal::BigDecimal;
use serde_json::Value;

use super::size::length;
use super::{Namer, Placeholders, Rule, Test, on_value};
use crate::error::Fault;
use crate::parse::Parameters;
use crate::path::Place;
use crate::reference::Reference;
use crate::value::{number, numeral};

#[derive(Clone, Debug)]
pub(crate) enum Comparison {
    /// The same as `<name>_confirmation`.
    Confirmed,
    Same(Reference),
    Different(Vec<Reference>),
    WithNumber(Order, BigDecimal),
    WithSibling(Order, Reference),
}

/// How the value must stand to what it is compared with.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Order {
    Less,
    LessOrEqual,
    Equal,
    GreaterOrEqual,
    Greater,
}

impl Order {
    pub(super) fn admits(self, ordering: Ordering) -> bool {
        match self {
            Self::Less => ordering.is_lt(),
            Self::LessOrEqual => ordering.is_le(),
            Self::Equal => ordering.is_eq(),
            Self::GreaterOrEqual => ordering.is_ge(),
            Self::Greater => ordering.is_gt(),
        }
    }
}

impl Comparison {
    pub(crate) fn confirmed(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        Ok(Rule::Comparison(if parameters.is_empty() { Self::Confirmed } else { Self::Same(parameters.reference()?) }))
    }

    pub(crate) fn ordered(parameters: &mut Parameters<'_>, order: Order) -> Result<Rule, Fault> {
        const WANTED: &str = "a number or the name of another argument";
        let text = parameters.text(WANTED)?;
        Ok(Rule::Comparison(match numeral(&text) {
            Some(bound) => Self::WithNumber(order, bound),
            None => Self::WithSibling(order, Reference::parse(&text).map_err(|_| Fault::expected(WANTED, text))?),
        }))
    }

    pub(super) fn test<'a>(&'a self, place: Place<'a>) -> Test<'a> {
        let same_as = |others: Vec<Option<&'a Value>>| {
            on_value(move |value| others.iter().all(|other| identical(value, other.unwrap_or(&Value::Null))))
        };
        match self {
            Self::Confirmed => same_as(Reference::confirmation_of(place).values(place)),
            Self::Same(other) => same_as(other.values(place)),
            Self::Different(others) => {
                let others: Vec<_> = others.iter().flat_map(|other| other.values(place)).flatten().collect();
                on_value(move |value| !others.iter().any(|other| identical(value, other)))
            }
            Self::WithNumber(order, bound) => {
                on_value(|value| number(value).is_some_and(|n| order.admits(n.cmp(bound))))
            }
            Self::WithSibling(order, other) => {
                let others: Vec<_> =
                    other.values(place).iter().map(|it| Measure::of(it.unwrap_or(&Value::Null))).collect();
                on_value(move |value| {
                    let own = Measure::of(value);
                    others.iter().all(|other| own.compare(other).is_some_and(|ordering| order.admits(ordering)))
                })
            }
        }
    }

    pub(super) fn references(&self) -> &[Reference] {
        match self {
            Self::Confirmed | Self::WithNumber(..) => &[],
            Self::Same(other) | Self::WithSibling(_, other) => slice::from_ref(other),
            Self::Different(others) => others,
        }
    }

    pub(super) fn placeholders(&self, place: Place<'_>, name: Namer<'_>) -> Placeholders {
        match self {
            Self::Confirmed => vec![("other", name(&Reference::confirmation_of(place)))],
            Self::Same(other) => vec![("other", name(other))],
            Self::Different(others) => vec![("other", others.iter().map(name).collect::<Vec<_>>().join(" / "))],
            Self::WithNumber(_, bound) => vec![("value", bound.to_plain_string())],
            Self::WithSibling(_, other) => {
                let size = other.first_value(place).filter(|value| !value.is_null()).map(Measure::of);
                let value =
                    size.map_or_else(|| name(other), |size| size.number.unwrap_or(size.length).to_plain_string());
                vec![("other", name(other)), ("value", value)]
            }
        }
    }
}

/// Strict equality, except that an integer equals the float of the same value.
fn identical(left: &Value, right: &Value) -> bool {
    left == right || (left.is_number() && right.is_number() && number(left) == number(right))
}

struct Measure {
    kind: Discriminant<Value>,
    number: Option<BigDecimal>,
    length: BigDecimal,
}

impl Measure {
    fn of(value: &Value) -> Self {
        Self { kind: discriminant(value), number: number(value), length: length(value) }
    }

    /// Two numbers compare by value, two other values of one type by length, and the rest not at all.
    fn compare(&self, other: &Self) -> Option<Ordering> {
        match (&self.number, &other.number) {
            (Some(own), Some(other)) => Some(own.cmp(other)),
            _ => (self.kind == other.kind).then(|| self.length.cmp(&other.length)),
        }
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_inputs, assert_rules};

    #[test]
    fn with_a_constant() {
        assert_rules(&[
            ("gt:0", r#"[1, "0.1"]"#, r#"[0, "abc", [1], null]"#),
            ("gte:1.5", "[1.5]", "[1.49]"),
            ("lt:100", "[99]", "[100]"),
            ("lte:100", r#"["100"]"#, r#"["100.5"]"#),
        ]);
    }

    #[test]
    fn with_a_sibling() {
        assert_inputs(&[
            ("gt:a", r#"[{"a": 20, "v": 100}, {"a": "9", "v": 10}]"#, r#"[{"a": 20, "v": 20}, {"v": 1}]"#),
            ("gt:a", r#"[{"a": "zzz", "v": "aaaa"}]"#, r#"[{"a": "aaa", "v": "ééé"}, {"a": [], "v": "x"}]"#),
            ("lte:a", r#"[{"a": [1], "v": [9]}, {"a": 2, "v": 2.0}]"#, r#"[{"a": [9], "v": [1, 2]}]"#),
            ("same:a", r#"[{"a": 1, "v": 1.0}, {"v": null}]"#, r#"[{"a": "10", "v": "10.0"}, {"a": 1, "v": "1"}]"#),
            ("different:a,b", r#"[{"v": 1}, {"a": "x", "v": "X"}]"#, r#"[{"a": 2, "b": 1, "v": 1}]"#),
            ("confirmed", r#"[{"v": "x", "v_confirmation": "x"}]"#, r#"[{"v": "x"}]"#),
            ("confirmed:a", r#"[{"v": "x", "a": "x"}]"#, r#"[{"v": "x", "v_confirmation": "x"}]"#),
        ]);
    }
}
