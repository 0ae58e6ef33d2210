//! The orders that Lighthouse lacks: where nulls go, and a column of a to-one relation.

use super::AssertIds;
use crate::support::Scratch;

const SCHEMA: &str = r#"
    type Query {
      users(orderBy: _ @orderBy(nullsField: true, nulls: LAST)): [User!]! @all
      unknownFirst: [User!]! @all @orderBy(column: "age", direction: DESC, nulls: FIRST)
      posts(orderBy: _ @orderBy(nulls: LAST)): [Post!]! @all
      listed(orderBy: _ @orderBy(columns: ["author.name"], nulls: FIRST)): [Post!]! @all
      categories: [Category!]! @all @orderBy(column: "parent.name", nulls: LAST)
    }
    type User { id: Int! posts: [Post!]! @hasMany }
    type Post { id: Int! author: User @belongsTo }
    type Category { id: Int! parent: Category @belongsTo }"#;

#[tokio::test]
async fn nulls_go_where_the_client_or_else_the_schema_says() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    api.query("{ unknownFirst { id } }").await.assert_ids(&[3, 5, 1, 2, 4]);
    for (clause, expected) in [
        ("order: ASC", [2, 4, 1, 5, 3]),
        ("order: DESC", [5, 1, 2, 4, 3]),
        ("order: ASC, nulls: FIRST", [3, 2, 4, 1, 5]),
        ("order: DESC, nulls: FIRST", [3, 5, 1, 2, 4]),
    ] {
        let query = format!(r#"{{ users(orderBy: {{ column: "age", {clause} }}) {{ id }} }}"#);
        api.query(query.as_str()).await.assert_ids(&expected);
    }
}

#[tokio::test]
async fn a_column_of_a_to_one_relation_orders_a_list() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let response = api.query(r#"{ posts(orderBy: { column: "author.name", order: DESC }) { id } }"#).await;
    response.assert_ids(&[10, 6, 7, 4, 1, 2, 3, 8]).assert_statements(1);
    api.query("{ listed(orderBy: { column: AUTHOR_NAME, order: ASC }) { id } }")
        .await
        .assert_ids(&[8, 1, 2, 3, 4, 6, 7, 10]);
    api.query("{ categories { id } }").await.assert_ids(&[4, 2, 3, 1, 5]);

    api.query(r#"{ users(orderBy: { column: "posts.title", order: ASC }) { id } }"#)
        .await
        .assert_error_code("BAD_USER_INPUT");
    let report = scratch.schema(&SCHEMA.replace(r#"column: "age""#, r#"column: "posts.title""#)).faults().await;
    assert!(report.contains("`posts.title` has many values for one row"), "{report}");
}
