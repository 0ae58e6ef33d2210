//! The conditions of the presence rules: `_if`, `_unless`, `_with` and `_without`.

use std::slice;

use serde_json::Value;

use super::{Namer, Placeholders};
use crate::error::Fault;
use crate::parse::Parameters;
use crate::path::Place;
use crate::reference::Reference;
use crate::value::{Identity, Literal, is_filled, text};

#[derive(Clone, Debug)]
pub(crate) enum When {
    Always,
    Is(Equality),
    IsNot(Equality),
    Others { others: Vec<Reference>, quantity: Quantity, state: State },
}

/// A sibling having one of several values.
#[derive(Clone, Debug)]
pub(crate) struct Equality {
    other: Reference,
    values: Vec<Literal>,
    absent_is_null: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Quantity {
    Any,
    All,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum State {
    Sent,
    Filled,
    Empty,
    Accepted,
    Declined,
}

impl When {
    pub(crate) fn is(parameters: &mut Parameters<'_>) -> Result<Self, Fault> {
        Equality::read(parameters, true).map(Self::Is)
    }

    /// Like [`Self::is`], except that an absent sibling does not match `null`.
    pub(crate) fn is_sent_as(parameters: &mut Parameters<'_>) -> Result<Self, Fault> {
        Equality::read(parameters, false).map(Self::Is)
    }

    pub(crate) fn is_not(parameters: &mut Parameters<'_>) -> Result<Self, Fault> {
        Equality::read(parameters, true).map(Self::IsNot)
    }

    pub(crate) fn other(parameters: &mut Parameters<'_>, state: State) -> Result<Self, Fault> {
        Ok(Self::Others { others: vec![parameters.reference()?], quantity: Quantity::Any, state })
    }

    pub(crate) fn others(parameters: &mut Parameters<'_>, quantity: Quantity, state: State) -> Result<Self, Fault> {
        Ok(Self::Others { others: parameters.references()?, quantity, state })
    }

    pub(super) fn holds(&self, place: Place<'_>) -> bool {
        match self {
            Self::Always => true,
            Self::Is(equality) => equality.matched(place).is_some(),
            Self::IsNot(equality) => equality.matched(place).is_none(),
            Self::Others { others, quantity, state } => {
                let mut values = others.iter().flat_map(|other| other.values(place));
                match quantity {
                    Quantity::Any => values.any(|value| state.of(value)),
                    Quantity::All => values.all(|value| state.of(value)),
                }
            }
        }
    }

    pub(super) fn references(&self) -> &[Reference] {
        match self {
            Self::Always => &[],
            Self::Is(equality) | Self::IsNot(equality) => slice::from_ref(&equality.other),
            Self::Others { others, .. } => others,
        }
    }

    pub(super) fn placeholders(&self, place: Place<'_>, name: Namer<'_>) -> Placeholders {
        let names = self.references().iter().map(name).collect::<Vec<_>>().join(" / ");
        match self {
            Self::Always => Vec::new(),
            Self::Others { .. } => vec![("other", names.clone()), ("values", names)],
            Self::Is(equality) | Self::IsNot(equality) => {
                let value = match equality.matched(place).or(equality.values.first()) {
                    Some(literal) if !literal.text.eq_ignore_ascii_case("null") => literal.text.clone(),
                    _ => "empty".to_owned(),
                };
                vec![("other", names), ("value", value), ("values", Literal::join(&equality.values))]
            }
        }
    }
}

impl Equality {
    fn read(parameters: &mut Parameters<'_>, absent_is_null: bool) -> Result<Self, Fault> {
        Ok(Self { other: parameters.reference()?, values: parameters.literals()?, absent_is_null })
    }

    fn matched(&self, place: Place<'_>) -> Option<&Literal> {
        self.other.values(place).into_iter().find_map(|value| {
            let identity = Identity::loose(value.or(self.absent_is_null.then_some(&Value::Null))?);
            self.values.iter().find(|literal| literal.matches(&identity))
        })
    }
}

impl State {
    pub(super) fn of(self, value: Option<&Value>) -> bool {
        match self {
            Self::Sent => value.is_some(),
            Self::Filled => is_filled(value),
            Self::Empty => !is_filled(value),
            Self::Accepted => value.and_then(answer) == Some(true),
            Self::Declined => value.and_then(answer) == Some(false),
        }
    }
}

fn answer(value: &Value) -> Option<bool> {
    value.as_bool().or_else(|| match &*text(value)? {
        "yes" | "on" | "1" | "true" => Some(true),
        "no" | "off" | "0" | "false" => Some(false),
        _ => None,
    })
}
