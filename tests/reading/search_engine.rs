//! `@search` on the application's own engine.

use sealight::{Error, Result, Search, SearchEngine, Value, sql::Model};
use serde_json::json;

use super::{AssertIds, walking::walk};
use crate::support::Scratch;

/// Finds the keys that the text spells out as JSON.
struct Echo;

impl SearchEngine for Echo {
    async fn search(&self, search: Search<'_>) -> Result<Vec<Value>> {
        let keys: Vec<serde_json::Value> =
            serde_json::from_str(search.text).map_err(|_| Error::new("No hits today."))?;
        Ok(keys.into_iter().map(Value::from).collect())
    }

    fn covers(&self, _: &Model, index: Option<&str>) -> bool {
        index != Some("local")
    }
}

const SCHEMA: &str = r#"
    type Query {
      posts(q: String @search, published: Boolean @eq, orderBy: _ @orderBy): [Post!]! @all
      keyset(q: String @search): [Post!]! @paginate(type: KEYSET)
      users: [User!]! @all
      grants(q: String @search): [RoleUser!]! @all
    }
    type Post { id: Int! }
    type RoleUser { level: Int }
    type User { posts(q: String @search): [Post!]! @hasMany(type: SIMPLE) }"#;

#[tokio::test]
async fn an_engine_ranks_and_the_database_filters_and_pages() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).search_engine(Echo).test().await;
    // Post 5 is deleted, 404 is gone, and "x" is no key.
    let q = r#"q: "[3, 5, \"4\", 404, \"x\", 1, 3, 2]""#;
    let query = |text: &str| api.query(text.replace("Q", q).as_str());
    query("{ posts(Q) { id } }").await.assert_ids(&[3, 4, 1, 2]).assert_statements(1);
    query("{ posts(Q, published: true) { id } }").await.assert_ids(&[4, 1, 2]);
    query(r#"{ posts(Q, orderBy: { column: "views", order: DESC }) { id } }"#).await.assert_ids(&[1, 4, 2, 3]);
    query("{ users { posts(Q, first: 2) { data { id } } } }").await.assert_ids(&[3, 1, 4]).assert_statements(2);
    let page =
        format!("query ($at: String) {{ keyset({q}, first: 1, after: $at) {{ edges {{ cursor node {{ id }} }} }} }}");
    assert_eq!(walk(&api, &page, "/keyset", false).await, [3, 4, 1, 2]);

    query(r#"{ grants(q: "[[2, 2], [1, 1]]") { level } }"#)
        .await
        .assert_data(json!({ "grants": [{ "level": 1 }, { "level": 9 }] }));
    query(r#"{ posts(q: "[]") { id } }"#).await.assert_ids(&[]);
    query(r#"{ posts(q: "?") { id } }"#).await.assert_error("No hits today.");
    let many = json!((2..=1001).rev().chain([1]).collect::<Vec<_>>());
    query(&format!(r#"{{ posts(q: "{many}") {{ id }} }}"#)).await.assert_ids(&[10, 8, 7, 6, 4, 3, 2]);
}

#[tokio::test]
async fn what_the_engine_does_not_cover_needs_an_index() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"type Query { posts(q: String @search(within: "local")): [Post!]! @all } type Post { id: ID }"#;
    let report = scratch.schema(schema).search_engine(Echo).faults().await;
    assert!(report.contains("table `posts` has no full-text index `local`"), "{report}");
}
