//! Automatic persisted queries, and the allow-list.

use futures_util::StreamExt;
use serde_json::{Value as Json, json};
use sha2::{Digest, Sha256};

use super::{
    served::{Served, answer, code, data, refusal},
    socket::Socket,
};

const QUERY: &str = r#"{ echo(text: "a") }"#;
const OTHER: &str = "{ address }";
const UNLISTED: &str = "PERSISTED_QUERY_NOT_IN_LIST";

fn hash(query: &str) -> String {
    format!("{:x}", Sha256::digest(query))
}

fn by_hash(hash: &str, query: Option<&str>) -> Json {
    json!({ "query": query, "extensions": { "persistedQuery": { "version": 1, "sha256Hash": hash } } })
}

#[tokio::test]
async fn a_query_is_known_by_its_hash_once_it_has_been_sent_with_it() {
    let served = Served::new("").await;
    let send = |query| served.post().json(&by_hash(&hash(QUERY), query));
    assert_eq!(refusal(send(Some(OTHER))).await, "200 BAD_USER_INPUT");
    assert_eq!(answer(send(None)).await.1["errors"][0]["message"], "PersistedQueryNotFound");
    assert_eq!(data(send(Some(QUERY))).await, json!({ "echo": "a" }));
    let extensions = by_hash(&hash(QUERY), None)["extensions"].to_string();
    assert_eq!(data(served.get(&[("extensions", &extensions)])).await, json!({ "echo": "a" }));
    let newer = extensions.replace(":1,", ":2,");
    assert_eq!(refusal(served.get(&[("extensions", &newer)])).await, "200 BAD_USER_INPUT");
}

#[tokio::test]
async fn a_huge_query_runs_but_is_not_kept() {
    let (served, query) = (Served::new("").await, QUERY.to_owned() + &" ".repeat(128 << 10));
    assert_eq!(data(served.post().json(&by_hash(&hash(&query), Some(&query)))).await, json!({ "echo": "a" }));
    assert_eq!(refusal(served.post().json(&by_hash(&hash(&query), None))).await, "200 PERSISTED_QUERY_NOT_FOUND");
}

#[tokio::test]
async fn automatic_persisted_queries_can_be_switched_off() {
    let served = Served::new("http.automatic_persisted_queries = false").await;
    assert_eq!(data(served.post().json(&by_hash(&hash(QUERY), Some(QUERY)))).await, json!({ "echo": "a" }));
    assert_eq!(refusal(served.post().json(&by_hash(&hash(QUERY), None))).await, "200 PERSISTED_QUERY_NOT_SUPPORTED");
}

async fn with_allow_list(manifest: Json) -> Served {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, manifest.to_string()).unwrap();
    Served::new(&format!("http.allow_list = '{}'", file.path().display())).await
}

#[tokio::test]
async fn a_listed_query_runs_by_its_id_or_its_text() {
    let operations = json!([{ "id": "one", "name": "A", "type": "query", "body": QUERY }]);
    let apollo = json!({ "format": "apollo-persisted-query-manifest", "version": 1, "operations": operations });
    for manifest in [apollo, json!({ "one": QUERY })] {
        let served = with_allow_list(manifest).await;
        for body in [by_hash("one", None), json!({ "documentId": "one" }), json!({ "query": QUERY })] {
            assert_eq!(data(served.post().json(&body)).await, json!({ "echo": "a" }));
        }
    }
}

#[tokio::test]
async fn no_transport_runs_a_query_that_is_not_listed() {
    let served = with_allow_list(json!({ "one": QUERY })).await;
    for request in [
        served.query(OTHER),
        served.get(&[("query", OTHER)]),
        served.post().header("Content-Type", "application/graphql").body(OTHER),
        served.post().json(&by_hash("one", Some(OTHER))),
        served.post().json(&by_hash(&hash(OTHER), Some(OTHER))),
        served.post().json(&by_hash(&hash(OTHER), None)),
    ] {
        assert_eq!(refusal(request).await, format!("200 {UNLISTED}"));
    }
    assert_eq!(code(&answer(served.post().json(&json!([{ "query": OTHER }]))).await.1[0]), UNLISTED);
    let events = served.query(OTHER).header("Accept", "text/event-stream").send().await.unwrap();
    assert!(events.text().await.unwrap().contains(UNLISTED));

    let mut socket = Socket::acknowledged(served.address, json!({})).await;
    socket.subscribe("1", OTHER).await;
    assert_eq!(socket.error("1").await, UNLISTED);

    let single = async_graphql::Executor::execute(&served.api, OTHER.into()).await;
    let streamed = async_graphql::Executor::execute_stream(&served.api, OTHER.into(), None).next().await.unwrap();
    assert_eq!((code(&json!(single)), code(&json!(streamed))), (UNLISTED, UNLISTED));
    assert!(served.api.execute(OTHER).await.has_data(), "the application's own queries are trusted");
}
