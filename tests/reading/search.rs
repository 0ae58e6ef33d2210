//! `@search` on the database's own engine.

use sea_orm::{ColumnTrait, QueryFilter};
use sealight::testing::TestApi;
use serde_json::json;

use super::{AssertIds, entities::post, ids, search_indexes::suggested, walking::walk};
use crate::support::Scratch;

const SCHEMA: &str = r#"
    type Query {
      posts(q: String @search, published: Boolean @eq, orderBy: _ @orderBy): [Post!]! @all
      popular(q: String @search): [Post!]! @all @orderBy(column: "views", direction: DESC)
      built(q: String @search): [Post!]! @all(builder: "Published")
      filtered(filters: [Filter!]): [Post!]! @all
      count(q: String @search): Int! @count(model: "Post")
      numbered(q: String @search): [Post!]! @paginate
      keyset(q: String @search): [Post!]! @paginate(type: KEYSET)
      users: [User!]! @all
      tags: [Tag!]! @all
    }
    input Filter { text: String @search }
    type Post { id: Int! title: String! body: String }
    type User {
      posts(q: String @search): [Post!]! @hasMany(type: PAGINATOR)
      matches(q: String @search): Int! @count(relation: "posts")
    }
    type Tag { posts(q: String @search, limit: Int @limit): [Post!]! @morphToMany }"#;

/// "beacon" is in post 4 three times, in 2 twice, in 1 and 3 once, and in 5, which is deleted.
async fn indexed() -> (Scratch, TestApi) {
    let scratch = Scratch::with_fixture().await;
    scratch
        .run(
            "update posts set title = 'Bending light', body = 'beacon prism glass' where id in (1, 3);
             update posts set body = 'beacon beacon glass' where id = 2;
             update posts set body = 'beacon beacon beacon' where id in (4, 5);
             update posts set body = 'Ask keeper@example.com about the 灯台守 at Tromsø' where id = 6;",
        )
        .await;
    let schema = || {
        let published = post::Column::Published;
        scratch
            .schema(SCHEMA)
            .query_builder(post::Entity, "Published", move |all, _, _| Ok(all.filter(published.eq(true))))
    };
    scratch.run(&suggested(&schema().faults().await)).await;
    let api = schema().test().await;
    (scratch, api)
}

#[tokio::test]
async fn rows_come_by_relevance_unless_there_is_another_order() {
    let (_scratch, api) = indexed().await;
    api.query(r#"{ posts(q: "Beacon") { id } }"#).await.assert_ids(&[4, 2, 1, 3]).assert_statements(1);
    api.query(r#"{ posts(q: "beacon", orderBy: { column: "id", order: DESC }) { id } }"#)
        .await
        .assert_ids(&[4, 3, 2, 1]);
    // Posts 2 and 4 have as many views, so relevance decides between them.
    api.query(r#"{ popular(q: "beacon") { id } }"#).await.assert_ids(&[1, 4, 2, 3]);
}

#[tokio::test]
async fn a_search_combines_with_filters_builders_and_other_searches() {
    let (_scratch, api) = indexed().await;
    api.query(r#"{ posts(q: "beacon", published: false) { id } }"#).await.assert_ids(&[3]);
    api.query(r#"{ built(q: "beacon") { id } }"#).await.assert_ids(&[4, 2, 1]);
    api.query(r#"{ filtered(filters: [{ text: "beacon" }, { text: "glass" }]) { id } }"#).await.assert_ids(&[2, 1, 3]);
    api.query(r#"{ count(q: "beacon") }"#).await.assert_data(json!({ "count": 4 }));
    let many = format!("{{ filtered(filters: [{}]) {{ id }} }}", r#"{ text: "beacon" }"#.repeat(70));
    api.query(many.as_str()).await.assert_error("at most 8 searches");
}

#[tokio::test]
async fn pages_and_relations_are_searched_in_the_usual_number_of_statements() {
    let (_scratch, api) = indexed().await;
    let response =
        api.query(r#"{ numbered(q: "beacon", first: 2, page: 2) { data { id } paginatorInfo { total } } }"#).await;
    assert_eq!(response.assert_ids(&[1, 3]).assert_statements(2).data()["numbered"]["paginatorInfo"]["total"], 4);
    for (size, cursor) in [("first", "after"), ("last", "before")] {
        let query = format!(
            r#"query ($at: String) {{ list: keyset(q: "beacon", {size}: 1, {cursor}: $at) {{ edges {{ cursor node {{ id }} }} }} }}"#
        );
        assert_eq!(walk(&api, &query, "/list", size == "last").await, [4, 2, 1, 3]);
    }

    let response =
        api.query(r#"{ users { matches(q: "beacon") posts(q: "beacon", first: 2) { data { id } } } }"#).await;
    let users = response.assert_ids(&[2, 1, 4]).assert_statements(3).data()["users"].as_array().unwrap();
    assert_eq!(users.iter().map(|user| user["matches"].clone()).collect::<Vec<_>>(), [3, 1, 0, 0, 0]);
    api.query(r#"{ tags { posts(q: "beacon", limit: 1) { id } } }"#).await.assert_ids(&[1, 4, 2]).assert_statements(2);
}

#[tokio::test]
async fn any_text_is_a_valid_search() {
    let (_scratch, api) = indexed().await;
    let all = [1, 2, 3, 4, 6, 7, 8, 10];
    let (repeated, unbroken) = ("prism ".repeat(100_000), "x".repeat(100_000));
    let varied: String = (0..20_000).map(|number| format!("word{number} ")).collect();
    let cases: &[(&str, &[i64])] = &[
        ("", &all),
        (" \t\n", &all),
        ("glass prism", &[1, 3]),
        ("prism nowhere", &[]),
        ("\"prism", &[1, 3]),
        ("'prism' -glass", &[1, 3]),
        ("+prism* (glass) ~ <beacon> @", &[1, 3]),
        ("!prism & | glass:* <-> \\", &[1, 3]),
        ("“prism”… ^{glass}", &[1, 3]),
        ("prism\0glass", &[1, 3]),
        ("body:prism", &[]),
        ("NEAR(prism glass)", &[]),
        ("NOT", &[]),
        ("?!*\"-%_", &[]),
        ("\0", &[]),
        ("🌊", &[]),
        ("\u{301}", &[]),
        ("灯台守", &[6]),
        ("tromsø", &[6]),
        ("about the keeper@example.com", &[6]),
        ("up coast", &[6]),
        (&repeated, &[1, 3]),
        (&unbroken, &[]),
        (&varied, &[]),
    ];
    for (text, expected) in cases {
        let response = api.query("query ($q: String) { posts(q: $q) { id } }").variables(json!({ "q": text })).await;
        assert_eq!((ids(response.data()), response.errors()), (expected.to_vec(), &[][..]), "{text:.40}");
    }
    api.query("{ posts(q: null) { id } }").await.assert_ids(&all);
}
