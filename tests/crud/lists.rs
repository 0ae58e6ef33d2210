//! Slices, cursors and conditions at their edges.

use serde_json::json;

use super::{expect, refuse};
use crate::support::Scratch;

const SCHEMA: &str = "
    type User @crud { id: ID! posts: [Post!]! @hasMany roles: [Role!]! @belongsToMany }
    type Role @crud { id: ID! name: String! }
    type Post @crud { id: ID! views: Int! rating: Float }";

#[tokio::test]
async fn a_cursor_needs_no_row_that_matches() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    expect(
        &api,
        [
            (r#"{ posts(after: "5", first: 1) { id } }"#, json!({"posts": [{"id": "6"}]})),
            (
                r#"{ posts(where: {views_lt: 100}, orderBy: views_DESC, after: "1", first: 1) { id } }"#,
                json!({"posts": [{"id": "8"}]}),
            ),
            (
                r#"{ posts(after: "2", before: "7", last: 2, skip: 1) { id } }"#,
                json!({"posts": [{"id": "3"}, {"id": "4"}]}),
            ),
            (
                r#"{ users(first: 3) { roles(orderBy: name_DESC, after: "3", skip: 1) { id } } }"#,
                json!({"users": [{"roles": [{"id": "1"}]}, {"roles": []}, {"roles": []}]}),
            ),
            (
                r#"{ user(where: {id: 1}) { postsConnection(before: "3", last: 1) {
            edges { cursor } pageInfo { hasNextPage hasPreviousPage } aggregate { count } } } }"#,
                json!({"user": {"postsConnection": {"edges": [{"cursor": "2"}],
                "pageInfo": {"hasNextPage": true, "hasPreviousPage": true}, "aggregate": {"count": 3}}}}),
            ),
        ],
    )
    .await;
}

#[tokio::test]
async fn every_is_false_for_a_row_whose_column_is_null() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let rated = json!({"users": [{"id": "2"}, {"id": "4"}, {"id": "5"}]});
    expect(
        &api,
        [
            ("{ users(where: {posts_every: {rating_gt: 3}}) { id } }", rated.clone()),
            ("{ users(where: {posts_every: {NOT: {rating_lte: 3}}}) { id } }", rated),
            (
                "{ users(where: {posts_every: {OR: [{rating: null}, {rating_gt: 4.5}]}}) { id } }",
                json!({"users": [{"id": "3"}, {"id": "4"}]}),
            ),
        ],
    )
    .await;
}

#[tokio::test]
async fn bad_arguments_are_refused() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let wide = format!("{{ posts(where: {{OR: [{}]}}) {{ id }} }}", "{id: 1}".repeat(501));
    let deep = format!("{{ posts(where: {}{{id: 1}}{}) {{ id }} }}", "{AND: ".repeat(13), "}".repeat(13));
    let joined = format!("{{ users(where: {{OR: [{}]}}) {{ id }} }}", "{posts_some: {}}".repeat(25));
    refuse(
        &api,
        [
            ("{ posts(first: 1, last: 1) { id } }", "not both"),
            ("{ posts(skip: -1) { id } }", "\"skip\" cannot be negative"),
            ("{ users { postsConnection(last: -1) { aggregate { count } } } }", "\"last\" cannot be negative"),
            (r#"{ posts(after: "abc") { id } }"#, "not the id of any Post"),
            ("mutation { deleteManyPosts(where: {id_in: null}) { count } }", "against null"),
            ("mutation { deleteManyPosts(where: {OR: null}) { count } }", "against null"),
            ("mutation { deleteManyUsers(where: {posts_none: null}) { count } }", "against null"),
            (&wide, "at most 500 conditions"),
            (&deep, "in 12 levels"),
            (&joined, "at most 24 relations"),
        ],
    )
    .await;
    expect(
        &api,
        [("mutation { deleteManyPosts(where: {OR: []}) { count } }", json!({"deleteManyPosts": {"count": 0}}))],
    )
    .await;
}

#[tokio::test]
async fn a_batch_is_not_bound_by_the_size_of_a_response() {
    let (scratch, mut settings) = (Scratch::with_fixture().await, Scratch::settings());
    settings.limits.objects = 3;
    let api = scratch.schema(SCHEMA).settings(settings).test().await;
    expect(
        &api,
        [
            (
                "mutation { updateManyPosts(where: {views_not: 1}, data: {views: 1}) { count } }",
                json!({"updateManyPosts": {"count": 8}}),
            ),
            ("{ posts(where: {views_not: 1}) { id } }", json!({"posts": []})),
        ],
    )
    .await;
}
