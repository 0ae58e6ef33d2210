//! Several operations in one request.

use std::time::{Duration, Instant};

use sealight::Request;
use serde_json::json;

use super::served::{Served, answer, code, refusal};

#[tokio::test]
async fn a_batch_runs_in_order_and_goes_on_after_a_failure() {
    let served = Served::new("").await;
    let batch = json!([{ "query": r#"mutation { add(text: "a") { text } }"# }, {}, { "query": "{ notes { text } }" }]);
    let (status, body) = answer(served.post().json(&batch)).await;
    assert_eq!((status, code(&body[1])), (200, "BAD_USER_INPUT"));
    assert_eq!(body[0], json!({ "data": { "add": { "text": "a" } } }));
    assert_eq!(body[2], json!({ "data": { "notes": [{ "text": "a" }] } }));
}

#[tokio::test]
async fn a_batch_has_from_one_to_fifty_operations() {
    let batch = |length| vec![json!({ "query": "{ echo }" }); length];
    let served = Served::new("").await;
    assert_eq!(
        answer(served.post().json(&batch(50))).await,
        (200, vec![json!({ "data": { "echo": null } }); 50].into())
    );
    assert_eq!(refusal(served.post().json(&batch(51))).await, "413 LIMIT_EXCEEDED");
    assert_eq!(refusal(served.post().json(&batch(0))).await, "400 BAD_USER_INPUT");
    let without = Served::new("http.batch_operations = 0").await;
    assert_eq!(refusal(without.post().json(&batch(1))).await, "400 BAD_USER_INPUT");
}

#[tokio::test]
async fn a_batch_has_the_time_of_one_request() {
    let served = Served::new("limits.seconds = 0.2").await;
    let batch = json!([{ "query": "{ never }" }, { "query": r#"mutation { add(text: "a") { text } }"# }]);
    let (_, body) = answer(served.post().json(&batch)).await;
    assert_eq!((code(&body[0]), code(&body[1]), body[1].get("data")), ("TIMEOUT", "TIMEOUT", None));
}

#[tokio::test]
async fn a_batch_stops_once_it_has_the_size_of_one_response() {
    let served = Served::new("limits.response_bytes = 1000").await;
    let large = json!({ "query": format!(r#"{{ echo(text: "{}") }}"#, "a".repeat(600)) });
    let (_, body) = answer(served.post().json(&[&large; 3])).await;
    assert_eq!((body[1].get("errors"), code(&body[2])), (None, "LIMIT_EXCEEDED"));
}

#[tokio::test]
async fn a_later_operation_gets_only_the_time_that_is_left() {
    let served = Served::new("limits.seconds = 100").await;
    let request = Request::new("{ never }").received_at(Instant::now() - Duration::from_secs(100));
    let response = tokio::time::timeout(Duration::from_secs(60), served.api.execute(request)).await.unwrap();
    assert_eq!(code(&response.into_json()), "TIMEOUT");
}
