//! Methods, media types and status codes.

use sealight::{ClientAddress, Error};
use serde_json::json;

use super::served::{Served, data, refusal};

const GRAPHQL_RESPONSE: &str = "application/graphql-response+json";

#[tokio::test]
async fn get_runs_the_named_query_and_says_how_to_cache_it() {
    let served = Served::new("").await;
    let query = "query A { address } query B($t: String) { echo(text: $t) }";
    let get = |name| served.get(&[("query", query), ("operationName", name), ("variables", r#"{"t": "é &+"}"#)]);
    assert_eq!(data(get("B")).await, json!({ "echo": "é &+" }));
    for (name, expected) in [("B", "max-age=60, public"), ("unknown", "no-cache, private")] {
        let response = get(name).send().await.unwrap();
        assert_eq!(response.headers()["cache-control"], expected);
        assert_eq!(response.headers()["vary"], "Accept, Authorization, Cookie");
    }
    assert_eq!(refusal(served.get(&[])).await, "400 BAD_USER_INPUT");
    assert_eq!(refusal(served.get(&[("query", query), ("variables", "[1]")])).await, "400 BAD_USER_INPUT");
}

#[tokio::test]
async fn get_never_runs_a_mutation() {
    let served = Served::new("").await;
    for accept in ["application/json", GRAPHQL_RESPONSE, "text/event-stream"] {
        let request = served.get(&[("query", r#"mutation { add(text: "a") { text } }"#)]).header("Accept", accept);
        let response = request.send().await.unwrap();
        assert_eq!((response.status().as_u16(), response.headers()["allow"].to_str().unwrap()), (405, "POST"));
    }
    assert_eq!(served.notes().await, json!([]));
}

#[tokio::test]
async fn the_media_type_follows_accept() {
    let served = Served::new("").await;
    for (accept, expected) in [
        ("", "application/json"),
        ("text/html, */*;q=0.8", "application/json"),
        ("*/*, application/graphql-response+json", GRAPHQL_RESPONSE),
        ("application/graphql-response+json, application/json, text/event-stream", GRAPHQL_RESPONSE),
        ("application/graphql-response+json; q=0.5, Application/JSON", "application/json"),
        ("text/event-stream, application/json", "text/event-stream"),
    ] {
        let response = served.query("{ echo }").header("Accept", accept).send().await.unwrap();
        assert_eq!(response.headers()["content-type"].to_str().unwrap().split(';').next(), Some(expected), "{accept}");
    }
    for accept in ["text/html", "*/*, application/json;q=0"] {
        assert_eq!(refusal(served.query("{ echo }").header("Accept", accept)).await, "406 BAD_USER_INPUT");
    }
}

#[tokio::test]
async fn only_the_newer_media_type_has_a_status_for_a_refused_operation() {
    let check = |operation: &sealight::OperationInfo<'_>| match operation.name() {
        Some("Guest") => Err(Error::unauthenticated()),
        Some("Broken") => Err(Error::internal("broken")),
        _ => Ok(()),
    };
    let served = Served::with("", |it| it.before_operation(check), |api| api.router()).await;
    for (query, status, code) in [
        ("{ nothing }", 400, "GRAPHQL_VALIDATION_FAILED"),
        ("query Guest { echo }", 401, "UNAUTHENTICATED"),
        ("query Broken { echo }", 500, "INTERNAL_SERVER_ERROR"),
        ("subscription { said }", 400, "BAD_USER_INPUT"),
    ] {
        assert_eq!(refusal(served.query(query)).await, format!("200 {code}"));
        assert_eq!(refusal(served.query(query).header("Accept", GRAPHQL_RESPONSE)).await, format!("{status} {code}"));
    }
    let twice = served.query(r#"mutation { a: add(text: "a") { text } b: add(text: "a") { text } }"#);
    assert_eq!(refusal(twice.header("Accept", GRAPHQL_RESPONSE)).await, "200 UNIQUE_VIOLATION");
}

#[tokio::test]
async fn the_client_address_is_the_peers_unless_a_layer_has_set_it() {
    assert_eq!(data(Served::new("").await.query("{ address }")).await, json!({ "address": "127.0.0.1" }));
    let layer = axum::Extension(ClientAddress([192, 0, 2, 7].into()));
    let served = Served::with("", |it| it, |api| api.router().layer(layer)).await;
    assert_eq!(data(served.query("{ address }")).await, json!({ "address": "192.0.2.7" }));
}

#[tokio::test]
async fn settings_that_cannot_work_fail_the_build() {
    for (settings, words) in [
        ("keep_alive_seconds = 0", "`http.keep_alive_seconds`"),
        ("stall_seconds = nan", "`http.stall_seconds`"),
        ("origins = ['https://example.com/']", "with no path"),
        ("origins = ['*']\ncors_credentials = true", "cannot go with `*`"),
        ("allow_list = 'missing.json'", "cannot read the allow-list missing.json"),
    ] {
        let settings = sealight::Settings::from_toml(&format!("[http]\n{settings}")).unwrap();
        let builder = sealight::testing::without_database().schema("type Query { a: Int @mock }").settings(settings);
        let faults = builder.mock(sealight::testing::Mock::value(1)).faults().await;
        assert!(faults.contains(words), "{faults}");
    }
}
