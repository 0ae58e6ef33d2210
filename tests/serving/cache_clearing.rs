//! What `@clearCache` forgets.

use std::sync::Arc;

use sealight::{Call, sql::Query};
use serde_json::{Value as Json, json};
use tokio::sync::Barrier;

use super::{Subscriber, counter};
use crate::support::Scratch;

#[tokio::test]
async fn a_type_a_field_or_some_objects_are_forgotten_but_only_by_a_mutation_that_succeeds() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { videos: [Video!]! @all } type Video { id: ID a: Int @cache b: Int @cache }
        input Edit { id: ID! title: String }
        type Mutation {
          all: Video @first @clearCache(type: "Video")
          field: Video @first @clearCache(type: "Video", field: "a")
          edit(id: ID!, title: String): Video @update @clearCache(type: "Video", idSource: { argument: "id" })
          many(edits: [Edit!]!): [Video!]! @updateMany
            @clearCache(type: "Video", field: "b", idSource: { argument: "edits.*.id" })
          found: [Video!]! @all @clearCache(type: "Video", field: "a", idSource: { field: "*.id" })
        }"#;
    let api = scratch.schema(sdl).resolver("Video.a", counter()).resolver("Video.b", counter()).test().await;
    let values = async || {
        let response = api.query("{ videos { a b } }").await;
        [(0, "a"), (0, "b"), (1, "a"), (1, "b")].map(|(at, field)| response.data()["videos"][at][field].clone())
    };
    for (mutation, forgotten) in [
        ("all", [true; 4]),
        ("field", [true, false, true, false]),
        ("edit(id: 2)", [false, false, true, true]),
        (r#"edit(id: "01")"#, [true, true, false, false]),
        ("edit(id: 1, title: null)", [false; 4]),
        ("many(edits: [{ id: 1 }])", [false, true, false, false]),
        ("found", [true, false, true, false]),
    ] {
        let before = values().await;
        api.query(format!("mutation {{ {mutation} {{ id }} }}")).await;
        let after = values().await;
        assert_eq!([0, 1, 2, 3].map(|at| before[at] != after[at]), forgotten, "{mutation}");
    }
}

const RACE: &str = r#"type Query { cached: Video @cache  plain: Video } type Video { title: String @cache }
    type Mutation {
      edit(id: ID!, title: String): Video @update
        @clearCache(type: "Query") @clearCache(type: "Video", idSource: { field: "id" })
    }"#;

/// The title that `field` gives after a mutation has come between its first read and its answer.
async fn title_after_race(field: &str) -> Json {
    let (scratch, meeting) = (Scratch::with_fixture().await, Arc::new(Barrier::new(2)));
    let (first, count) = (meeting.clone(), Arc::new(counter()));
    let slow_at_first = move |call: Call| {
        let meeting = (count(call.clone()).into_inner().unwrap() == 1).then(|| first.clone());
        async move {
            let video = call.db().first(Query::new(call.catalog().table("videos")?)).await?;
            if let Some(meeting) = meeting {
                meeting.wait().await;
                meeting.wait().await;
            }
            Ok(video)
        }
    };
    let builder = scratch.schema(RACE).resolver("Query.cached", slow_at_first.clone());
    let api = builder.resolver("Query.plain", slow_at_first).test().await;
    let query = format!("{{ it: {field} {{ title }} }}");
    let edit = async {
        meeting.wait().await;
        api.query(r#"mutation { edit(id: 1, title: "New") { __typename } }"#).await.assert_ok();
        meeting.wait().await;
    };
    let (slow, ()) = tokio::join!(api.query(query.clone()).into_future(), edit);
    slow.assert_data(json!({ "it": { "title": "Lamp room tour" } }));
    api.query(query).await.data()["it"]["title"].clone()
}

#[tokio::test]
async fn a_value_that_was_read_before_a_clear_is_not_kept() {
    assert_eq!(title_after_race("cached").await, "New");
}

#[tokio::test]
async fn a_value_whose_parent_was_read_before_a_clear_is_not_kept() {
    assert_eq!(title_after_race("plain").await, "New");
}

#[tokio::test]
async fn the_mutation_itself_and_its_subscribers_see_the_cache_cleared() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { video: Video @first } type Video { title: String @cache } type Subscription { edited: Video }
        type Mutation { edit(id: ID!, title: String): Video @update @clearCache(type: "Video") @broadcast(subscription: "edited") }"#;
    let api = scratch.schema(sdl).test().await;
    let mut subscriber = Subscriber::new(&api, "subscription { edited { title } }").await;
    api.query("{ video { title } }").await.assert_ok();
    let edit = api.query(r#"mutation { edit(id: 1, title: "New") { title } }"#).into_future();
    let (events, response) = tokio::join!(subscriber.values(1), edit);
    response.assert_data(json!({ "edit": { "title": "New" } }));
    assert_eq!(events, json!([{ "title": "New" }]));
}

#[tokio::test]
async fn a_name_that_would_clear_nothing_is_a_fault() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Video { title: String } type Query {
        a: Video @first @clearCache(type: "Vidio")  b: Video @first @clearCache(type: "Video", field: "titel")
        c: Video @first @clearCache(type: "Video", idSource: { argument: "key" })
        d: Video @first @clearCache(type: "Video", idSource: { field: "uuid" })
    }"#;
    let report = scratch.schema(sdl).faults().await;
    for fault in ["no type `Vidio`", "no field `titel`", "no argument `key`", "column `uuid`"] {
        assert!(report.contains(fault), "{fault}\n{report}");
    }
}
