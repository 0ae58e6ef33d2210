//! Generated definitions beside those that the schema spells out.

use serde_json::json;

use super::{expect, members};
use crate::support::Scratch;

#[tokio::test]
async fn a_paginated_connection_shares_the_generated_types() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "
        type Query { feed: [Post!]! @paginate(type: CONNECTION) }
        type Post @crud { id: ID! }
        type User @crud { id: ID! posts: [Post!]! @hasMany(type: PAGINATOR) }";
    let api = scratch.schema(sdl).test().await;
    let selection = "(first: 3) { pageInfo { total lastPage } aggregate { count } }";
    let page = json!({"pageInfo": {"total": 8, "lastPage": 3}, "aggregate": {"count": 8}});
    expect(
        &api,
        [
            (
                &format!("{{ feed{selection} postsConnection{selection} }}"),
                json!({"feed": page, "postsConnection": page}),
            ),
            (
                "{ users(where: {posts_some: {id: 4}}) { posts(first: 1) { data { id } } } }",
                json!({"users": [{"posts": {"data": [{"id": "4"}]}}]}),
            ),
        ],
    )
    .await;
    assert_eq!(members(&api, "User").await, "id posts");
}

#[tokio::test]
async fn a_relation_keeps_its_own_arguments_and_directives() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"
        type User @crud {
          id: ID!
          popular(status: String @eq): [Post!]! @hasMany(relation: "posts") @orderBy(column: "views", direction: DESC)
          drafts: [Post!]! @hasMany(relation: "posts") @eq(key: "status", value: "draft")
          roles: [Role!]! @belongsToMany
          postCount: Int! @count(relation: "posts")
        }
        type Role { id: ID! }
        type Post @crud { id: ID! }"#;
    let api = scratch.schema(sdl).test().await;
    expect(&api, [(
        r#"{ user(where: {id: 1}) { popular(status: "published", after: "1") { id } draftsConnection { aggregate { count } } postCount } }"#,
        json!({"user": {"popular": [{"id": "2"}], "draftsConnection": {"aggregate": {"count": 1}}, "postCount": 3}}),
    )]).await;
    assert_eq!(members(&api, "User").await, "id popular drafts roles postCount popularConnection draftsConnection");
    assert_eq!(members(&api, "UserUpdateInput").await, "popular");
    assert!(members(&api, "UserWhereInput").await.ends_with("id_gte popular_some popular_every popular_none"));
}

#[tokio::test]
async fn extensions_and_renamed_roots_take_part() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"
        schema { query: Read mutation: Write }
        type Video { id: ID! }
        extend type Video @crud(only: [READ, CREATE])
        extend type Video { title: String! @trim draft: String @hide(env: ["production"]) }"#;
    let api = scratch.schema(sdl).test().await;
    let created = json!({"createVideo": {"title": "Calm"}});
    expect(&api, [(r#"mutation { createVideo(data: {title: " Calm "}) { title } }"#, created)]).await;
    assert_eq!(members(&api, "Read").await, "video videos videosConnection");
    assert_eq!(members(&api, "Write").await, "createVideo");
}
