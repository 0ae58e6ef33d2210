//! Rules on membership: of a value among others, and of items and keys in a value.

use std::collections::{HashMap, HashSet};

use serde_json::Value;

use super::{Context, Namer, Placeholders, Rule, Test, on_value};
use crate::error::Fault;
use crate::parse::Parameters;
use crate::path::{Place, value_at};
use crate::reference::Reference;
use crate::value::{Identity, Literal, cast, count, members};

#[derive(Clone, Debug)]
pub(crate) enum Collection {
    In(Vec<Literal>),
    NotIn(Vec<Literal>),
    InArray(Reference),
    Contains(Vec<Literal>),
    DoesntContain(Vec<Literal>),
    AnyKey(Vec<String>),
    AllKeys(Vec<String>),
    Distinct { strict: bool, ignore_case: bool },
}

impl Collection {
    pub(crate) fn distinct(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        let (mut strict, mut ignore_case) = (false, false);
        for option in parameters.rest() {
            match option.trim() {
                "strict" => strict = true,
                "ignore_case" => ignore_case = true,
                _ => return Err(Fault::expected("`strict` or `ignore_case`", option)),
            }
        }
        Ok(Rule::Collection(Self::Distinct { strict, ignore_case }))
    }

    pub(super) fn test<'a>(&'a self, place: Place<'a>, context: &Context<'a>) -> Test<'a> {
        let by_item = context.array;
        match self {
            Self::In(choices) => on_value(move |value| is_in(value, choices, by_item)),
            Self::NotIn(choices) => on_value(move |value| !is_in(value, choices, by_item)),
            Self::InArray(other) => {
                let found = other.all_values(place).into_iter().flatten();
                let items = found.flat_map(|value| value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice));
                let choices: HashSet<_> = items.map(Identity::loose).collect();
                on_value(move |value| choices.contains(&Identity::loose(value)))
            }
            Self::Contains(wanted) => on_value(|value| contained(value, wanted) == Some(wanted.len())),
            Self::DoesntContain(unwanted) => on_value(|value| contained(value, unwanted) == Some(0)),
            Self::AnyKey(keys) => on_value(|value| keys.iter().any(|key| has_key(value, key))),
            Self::AllKeys(keys) => on_value(|value| keys.iter().all(|key| has_key(value, key))),
            Self::Distinct { strict, ignore_case } => {
                let identity = |value: &Value| match value {
                    Value::String(text) if *ignore_case => Identity::Text(text.to_lowercase()),
                    _ if *strict => Identity::strict(value),
                    _ => Identity::loose(value),
                };
                let mut occurrences = HashMap::<_, usize>::new();
                for value in context.paths.iter().filter_map(|path| value_at(context.input, path)) {
                    *occurrences.entry(identity(value)).or_default() += 1;
                }
                on_value(move |value| occurrences.get(&identity(value)) == Some(&1))
            }
        }
    }

    pub(super) fn placeholders(&self, name: Namer<'_>) -> Placeholders {
        match self {
            Self::In(values) | Self::NotIn(values) | Self::Contains(values) | Self::DoesntContain(values) => {
                vec![("values", Literal::join(values))]
            }
            Self::AnyKey(keys) | Self::AllKeys(keys) => vec![("values", keys.join(", "))],
            Self::InArray(other) => vec![("other", name(other))],
            Self::Distinct { .. } => Vec::new(),
        }
    }
}

fn is_in(value: &Value, choices: &[Literal], by_item: bool) -> bool {
    let is_choice = |value: &Value| {
        cast(value).map(|text| Identity::of_text(&text)).is_some_and(|own| choices.iter().any(|it| it.matches(&own)))
    };
    if by_item && count(value).is_some() { members(value).all(is_choice) } else { is_choice(value) }
}

/// How many of the literals are among the members, if the value can have members.
fn contained(value: &Value, literals: &[Literal]) -> Option<usize> {
    count(value)?;
    let members: Vec<_> = members(value).map(Identity::loose).collect();
    Some(literals.iter().filter(|literal| members.iter().any(|member| literal.matches(member))).count())
}

fn has_key(value: &Value, key: &str) -> bool {
    value.get(key).is_some() || key.parse::<usize>().is_ok_and(|index| value.get(index).is_some())
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::testing::{assert_inputs, assert_rules, failing};

    #[test]
    fn membership() {
        assert_rules(&[
            ("in:red,dark green,20", r#"["red", "dark green", 20, "20.0"]"#, r#"["Red", 2, null, ["red"]]"#),
            ("array | in:a,b", r#"[[], ["b", "a"]]"#, r#"[["a", "c"], [["a"]]]"#),
            ("not_in:root,1", r#"["Root", 2]"#, r#"["root", "01"]"#),
            ("contains:a,1", r#"[["b", 1, "a"]]"#, r#"[["a"], "a"]"#),
            ("doesnt_contain:a,true", r#"[[], ["b", false]]"#, r#"[["a"], [true], "b"]"#),
            ("in_array_keys:a,b", r#"[{"b": null}]"#, r#"[{"c": 1}, "a"]"#),
            ("required_array_keys:a,b", r#"[{"a": 1, "b": null}]"#, r#"[{"a": 1}, []]"#),
            ("required_array_keys:1", "[[1, 2]]", "[[1]]"),
        ]);
        assert_inputs(&[
            ("in_array:a.*", r#"[{"a": [1, 2], "v": "2"}]"#, r#"[{"a": [1], "v": 2}, {"v": 2}]"#),
            ("in_array:a.*.id", r#"[{"a": [{"id": 1}], "v": 1}]"#, r#"[{"a": [{"x": 1}], "v": 1}]"#),
        ]);
        assert_eq!(failing("in_array:a.*", &json!({"a": [1, 2], "v": [2, 3]}), "v.0 v.1"), "v.1");
    }

    #[test]
    fn distinct_reports_every_repetition() {
        for (rule, items, repeated) in [
            ("distinct", json!(["a", "A", "a"]), "v.0 v.2"),
            ("distinct", json!([10, "1e1", "10.0"]), "v.0 v.1 v.2"),
            ("distinct", json!([{"a": 1, "b": 2}, {"b": 2, "a": 1}, {}]), "v.0 v.1"),
            ("distinct:strict", json!([1, "1", "1.0"]), ""),
            ("distinct:ignore_case", json!(["é", "É", "e"]), "v.0 v.1"),
        ] {
            assert_eq!(failing(rule, &json!({"v": items}), "v.0 v.1 v.2"), repeated, "{rule}");
        }
    }
}
