//! What `tracing` gets.

use std::{fs, sync::Arc};

use sealight::Request;
use serde_json::json;
use tracing::{Dispatch, Level, subscriber::NoSubscriber};
use tracing_subscriber::fmt::format::FmtSpan;

use super::Subscriber;
use crate::support::Scratch;

#[tokio::test]
async fn operations_fields_and_statements_have_spans_and_no_value_shows() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { users(name: String @neq): [User!]! @all @cache } type Post { id: ID }
        type User { name: String posts: [Post!]! } type Subscription { edited(name: String @eq): User }
        type Mutation { edit(id: ID!, name: String, email: String): User @update @broadcast(subscription: "edited") }"#;
    let api = scratch.schema(sdl).test().await;

    let file = tempfile::NamedTempFile::new().unwrap();
    let log = tracing_subscriber::fmt().with_max_level(Level::TRACE).with_span_events(FmtSpan::NEW).with_ansi(false);
    // With only one dispatcher alive, `tracing` lets whichever thread meets a span first switch it off for all.
    let _second = Dispatch::new(NoSubscriber::new());
    let _default = tracing::subscriber::set_default(log.with_writer(Arc::new(file.reopen().unwrap())).finish());
    api.query(r#"query People { users(name: "hush") { posts { id } } }"#).await.assert_ok();
    let mut subscriber = Subscriber::new(&api, r#"subscription Edits { edited(name: "hush") { name } }"#).await;
    let edit = Request::new("mutation($it: String) { edit(id: 1, name: $it, email: $it) { name } }");
    api.query(edit).variables(json!({ "it": "hush" })).await.assert_ok();
    api.query(r#"mutation { edit(id: 2, email: "hush") { name } }"#).await.assert_error_code("UNIQUE_VIOLATION");
    subscriber.values(1).await;

    let log = fs::read_to_string(file.path()).unwrap();
    for spans in [
        r#"operation{kind=query name="People"}:field{type="Query" name="users" parents=1}:statement{sql="SELECT "#,
        r#"operation{kind=query name="People"}:field{type="User" name="posts" parents=5}:statement{sql="SELECT "#,
        r#"operation{kind=mutation}:field{type="Mutation" name="edit" parents=1}:statement{sql="UPDATE "#,
        r#"operation{kind=subscription name="Edits"}:field{type="Subscription" name="edited" parents=1}:statement{"#,
    ] {
        assert!(log.replace("r#type", "type").contains(spans), "{spans}\n{log}");
    }
    assert_eq!(log.lines().find(|line| line.contains("hush")), None);
}
