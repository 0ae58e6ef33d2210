//! How many statements an operation takes, and what they select.

use serde_json::json;

use crate::support::Scratch;

#[tokio::test]
async fn only_the_needed_columns_are_selected() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema("type Query { post(id: ID! @eq): Post @find } type Post { title: String! body: String }");
    let response = api.test().await.query("{ post(id: 1) { title } }").await;
    response.assert_data(json!({ "post": { "title": "Bending light" } })).assert_statements(1);
    assert!(!response.statements()[0].contains("body"));
}
