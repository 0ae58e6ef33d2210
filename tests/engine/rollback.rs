//! A mutation that fails leaves nothing behind, and the response says what was committed.

use std::time::Duration;

use sea_orm::{ActiveModelTrait, ConnectionTrait, Set, TransactionTrait};
use sealight::{Call, Error, Result, sql::Dialect, testing::TestApi};
use serde_json::json;

use super::{
    failures,
    library::{Library, author},
    settings,
};
use crate::support::Scratch;

const SCHEMA: &str = "
    type Query { authors: [Author!]! @all }
    type Mutation { add(id: ID!, then: String): Author group: Group @namespaced }
    type Group { add(id: ID!, then: String): Author @field(resolver: \"Mutation.add\") }
    extend type Author { stall: Int }";

/// Long enough for a few statements on a busy machine.
const LIMIT: &str = "limits.seconds = 3";

async fn add(call: Call) -> Result<author::Model> {
    let author = author::ActiveModel { id: Set(call.arg("id")?), name: Set("New".into()) }.insert(call.db()).await?;
    match call.arg::<Option<String>>("then")?.as_deref() {
        Some("fail") => return Err(Error::bad_input("No.")),
        Some("panic") => panic!("after the insert"),
        Some("stall") => std::future::pending().await,
        Some("block") => std::thread::sleep(Duration::from_secs_f64(call.settings().limits.seconds)),
        _ => {}
    }
    Ok(author)
}

async fn api(library: &Library) -> TestApi {
    let builder = library.schema(SCHEMA).settings(settings(LIMIT)).resolver("Mutation.add", add);
    builder.resolver("Author.stall", |_| std::future::pending::<Result<i32>>()).test().await
}

async fn assert_added(api: &TestApi, ids: &[u32]) {
    let authors = Vec::from_iter([1, 2].iter().chain(ids).map(|id| json!({ "id": id.to_string() })));
    api.query("{ authors { id } }").await.assert_data(json!({ "authors": authors }));
}

#[tokio::test]
async fn a_failure_or_a_panic_undoes_only_its_own_field() {
    let library = Library::new().await;
    let api = api(&library).await;
    let mutation = r#"mutation {
        a: add(id: 3) { id } b: add(id: 4, then: "fail") { id } c: add(id: 5, then: "panic") { id } d: add(id: 6) { id }
    }"#;
    let response = api.query(mutation).await;
    assert_eq!(failures(&response), json!([[["b"], "BAD_USER_INPUT"], [["c"], "INTERNAL_SERVER_ERROR"]]));
    assert_added(&api, &[3, 6]).await;
}

#[tokio::test]
async fn a_timeout_undoes_its_field_and_keeps_the_answers_before_it() {
    let library = Library::new().await;
    let api = api(&library).await;
    let mutation =
        r#"mutation { group { a: add(id: 3) { id } b: add(id: 4, then: "stall") { id } c: add(id: 5) { id } } }"#;
    let response = api.query(mutation).await;
    assert_eq!(response.data(), &json!({ "group": { "a": { "id": "3" }, "b": null, "c": null } }));
    assert_eq!(failures(&response), json!([[["group", "b"], "TIMEOUT"], [["group", "c"], "TIMEOUT"]]));
    // The same key is free, so the transaction has ended and holds no lock.
    api.query("mutation { add(id: 4) { id } }").await.assert_ok();
    assert_added(&api, &[3, 4]).await;
}

#[tokio::test]
async fn a_resolver_that_blocks_past_the_deadline_is_undone() {
    let library = Library::new().await;
    let api = api(&library).await;
    api.query(r#"mutation { add(id: 3, then: "block") { books { id } } }"#).await.assert_error_code("TIMEOUT");
    assert_added(&api, &[]).await;
}

#[tokio::test]
async fn a_timeout_in_reading_the_result_says_that_the_write_stands() {
    let library = Library::new().await;
    let api = api(&library).await;
    let response = api.query("mutation { add(id: 3) { stall } }").await;
    assert_eq!(response.errors()[0]["extensions"], json!({ "code": "TIMEOUT", "committed": true }));
    assert_added(&api, &[3]).await;
}

#[tokio::test]
async fn an_insert_that_times_out_behind_a_lock_does_not_land_later() {
    let scratch = Scratch::new().await;
    scratch.run("create table notes (id integer primary key)").await;
    let sdl = "type Query { notes: [Note!]! @all } type Mutation { add(id: ID!): Note @create } type Note { id: ID! }";
    let api = scratch.schema(sdl).settings(settings(LIMIT)).test().await;

    let rival = scratch.db.begin().await.unwrap();
    rival.execute_unprepared("insert into notes values (1)").await.unwrap();
    api.query("mutation { add(id: 1) { id } }").await.assert_error_code("TIMEOUT");
    rival.rollback().await.unwrap();

    if scratch.dialect == Dialect::Postgres {
        // Waits for the abandoned insert to end.
        scratch.run("begin; lock table notes; commit").await;
    }
    api.query("{ notes { id } }").await.assert_data(json!({ "notes": [] }));
}
