//! Compares JSON values.

use serde_json::{Map, Value as Json, json};

const RELATIVE_TOLERANCE: f64 = 1e-9;
const LONGEST_QUOTE: usize = 400;

/// Describes the first place where two values differ. The order of keys counts only if `ordered`.
pub(super) fn difference(expected: &Json, actual: &Json, ordered: bool) -> Option<String> {
    difference_at("", expected, actual, ordered)
}

fn difference_at(at: &str, expected: &Json, actual: &Json, ordered: bool) -> Option<String> {
    let unlike = |expected: &Json, actual: &Json| format!("{at}: expected {}, got {}", quote(expected), quote(actual));
    match (expected, actual) {
        (Json::Object(expected), Json::Object(actual)) => {
            let (missing, extra) = (only_in(expected, actual), only_in(actual, expected));
            if !missing.is_empty() || !extra.is_empty() {
                return Some(unlike(&missing.into(), &extra.into()));
            }
            if ordered && !expected.keys().eq(actual.keys()) {
                let (expected, actual) = (Vec::from_iter(expected.keys()), Vec::from_iter(actual.keys()));
                return Some(format!("{at}: expected the key order {expected:?}, got {actual:?}"));
            }
            expected.iter().find_map(|(key, item)| difference_at(&format!("{at}/{key}"), item, &actual[key], ordered))
        }
        (Json::Array(expected), Json::Array(actual)) if expected.len() == actual.len() => (0..expected.len())
            .find_map(|index| difference_at(&format!("{at}/{index}"), &expected[index], &actual[index], ordered)),
        (Json::Number(one), Json::Number(other)) if one.is_f64() || other.is_f64() => {
            let (one, other) = (one.as_f64().unwrap(), other.as_f64().unwrap());
            ((one - other).abs() > RELATIVE_TOLERANCE * one.abs().max(other.abs())).then(|| unlike(expected, actual))
        }
        _ => (expected != actual).then(|| unlike(expected, actual)),
    }
}

fn only_in(one: &Map<String, Json>, other: &Map<String, Json>) -> Map<String, Json> {
    one.iter().filter(|(key, _)| !other.contains_key(*key)).map(|(key, item)| (key.clone(), item.clone())).collect()
}

fn quote(value: &Json) -> String {
    value.to_string().chars().take(LONGEST_QUOTE).collect()
}

#[test]
fn the_first_difference_is_named_with_its_place() {
    for (expected, actual, said) in [
        (json!([1, 2, 3]), json!([1, 5, 6]), "/1: expected 2, got 5"),
        (json!([1]), json!([1, 1]), ": expected [1], got [1,1]"),
        (json!({ "b": null }), json!({}), r#": expected {"b":null}, got {}"#),
        (json!({ "b": 1 }), json!({ "b": 1, "c": 2 }), r#": expected {}, got {"c":2}"#),
        (json!(1), json!("1"), r#": expected 1, got "1""#),
        (json!(1), json!(true), ": expected 1, got true"),
        (json!(19.99), json!(19.990001), ": expected 19.99, got 19.990001"),
        (json!((1_i64 << 53) + 1), json!(1_i64 << 53), ": expected 9007199254740993, got 9007199254740992"),
    ] {
        assert_eq!(difference(&json!({ "a": expected }), &json!({ "a": actual }), false), Some(format!("/a{said}")));
    }
}

#[test]
fn floats_match_within_rounding() {
    assert_eq!(difference(&json!([5, 0.3]), &json!([5.0, 0.1 + 0.2]), false), None);
}

#[test]
fn the_order_of_keys_counts_only_on_request() {
    let (expected, actual) = (json!([{ "a": 1, "b": 2 }]), json!([{ "b": 2, "a": 1 }]));
    assert_eq!(difference(&expected, &actual, false), None);
    assert_eq!(
        difference(&expected, &actual, true).unwrap(),
        r#"/0: expected the key order ["a", "b"], got ["b", "a"]"#
    );
}
