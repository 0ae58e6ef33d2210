//! What a client depends on in a response: the data, each error's path, and the keys that failed validation.

use chrono::{NaiveDateTime, TimeDelta, Utc};
use serde_json::{Map, Value as Json, json};

/// Clients match on this message, so it is part of the protocol.
const UNAUTHENTICATED: &str = "Unauthenticated.";
const TIME_FORMAT: &str = "%Y-%m-%d %H:%M:%S";
const RECENT: TimeDelta = TimeDelta::minutes(2);

/// The errors come out sorted and distinct, and keep their wording only if `messages`.
pub(super) fn essence(response: &Json, messages: bool) -> Json {
    let errors = response["errors"].as_array().into_iter().flatten();
    let mut errors: Vec<_> = errors.map(|error| error_essence(error, messages)).collect();
    errors.sort_by_cached_key(|error| {
        let mut sorted = error.clone();
        sorted.sort_all_objects();
        sorted.to_string()
    });
    errors.dedup();
    let mut essence = json!({ "data": steady(&response["data"]) });
    if !errors.is_empty() {
        essence["errors"] = errors.into();
    }
    essence
}

fn error_essence(error: &Json, messages: bool) -> Json {
    let mut essence = json!({});
    if error["path"].as_array().is_some_and(|path| !path.is_empty()) {
        essence["path"] = error["path"].clone();
    }
    if let Some(failed) = error["extensions"]["validation"].as_object().filter(|failed| !failed.is_empty()) {
        let kept = |said: &Json| if messages { said.clone() } else { said.as_array().unwrap().len().into() };
        let mut failed: Map<_, _> = failed.iter().map(|(key, said)| (key.clone(), kept(said))).collect();
        failed.sort_keys();
        essence["validation"] = failed.into();
    } else if messages || error["message"] == UNAUTHENTICATED {
        essence["message"] = error["message"].clone();
    }
    essence
}

/// Replaces the values that differ from run to run.
fn steady(value: &Json) -> Json {
    match value {
        Json::Object(entries) => entries.iter().map(|(key, item)| (key.clone(), steady(item))).collect(),
        Json::Array(items) => items.iter().map(steady).collect(),
        Json::String(text) if is_bcrypt(text) => "<bcrypt>".into(),
        Json::String(text) if is_now(text) => "<now>".into(),
        other => other.clone(),
    }
}

fn is_bcrypt(text: &str) -> bool {
    matches!(
        text.as_bytes(),
        [b'$', b'2', b'a' | b'b' | b'y', b'$', b'0'..=b'9', b'0'..=b'9', b'$', hash @ ..] if hash.len() == 53
    )
}

fn is_now(text: &str) -> bool {
    // chrono also reads numbers that lack their leading zero.
    let time = NaiveDateTime::parse_from_str(text, TIME_FORMAT).ok();
    let time = time.filter(|time| time.format(TIME_FORMAT).to_string() == text);
    time.is_some_and(|time| (Utc::now() - time.and_utc()).abs() < RECENT)
}

#[test]
fn only_the_present_time_and_whole_hashes_are_replaced() {
    let ago = |hours| (Utc::now() - TimeDelta::hours(hours)).format(TIME_FORMAT).to_string();
    let hash = |length| format!("$2y$04${}", "x".repeat(length));
    let earlier = ago(1);
    assert_eq!(
        essence(&json!({ "data": { "a": [ago(0), earlier, hash(53), hash(52)] } }), false),
        json!({ "data": { "a": ["<now>", earlier, "<bcrypt>", hash(52)] } })
    );
}

#[test]
fn errors_keep_their_wording_only_on_request() {
    let response = json!({ "errors": [
        { "message": "Invalid.", "path": ["b"], "extensions": { "validation": { "name": ["Short.", "Taken."] } } },
        { "message": "Failed.", "path": ["a", 0] },
        { "message": "Failed.", "path": ["a", 0] },
        { "message": UNAUTHENTICATED },
    ] });
    assert_eq!(
        essence(&response, false),
        json!({ "data": null, "errors": [
            { "message": UNAUTHENTICATED }, { "path": ["a", 0] }, { "path": ["b"], "validation": { "name": 2 } },
        ] })
    );
    assert_eq!(
        essence(&response, true)["errors"],
        json!([
            { "path": ["a", 0], "message": "Failed." },
            { "message": UNAUTHENTICATED },
            { "path": ["b"], "validation": { "name": ["Short.", "Taken."] } },
        ])
    );
}
