//! The parsed rules, one file for each family.

pub(crate) mod collection;
pub(crate) mod comparison;
pub(crate) mod date;
pub(crate) mod digits;
pub(crate) mod external;
pub(crate) mod format;
pub(crate) mod kind;
pub(crate) mod presence;
pub(crate) mod size;
pub(crate) mod text;
mod web;
pub(crate) mod when;

use std::slice;

use chrono::{DateTime, Utc};
use serde_json::Value;

use self::collection::Collection;
use self::comparison::Comparison;
use self::date::DateRule;
use self::digits::Digits;
use self::external::Delegated;
use self::format::Format;
use self::kind::Kind;
use self::presence::{Demand, Presence};
use self::size::{Size, Unit};
use self::text::Text;
use crate::path::{Path, Place, Segment};
use crate::pattern::Pattern;
use crate::reference::Reference;
use crate::value;

#[derive(Clone, Debug)]
pub(crate) enum Rule {
    Modifier(Modifier),
    Presence(Presence),
    Kind(Kind),
    Size(Size),
    Digits(Digits),
    Comparison(Comparison),
    Collection(Collection),
    Text(Text),
    Pattern { pattern: Pattern, wanted: bool },
    Format(Format),
    Date(DateRule),
    External(Delegated),
}

/// A rule that only changes which of the others apply.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Modifier {
    Bail,
    Nullable,
    Sometimes,
}

/// What is the same for every rule and place of one check.
pub(crate) struct Context<'a> {
    pub(crate) input: &'a Value,
    pub(crate) paths: &'a [Path],
    pub(crate) now: DateTime<Utc>,
    /// Whether the set declares a number, so that a numeric string is measured by its value.
    pub(crate) numeric: bool,
    /// Whether the set has `array`, so that `in` looks at the items.
    pub(crate) array: bool,
}

/// A rule that has read its siblings, and now says whether a value, or its absence, passes.
pub(crate) type Test<'a> = Box<dyn FnMut(Option<&Value>) -> bool + 'a>;

/// Placeholders without their colon, each with its text.
pub(crate) type Placeholders = Vec<(&'static str, String)>;

/// Gives the display name of a sibling.
pub(crate) type Namer<'a> = &'a dyn Fn(&Reference) -> String;

/// A test for a rule that never meets an absent value.
fn on_value<'a>(mut test: impl FnMut(&Value) -> bool + 'a) -> Test<'a> {
    Box::new(move |value| value.is_none_or(&mut test))
}

impl Rule {
    /// The test for `place` and all places that agree with it in [`Self::depends_on`].
    pub(crate) fn test<'a>(&'a self, place: Place<'a>, context: &Context<'a>) -> Test<'a> {
        let numeric = context.numeric;
        match self {
            Self::Modifier(_) | Self::External(_) => Box::new(|_| true),
            Self::Presence(rule) => rule.test(place),
            Self::Kind(rule) => on_value(|value| rule.passes(value)),
            Self::Size(rule) => on_value(move |value| rule.passes(value, numeric)),
            Self::Digits(rule) => on_value(|value| rule.passes(value)),
            Self::Comparison(rule) => rule.test(place),
            Self::Collection(rule) => rule.test(place, context),
            Self::Text(rule) => on_value(|value| rule.passes(value)),
            Self::Pattern { pattern, wanted } => {
                let mut matcher = pattern.matcher();
                on_value(move |value| value::text(value).and_then(|text| matcher.is_match(&text)) == Some(*wanted))
            }
            Self::Format(rule) => on_value(|value| rule.passes(value)),
            Self::Date(rule) => rule.test(place, context.now),
        }
    }

    /// The part of the path that the test and the placeholders depend on.
    pub(crate) fn depends_on<'a>(&self, place: Place<'a>) -> &'a [Segment] {
        match self {
            Self::Comparison(Comparison::Confirmed) => place.path,
            Self::Collection(Collection::InArray(_)) => place.neighbourhood(0),
            _ => self.references().iter().map(Reference::wildcards).max().map_or(&[], |most| place.neighbourhood(most)),
        }
    }

    pub(crate) fn references(&self) -> &[Reference] {
        match self {
            Self::Presence(rule) => rule.when.references(),
            Self::Comparison(rule) => rule.references(),
            Self::Collection(Collection::InArray(other)) => slice::from_ref(other),
            Self::Date(rule) => rule.references(),
            Self::External(rule) => rule.ignored.as_slice(),
            _ => &[],
        }
    }

    pub(crate) fn placeholders(&self, place: Place<'_>, name: Namer<'_>) -> Placeholders {
        match self {
            Self::Presence(rule) => rule.when.placeholders(place, name),
            Self::Size(rule) => rule.placeholders(),
            Self::Digits(rule) => rule.placeholders(),
            Self::Comparison(rule) => rule.placeholders(place, name),
            Self::Collection(rule) => rule.placeholders(name),
            Self::Text(rule) => rule.placeholders(),
            Self::Date(rule) => rule.placeholders(name),
            Self::Modifier(_) | Self::Kind(_) | Self::Pattern { .. } | Self::Format(_) | Self::External(_) => {
                Vec::new()
            }
        }
    }

    /// What the rule measures in this value, if its message depends on that.
    pub(crate) fn unit(&self, value: &Value, context: &Context<'_>) -> Option<Unit> {
        let by_value = match self {
            Self::Comparison(Comparison::WithNumber(..)) => return Some(Unit::Numeric),
            Self::Comparison(Comparison::WithSibling(..)) => value::number(value).is_some(),
            Self::Size(_) => context.numeric,
            _ => return None,
        };
        Some(match Unit::of(value) {
            Unit::String if by_value => Unit::Numeric,
            Unit::String if context.array && value.is_null() => Unit::Array,
            unit => unit,
        })
    }

    /// Whether the rule also judges absent and blank values, and by failing silences the rules after it.
    pub(crate) fn is_implicit(&self) -> bool {
        matches!(self, Self::Presence(rule) if !matches!(rule.demand, Demand::Prohibited | Demand::Excluded))
    }

    /// Whether failing removes the value instead of reporting it.
    pub(crate) fn excludes(&self) -> bool {
        matches!(self, Self::Presence(Presence { demand: Demand::Excluded, .. }))
    }

    pub(crate) fn implies_number(&self) -> bool {
        matches!(self, Self::Kind(Kind::Integer { .. } | Kind::Numeric { .. }) | Self::Digits(Digits::Decimal(_)))
    }
}
