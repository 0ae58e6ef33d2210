//! Rules on dates and times.

use std::slice;

use chrono::{DateTime, SubsecRound, Utc};
use serde_json::Value;

use super::comparison::Order;
use super::{Namer, Placeholders, Rule, Test, on_value};
use crate::dates::{DateFormat, Moment};
use crate::error::Fault;
use crate::parse::Parameters;
use crate::path::Place;
use crate::reference::Reference;
use crate::value::{is_filled, text};

#[derive(Clone, Debug)]
pub(crate) enum DateRule {
    Date,
    Formats(Vec<DateFormat>),
    Compared { order: Order, bound: Bound, format: Option<DateFormat> },
}

#[derive(Clone, Debug)]
pub(crate) enum Bound {
    Written(String),
    Sibling(Reference),
}

impl DateRule {
    pub(crate) fn formats(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        let formats = parameters.texts()?.iter().map(|text| DateFormat::parse(text)).collect::<Result<_, _>>()?;
        Ok(Rule::Date(Self::Formats(formats)))
    }

    pub(crate) fn first_format(parameters: &mut Parameters<'_>) -> Option<DateFormat> {
        DateFormat::parse(&parameters.optional()?).ok()
    }

    pub(crate) fn compared(parameters: &mut Parameters<'_>, order: Order) -> Result<Rule, Fault> {
        const WANTED: &str = "a date or the name of another argument";
        let text = parameters.text(WANTED)?;
        let format = parameters.date_format.cloned();
        let bound = match read(&text, format.as_ref(), DateTime::UNIX_EPOCH) {
            Some(_) => Bound::Written(text),
            None => Bound::Sibling(Reference::parse(&text).map_err(|_| Fault::expected(WANTED, text))?),
        };
        Ok(Rule::Date(Self::Compared { order, bound, format }))
    }

    pub(super) fn test<'a>(&'a self, place: Place<'a>, now: DateTime<Utc>) -> Test<'a> {
        match self {
            Self::Date => {
                on_value(|value| text(value).and_then(|it| Moment::parse(&it)).is_some_and(|it| it.has_day()))
            }
            Self::Formats(formats) => {
                on_value(|value| text(value).is_some_and(|text| formats.iter().any(|it| it.read(&text).is_some())))
            }
            Self::Compared { order, bound, format } => {
                let instant = move |value: &Value| read(&text(value)?, format.as_ref(), now);
                let bounds: Vec<_> = match bound {
                    Bound::Written(text) => vec![read(text, format.as_ref(), now)],
                    // An empty sibling sets no limit, but nothing is equal to it.
                    Bound::Sibling(other) => {
                        let others =
                            other.values(place).into_iter().filter(|it| is_filled(*it) || *order == Order::Equal);
                        others.map(|other| instant(other?)).collect()
                    }
                };
                on_value(move |value| {
                    instant(value)
                        .is_some_and(|own| bounds.iter().all(|it| it.is_some_and(|it| order.admits(own.cmp(&it)))))
                })
            }
        }
    }

    pub(super) fn references(&self) -> &[Reference] {
        match self {
            Self::Compared { bound: Bound::Sibling(other), .. } => slice::from_ref(other),
            _ => &[],
        }
    }

    pub(super) fn placeholders(&self, name: Namer<'_>) -> Placeholders {
        match self {
            Self::Date => Vec::new(),
            Self::Formats(formats) => formats.iter().take(1).map(|first| ("format", first.source.clone())).collect(),
            Self::Compared { bound: Bound::Written(text), .. } => vec![("date", text.clone())],
            Self::Compared { bound: Bound::Sibling(other), .. } => vec![("date", name(other))],
        }
    }
}

/// Reads text in the declared format, or else freely and, as Laravel does, to the second.
fn read(text: &str, format: Option<&DateFormat>, now: DateTime<Utc>) -> Option<DateTime<Utc>> {
    format.and_then(|format| format.read(text)).or_else(|| Some(Moment::parse(text)?.resolve(now)?.trunc_subsecs(0)))
}

#[cfg(test)]
mod tests {
    use crate::testing::{assert_inputs, assert_rules};

    #[test]
    fn with_a_written_date() {
        assert_rules(&[
            ("date", r#"["2024-02-29", "4 May 2021", 20210504]"#, r#"["2023-02-29", "tomorrow", "12:00", "x", null]"#),
            ("date_format:Y-m-d,H:i", r#"["2024-02-29", "23:59"]"#, r#"["2021-3-4", "24:00", null]"#),
            ("after:2020-06-15", r#"["2020-06-15 00:00:01"]"#, r#"["2020-06-15", "2020-06-15T01:00:00+02:00"]"#),
            ("after_or_equal:tomorrow", r#"["2024-02-01"]"#, r#"["2024-01-31 23:59:59"]"#),
            ("before:-18 years", r#"["2006-01-31"]"#, r#"["2006-02-01", "not a date", null]"#),
            ("before_or_equal:now", r#"["2024-01-31 12:30:00.5"]"#, r#"["2024-01-31 12:30:01"]"#),
            ("date_equals:today", r#"["2024-01-31"]"#, r#"["2024-01-31 12:30:00"]"#),
            ("after:02/01/2021 | date_format:d/m/Y", r#"["03/01/2021"]"#, r#"["01/01/2021"]"#),
            ("date_format:H:i | before:09:00", r#"["08:59"]"#, r#"["09:00"]"#),
        ]);
    }

    #[test]
    fn with_a_sibling() {
        let (early, late) =
            (r#"[{"a": "2021-01-02", "v": "2021-01-01"}]"#, r#"[{"a": "2021-01-02", "v": "2021-01-03"}]"#);
        assert_inputs(&[
            ("after:a", late, early),
            ("before:a", early, late),
            (
                "before:a",
                r#"[{"v": "2021-01-01"}, {"a": null, "v": "2021-01-01"}]"#,
                r#"[{"a": "x", "v": "2021-01-01"}]"#,
            ),
            ("date_equals:a", r#"[{"a": "2021-01-01", "v": "1 Jan 2021"}]"#, r#"[{"v": "2021-01-01"}]"#),
            (
                "date_format:d/m/Y | after:a",
                r#"[{"a": "02/01/2021", "v": "01/02/2021"}]"#,
                r#"[{"a": "01/02/2021", "v": "02/01/2021"}]"#,
            ),
        ]);
    }
}
