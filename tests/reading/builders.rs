//! Query builders and scopes that the application writes with SeaORM.

use sea_orm::{ColumnTrait, JoinType, QueryFilter, QueryOrder, QuerySelect, RelationTrait};
use sealight::{Error, testing::TestApi};
use serde_json::json;

use super::{
    AssertIds,
    entities::{post, user},
    walking::walk,
};
use crate::support::Scratch;

const SCHEMA: &str = r#"
    type Query {
      posts(
        min: Int @builder(method: "App\\Posts@atLeast")
        orderBy: _ @orderBy
        longerThan: Int @scope(name: "viewed")
        drafts: Boolean @withoutGlobalScopes(names: ["published"])
        deleted: Boolean @withoutGlobalScopes(names: ["Illuminate\\Database\\Eloquent\\SoftDeletingScope"])
      ): [Post!]! @all
      hits: [Post!]! @all @builder(method: "Posts@atLeast", value: 400)
      byAuthor(orderBy: _ @orderBy): [Post!]! @paginate(builder: "ByAuthor")
      keyset(min: Int @builder(method: "Posts@atLeast")): [Post!]! @paginate(type: KEYSET)
      views: Int! @aggregate(builder: "ByAuthor", column: "views", function: SUM)
      users(where: _ @whereConditions): [User!]! @all
    }
    type User {
      name: String
      posts(
        min: Int @builder(method: "Posts@atLeast")
        drafts: Boolean @withoutGlobalScopes(names: ["published"])
        limit: Int @limit
      ): [Post!]! @hasMany @builder(method: "Newest")
      count: Int! @count(relation: "posts")
    }
    type Post { id: Int! }"#;

async fn api(scratch: &Scratch) -> TestApi {
    let builder = scratch
        .schema(SCHEMA)
        .query_builder(post::Entity, "Posts@atLeast", |posts, _, value| match value.parse::<i32>()? {
            ..0 => Err(Error::new("Views start at zero.")),
            views => Ok(posts.filter(post::Column::Views.gte(views))),
        })
        .query_builder(post::Entity, "Newest", |posts, _, _| Ok(posts.order_by_desc(post::Column::Id)))
        .query_builder(post::Entity, "ByAuthor", |posts, _, _| {
            let posts = posts.join(JoinType::InnerJoin, post::Relation::User.def());
            Ok(posts.filter(user::Column::Name.ne("Bram")).order_by_desc(user::Column::Name))
        })
        .scope_with(post::Entity, "viewed", |_, views: i32| post::Column::Views.gt(views))
        .global_scope(post::Entity, "published", |_| post::Column::Published.eq(true));
    builder.test().await
}

#[tokio::test]
async fn a_builder_gets_its_value_and_keeps_the_fields_other_rules() {
    let scratch = Scratch::with_fixture().await;
    let api = api(&scratch).await;
    api.query(r#"{ posts(min: 40, orderBy: { column: "views", order: ASC }) { id } }"#)
        .await
        .assert_ids(&[2, 4, 1, 10, 6]);
    api.query("{ hits { id } }").await.assert_ids(&[6, 10]);
    api.query("{ posts(min: -1) { id } }").await.assert_error("Views start at zero.");
    api.query("{ users { posts(min: 50, limit: 1) { id } } }").await.assert_ids(&[2, 4, 6, 10]).assert_statements(2);
    let page = "query ($at: String) { keyset(min: 200, first: 1, after: $at) { edges { cursor node { id } } } }";
    assert_eq!(walk(&api, page, "/keyset", false).await, [1, 6, 10]);
}

#[tokio::test]
async fn a_builder_can_join_and_order_by_the_joined_table() {
    let scratch = Scratch::with_fixture().await;
    let api = api(&scratch).await;
    let response = api.query("{ byAuthor(first: 3) { data { id } paginatorInfo { total } } }").await;
    assert_eq!(response.assert_ids(&[10, 6, 1]).data()["byAuthor"]["paginatorInfo"]["total"], 4);
    api.query(r#"{ byAuthor(first: 2, orderBy: { column: "views", order: ASC }) { data { id } } }"#)
        .await
        .assert_ids(&[2, 1]);
    api.query("{ views }").await.assert_data(json!({ "views": 1829 }));
}

#[tokio::test]
async fn a_scope_gets_its_value_and_a_global_one_holds_until_it_is_lifted() {
    let scratch = Scratch::with_fixture().await;
    let api = api(&scratch).await;
    api.query("{ posts(longerThan: 250) { id } }").await.assert_ids(&[6, 10]);
    api.query("{ posts(drafts: false) { id } }").await.assert_ids(&[1, 2, 4, 6, 10]);
    api.query("{ posts(drafts: true) { id } }").await.assert_ids(&[1, 2, 3, 4, 6, 7, 8, 10]);
    api.query("{ posts(deleted: true) { id } }").await.assert_ids(&[1, 2, 4, 5, 6, 10]);
    api.query("{ users { posts(drafts: true) { id } } }").await.assert_ids(&[3, 2, 1, 4, 7, 6, 10]);
    let response = api.query(r#"{ users(where: { HAS: { relation: "posts", amount: 2 } }) { name count } }"#).await;
    response.assert_data(json!({ "users": [{ "name": "Ada", "count": 2 }] }));
}
