//! Server-sent events.

use reqwest::{RequestBuilder, Response};

use super::served::{Served, data};

const COMPLETE: &str = "event: complete\ndata:\n\n";

async fn open(request: RequestBuilder) -> Response {
    let response = request.header("Accept", "text/event-stream").send().await.unwrap();
    assert_eq!(response.headers()["content-type"], "text/event-stream; charset=utf-8");
    response
}

async fn read_until(response: &mut Response, end: &str) -> String {
    let mut text = String::new();
    while !text.contains(end) {
        text += str::from_utf8(&response.chunk().await.unwrap().unwrap()).unwrap();
    }
    text
}

#[tokio::test]
async fn a_subscription_gets_its_events_and_ends_without_complete_on_shutdown() {
    let served = Served::new("").await;
    let mut events = open(served.get(&[("query", r#"subscription { added(text: "b\nc") { text } }"#)])).await;
    data(served.query(r#"mutation { a: add(text: "a") { text } b: add(text: "b\nc") { text } }"#)).await;
    let expected = ":\n\nevent: next\ndata: {\"data\":{\"added\":{\"text\":\"b\\nc\"}}}\n\n";
    assert_eq!(read_until(&mut events, "}\n\n").await, expected);
    served.api.end_subscriptions();
    assert_eq!(events.text().await.unwrap(), "");
}

#[tokio::test]
async fn a_query_or_a_refusal_is_one_event() {
    let served = Served::new("").await;
    let text = open(served.query("{ echo }")).await.text().await.unwrap();
    assert_eq!(text, format!("event: next\ndata: {{\"data\":{{\"echo\":null}}}}\n\n{COMPLETE}"));
    let text = open(served.query("subscription { secret }")).await.text().await.unwrap();
    assert!(text.contains("UNAUTHENTICATED") && text.ends_with(COMPLETE), "{text}");
}

#[tokio::test]
async fn a_quiet_stream_is_kept_alive() {
    let served = Served::new("http.keep_alive_seconds = 0.01").await;
    read_until(&mut open(served.query("subscription { said }")).await, ":\n\n:\n\n:\n\n").await;
}

#[tokio::test]
async fn a_subscriber_that_falls_behind_is_told_so() {
    let served = Served::new("store.backlog = 2").await;
    let events = open(served.query("subscription { said }")).await;
    let text = "a".repeat(1 << 18);
    for _ in 0..100 {
        served.api.broadcast("said", text.clone()).await.unwrap();
    }
    assert!(events.text().await.unwrap().ends_with(&format!("\"TOO_SLOW\"}}}}]}}\n\n{COMPLETE}")));
}
