//! What `@cache` keeps, and for which later queries.

use sealight::{Error, Json, testing};
use serde_json::json;

use super::{counter, eventually};
use crate::support::Scratch;

#[tokio::test]
async fn a_value_serves_later_queries_with_the_same_arguments_whatever_they_select() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type Query { user(id: ID @eq): User @find @cache }
        type User { id: ID name: String country: Country } type Country { code: String }";
    let api = scratch.schema(sdl).test().await;
    api.query("{ user(id: 1) { id } none: user(id: 9) { id } }").await.assert_ok().assert_statements(2);
    scratch.run("update users set name = 'Changed'").await;
    api.query("{ user(id: 1) { name country { code } } none: user(id: 9) { id } }")
        .await
        .assert_data(json!({ "user": { "name": "Ada", "country": { "code": "NO" } }, "none": null }))
        .assert_statements(1);
    api.query("{ user(id: 2) { name } }").await.assert_data(json!({ "user": { "name": "Changed" } }));
}

#[tokio::test]
async fn a_page_keeps_its_total_its_edges_and_its_pivots() {
    let scratch = Scratch::with_fixture().await;
    let schema = |cache: &str| {
        format!(
            r#"type Query {{
              pages: [User!]! @paginate {cache}  simple: [User!]! @paginate(type: SIMPLE) {cache}
              keyset: [User!]! @paginate(type: KEYSET) {cache}  user(id: ID @eq): User @find {cache}
            }}
            type User {{
              name: String  roles: [Role!]! @belongsToMany {cache}
              linked: [Role!]! @belongsToMany(relation: "roles", type: CONNECTION, edgeType: "Grant") {cache}
            }}
            type Role {{ name: String pivot: Link {cache} }} type Link {{ note: String }}
            type Grant {{ cursor: String! node: Role! level: Int }}"#
        )
    };
    let query = |[pages, simple, keyset, roles, linked]: [&str; 5]| {
        let user = format!("{{ roles {{ {roles} }} linked(first: 2) {{ {linked} }} }}");
        format!(
            "{{ pages(first: 2) {{ {pages} }} simple(first: 2) {{ {simple} }} keyset(first: 2) {{ {keyset} }}
                ada: user(id: 1) {user} bram: user(id: 2) {user} }}"
        )
    };
    let (api, uncached) = (scratch.schema(&schema("@cache")).test().await, scratch.schema(&schema("")).test().await);
    api.query(query(["__typename"; 5])).await.assert_ok();
    let full = query([
        "data { name } paginatorInfo { total lastPage }",
        "data { name } paginatorInfo { hasMorePages }",
        "edges { cursor node { name } } pageInfo { total hasNextPage endCursor }",
        "name pivot { note }",
        "edges { cursor level node { name } } pageInfo { total }",
    ]);
    let expected = uncached.query(full.clone()).await.assert_ok().data().clone();
    for _ in 0..2 {
        api.query(full.clone()).await.assert_data(expected.clone()).assert_statements(0);
    }
}

#[tokio::test]
async fn only_the_parents_that_are_missing_are_resolved() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { users(ids: [ID!] @in(key: "id")): [User!]! @all } type Post { id: Int }
        type User { posts: [Post!]! @hasMany @cache }"#;
    let api = scratch.schema(sdl).test().await;
    api.query("{ users(ids: [2, 4]) { posts { id } } }").await.assert_ok();
    scratch.run("update posts set user_id = 4 where id in (1, 2, 4, 7)").await;
    let posts = [json!([{ "id": 3 }]), json!([{ "id": 4 }]), json!([{ "id": 6 }]), json!([])];
    for statements in [2, 1] {
        api.query("{ users(ids: [1, 2, 3, 4]) { posts { id } } }")
            .await
            .assert_data(json!({ "users": posts.clone().map(|posts| json!({ "posts": posts })) }))
            .assert_statements(statements);
    }
}

#[tokio::test]
async fn the_cache_key_or_else_the_id_identifies_a_parent() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { user(id: ID @eq): User @find  notes: [Note!]! }
        type User { land: ID @rename(attribute: "country_id") @cacheKey  n: Int @cache }
        type Note { id: ID  n: Int @cache }"#;
    let api = (scratch.schema(sdl).resolver("User.n", counter()).resolver("Note.n", counter()))
        .resolver("Query.notes", |_| async { Ok(Json(json!([{ "id": "a" }, { "id": "b" }, { "id": null }]))) })
        .test()
        .await;
    // The first two are from one country, and the fourth is from none.
    for (id, n) in [(1, 1), (2, 1), (3, 2), (4, 3), (4, 4)] {
        api.query(format!("{{ user(id: {id}) {{ n }} }}")).await.assert_data(json!({ "user": { "n": n } }));
    }
    for last in [3, 4] {
        api.query("{ notes { n } }").await.assert_data(json!({ "notes": [{ "n": 1 }, { "n": 2 }, { "n": last }] }));
    }
    let keyless = "type Query { note: Note } type Note { n: Int @cache }";
    let report = scratch.schema(keyless).resolver("Query.note", counter()).faults().await;
    assert!(report.contains("nothing identifies a `Note` for `@cache`"), "{report}");
}

#[tokio::test]
async fn binary_keys_that_are_no_text_stay_apart() {
    let scratch = Scratch::new().await;
    let (ty, rows) = scratch.pick([
        ("blob", "(x'fe', 1), (x'ff', 2)"),
        ("bytea", r"('\xfe', 1), ('\xff', 2)"),
        ("varbinary(4)", "(x'fe', 1), (x'ff', 2)"),
    ]);
    scratch.run(&format!("create table chips (id {ty} primary key, n integer); insert into chips values {rows}")).await;
    let api = scratch.schema("type Query { chips: [Chip!]! @all } type Chip { n: Int @cache }").test().await;
    for _ in 0..2 {
        api.query("{ chips { n } }").await.assert_data(json!({ "chips": [{ "n": 1 }, { "n": 2 }] }));
    }
}

#[tokio::test]
async fn a_value_goes_at_its_age_and_neither_errors_nor_mutations_are_kept() {
    let sdl = "type Query { brief: Int @cache(maxAge: 1)  long: Int @cache(maxAge: 3600)  shaky: Int @cache }
        type Mutation { act: Int @cache }";
    let count = counter();
    let api = (testing::without_database().schema(sdl))
        .resolver("Query.brief", counter())
        .resolver("Query.long", counter())
        .resolver("Mutation.act", counter())
        .resolver("Query.shaky", move |call| {
            std::future::ready(
                count(call).into_inner().and_then(|n| if n == 1 { Err(Error::new("No.")) } else { Ok(n) }),
            )
        })
        .test()
        .await;
    api.query("{ brief long shaky }").await.assert_data_includes(json!({ "brief": 1, "long": 1, "shaky": null }));
    eventually(async || api.query("{ brief }").await.data()["brief"] == 2).await;
    api.query("{ long shaky }").await.assert_data(json!({ "long": 1, "shaky": 2 }));
    api.query("mutation { a: act b: act }").await.assert_data(json!({ "a": 1, "b": 2 }));
}
