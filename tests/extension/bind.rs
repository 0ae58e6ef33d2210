//! `@bind`.

use serde_json::json;

use crate::authorization::{
    assert_mentions,
    teams::{self, post},
};

#[tokio::test]
async fn the_resolver_gets_rows_in_place_of_values() {
    let scratch = teams::database().await;
    let sdl = r#"
        type Query {
          one(post: ID @bind(class: "App\\Models\\Post", with: ["user"])): [Int!] @field(resolver: "views")
          many(post: [String!]! @bind(class: "Post", column: "title")): [Int!] @field(resolver: "views")
          some(post: [ID!]! @bind(class: "Post", required: false)): [Int!] @field(resolver: "views")
          maybe(post: ID! @bind(class: "Post", required: false)): [Int!] @field(resolver: "views")
          inside(input: Input! @spread): [Int!] @field(resolver: "views")
          coded(word: String! @bind(class: "Length")): Int
        }
        input Input { post: ID! @bind(class: "Post") }
        type Post { user: User @belongsTo }
        type User { id: ID }"#;
    let api = teams::schema(&scratch, sdl)
        .resolver("views", |call| async move {
            Ok(Vec::from_iter(call.bound::<post::Model>("post")?.iter().map(|it| it.views)))
        })
        .resolver("Query.coded", |call| async move { call.arg::<i64>("word") })
        .binding("Length", |_, word| async move { Ok(word.as_str().map(str::len).filter(|length| *length > 0)) })
        .test()
        .await;
    let found = r#"{
        one(post: 1) absent: one null: one(post: null) some(post: [99, 3, 98, 1]) maybe(post: 99)
        inside(input: { post: 3 }) coded(word: "tide")
    }"#;
    api.query(found).await.assert_data(json!({
        "one": [10], "absent": [], "null": [], "some": [20, 10], "maybe": [], "inside": [20], "coded": 4,
    }));
    let many = api.query(r#"{ many(post: ["c", "a", "c"]) }"#).await;
    many.assert_data(json!({ "many": [20, 10, 20] })).assert_statements(1);
    let missing = r#"{ one(post: 5) many(post: ["a", "z"]) inside(input: { post: "x" }) coded(word: "") }"#;
    api.query(missing).await.assert_validation_keys(["post", "post.1", "input.post", "word"]);
}

#[tokio::test]
async fn what_it_names_is_checked_by_the_build() {
    let scratch = teams::database().await;
    let sdl = r#"type Query {
        count(a: ID @bind(class: "Psot"), b: ID @bind(class: "Post", column: "titel"), c: ID @bind(class: "Post", with: ["nope"])): Int
          @count(model: "Post")
    }"#;
    assert_mentions(&teams::schema(&scratch, sdl).faults().await, ["`Psot`", "`titel`", "`nope`", "3 faults"]);
}
