//! The bodies that `serve` takes and refuses.

use serde_json::{Value as Json, json};

use super::{
    project::Project,
    server::{Server, answer, finish},
};

const BODY_LIMIT: usize = 2 << 20;
const BODY: &str = r#"{"query": "{ __typename }"}"#;

fn answered() -> (u16, Json) {
    (200, json!({ "data": { "__typename": "Query" } }))
}

#[track_caller]
fn assert_refused((status, body): (u16, Json), expected: u16, words: &str) {
    assert_eq!((status, body.get("data")), (expected, None), "{body}");
    assert!(body["errors"][0]["message"].as_str().unwrap().contains(words), "{body}");
}

#[tokio::test]
async fn a_body_may_have_two_mebibytes_whether_or_not_its_length_is_announced() {
    let project = Project::new().await;
    let server = Server::start(&mut project.command(&["serve"]));
    let padded = |length: usize| BODY.to_owned() + &" ".repeat(length - BODY.len());
    let announced = |length| server.begin(&format!("Content-Length: {length}"));
    let chunked = || server.begin("Transfer-Encoding: chunked");
    let chunk = |length| format!("{length:x}\r\n{}", padded(length));

    // Neither of these bodies ever ends, so the refusal cannot have waited for that.
    assert_refused(finish(announced(BODY_LIMIT + 1), ""), 413, "2097152 bytes");
    assert_refused(finish(chunked(), &chunk(BODY_LIMIT + 1)), 413, "2097152 bytes");
    assert_eq!(finish(announced(BODY_LIMIT), &padded(BODY_LIMIT)), answered());
    assert_eq!(finish(chunked(), &(chunk(BODY_LIMIT) + "\r\n0\r\n\r\n")), answered());
}

#[tokio::test]
async fn the_body_limit_is_a_setting() {
    let project = Project::new().await;
    project.write("sealight.toml", "limits.body_bytes = 10");
    let server = Server::start(&mut project.command(&["serve"]));
    assert_refused(finish(server.begin("Content-Length: 11"), ""), 413, "10 bytes");
}

#[tokio::test]
async fn a_body_that_is_no_request_is_refused() {
    let project = Project::new().await;
    let server = Server::start(&mut project.command(&["serve"]));
    let deep = format!(r#"{{"query": "{{ __typename }}", "variables": {{"a": {}"#, "[".repeat(100_000));
    let bodies: [&[u8]; _] = [
        b"",
        b"{ __typename }",
        br#"{"query": "{ __typename }""#,
        b"{}",
        br#"{"query": 1}"#,
        br#"{"query": "{ __typename }", "variables": [1]}"#,
        b"{\"query\": \"\xff\"}",
        deep.as_bytes(),
    ];
    for body in bodies {
        let request = server.post().header("Content-Type", "application/json").body(body.to_vec());
        assert_refused(answer(request).await, 400, "no GraphQL request");
    }
    assert_eq!(answer(server.query("{ __typename }")).await, answered());
}

#[tokio::test]
async fn the_optional_members_may_be_null() {
    let project = Project::new().await;
    let server = Server::start(&mut project.command(&["serve"]));
    let body = json!({ "query": "{ __typename }", "variables": null, "operationName": null, "extensions": null });
    assert_eq!(answer(server.post().json(&body)).await, answered());
}

#[tokio::test]
async fn an_unknown_content_type_is_refused() {
    let project = Project::new().await;
    let server = Server::start(&mut project.command(&["serve"]));
    let sent_as = |media_type| server.post().header("Content-Type", media_type).body(BODY);
    for request in [sent_as("application/xml"), server.post().body(BODY)] {
        assert_refused(answer(request).await, 415, "application/json");
    }
    assert_eq!(answer(sent_as("Application/JSON; charset=utf-8")).await, answered());
}
