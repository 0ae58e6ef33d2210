//! Reading directives over the application's own resolvers.

use sea_orm::{ColumnTrait, EntityTrait, QueryFilter};
use sealight::{Json, Page};
use serde_json::json;

use super::{AssertIds, entities::post};
use crate::support::Scratch;

#[tokio::test]
async fn a_page_resolver_supplies_the_window_and_the_total() {
    let schema = r#"
        type Query {
          numbered: [Item!]! @paginate(resolver: "Items")
          relay: [Item!]! @paginate(resolver: "Items", type: CONNECTION)
        }
        type Item { id: Int! }"#;
    let builder = sealight::testing::without_database().schema(schema).page_resolver("Items", |_, window| async move {
        let ids = (1..=5).skip(window.offset as usize).take(window.count as usize);
        Ok(Page::new(ids.map(|id| Json(json!({ "id": id }))).collect(), 5))
    });
    let api = builder.test().await;
    let response =
        api.query("{ numbered(first: 2, page: 2) { data { id } paginatorInfo { lastPage hasMorePages } } }").await;
    let info = json!({ "numbered": { "paginatorInfo": { "lastPage": 3, "hasMorePages": true } } });
    response.assert_ids(&[3, 4]).assert_data_includes(info);
    let response = api
        .query(r#"{ relay(first: 3, after: "Mw==") { edges { node { id } } pageInfo { endCursor hasNextPage } } }"#)
        .await;
    let info = json!({ "relay": { "pageInfo": { "endCursor": "NQ==", "hasNextPage": false } } });
    response.assert_ids(&[4, 5]).assert_data_includes(info);
}

#[tokio::test]
async fn limit_cuts_what_a_resolver_returns() {
    let scratch = Scratch::with_fixture().await;
    let schema = "
        type Query {
          numbers(limit: Int @limit): [Int!]!
          json(limit: Int @limit): [Int!]!
          uncut(limit: Int @limit(builder: true)): [Int!]!
          posts(limit: Int @limit, orderBy: _ @orderBy): [Post!]!
        }
        type Post { id: Int! }";
    let builder = scratch
        .schema(schema)
        .resolver("Query.numbers", |_| async { Ok(vec![1, 2, 3]) })
        .resolver("Query.json", |_| async { Ok(Json([1, 2, 3])) })
        .resolver("Query.uncut", |_| async { Ok(vec![1, 2, 3]) })
        .resolver("Query.posts", |_| async { Ok(post::Entity::find().filter(post::Column::Published.eq(false))) });
    let api = builder.test().await;
    let response = api.query("{ numbers(limit: 2) all: numbers json(limit: 1) uncut(limit: 1) }").await;
    response.assert_data(json!({ "numbers": [1, 2], "all": [1, 2, 3], "json": [1], "uncut": [1, 2, 3] }));
    api.query(r#"{ posts(limit: 2, orderBy: { column: "id", order: DESC }) { id } }"#).await.assert_ids(&[8, 7]);
    api.query("{ numbers(limit: -1) }").await.assert_error_code("BAD_USER_INPUT");
}

#[tokio::test]
async fn a_node_resolver_gets_the_decoded_key() {
    let schema = r#"type Query { up: Boolean } type Planet @node(resolver: "Planets") { name: String! }"#;
    let builder = sealight::testing::without_database()
        .schema(schema)
        .resolver("Query.up", |_| async { Ok(true) })
        .resolver("Planets", |call| async move {
            Ok((call.arg::<String>("id")? == "4").then(|| Json(json!({ "id": 4, "name": "Mars" }))))
        });
    let api = builder.test().await;
    // `Planet:4` and `Planet:5`.
    let query = r#"{ node(id: "UGxhbmV0OjQ=") { id ... on Planet { name } } none: node(id: "UGxhbmV0OjU=") { id } }"#;
    api.query(query).await.assert_data(json!({ "node": { "id": "UGxhbmV0OjQ=", "name": "Mars" }, "none": null }));
}
