//! A relation is one statement for all its parents, and one more if a total is selected.

use serde_json::{Value as Json, json};

use super::{AssertIds, ids};
use crate::support::Scratch;

#[tokio::test]
async fn a_to_one_relation_is_one_statement() {
    let scratch = Scratch::with_fixture().await;
    let schema = "
        type Query { users: [User!]! @all images: [Image!]! @all }
        type User { id: Int! country: Country @belongsTo profile: Profile @hasOne
                    address: Address @hasOneThrough image: Image @morphOne }
        type Image { id: Int! imageable: Imageable @morphTo }
        union Imageable = User | Post | Video
        type Country { id: Int! } type Profile { id: Int! } type Address { id: Int! }
        type Post { id: Int! } type Video { id: Int! }";
    let api = scratch.schema(schema).test().await;
    api.query("{ users { country { id } } }").await.assert_ids(&[1, 1, 2, 2]).assert_statements(2);
    api.query("{ users { profile { id } } }").await.assert_ids(&[1, 2, 3]).assert_statements(2);
    api.query("{ users { address { id } } }").await.assert_ids(&[1, 2]).assert_statements(2);
    api.query("{ users { image { id } } }").await.assert_ids(&[1, 8]).assert_statements(2);
    // One for each of the three tables.
    let response =
        api.query("{ images { imageable { ... on User { id } ... on Post { id } ... on Video { id } } } }").await;
    response.assert_ids(&[1, 1, 1, 4, 1, 2]).assert_statements(4);
}

#[tokio::test]
async fn a_to_many_relation_is_one_statement_in_every_style() {
    let scratch = Scratch::with_fixture().await;
    for (parent, directive, relation, child, expected) in [
        ("User", "hasMany", "posts", "Post", json!([[3, 2, 1], [4], [7, 6], [], [10]])),
        ("User", "belongsToMany", "roles", "Role", json!([[3, 2, 1], [3, 2], [3], [], []])),
        ("Country", "hasManyThrough", "posts", "Post", json!([[4, 3, 2, 1], [10, 7, 6], []])),
        ("Post", "morphMany", "images", "Image", json!([[3, 2], [], [], [4], [], [], [], []])),
        ("Post", "morphToMany", "tags", "Tag", json!([[1], [3], [], [2], [], [], [], [2, 1]])),
        ("Tag", "morphToMany", "posts", "Post", json!([[10, 1], [10, 4], [2], []])),
    ] {
        let rest = |style: &str| {
            format!(
                r#"[{child}!]! @{directive}(relation: "{relation}" {style}) @orderBy(column: "id", direction: DESC)"#
            )
        };
        let pages =
            ["PAGINATOR", "SIMPLE", "CONNECTION", "KEYSET"].map(|it| format!("{it}: {}", rest(&format!("type: {it}"))));
        let schema = format!(
            r#"type Query {{ parents: [{parent}!]! @all }} type {child} {{ id: Int! }}
               type {parent} {{ list(limit: Int @limit): {} {} count: Int! @count(relation: "{relation}") }}"#,
            rest(""),
            pages.join(" ")
        );
        let api = scratch.schema(&schema).test().await;
        let whole: Vec<Vec<i64>> = serde_json::from_value(expected).unwrap();
        let totals: Vec<_> = whole.iter().map(|ids| Json::from(ids.len())).collect();
        for (field, most, total) in [
            ("list { id }", 9, None),
            ("list(limit: 1) { id }", 1, None),
            ("PAGINATOR(first: 2) { data { id } paginatorInfo { hasMorePages } }", 2, None),
            ("PAGINATOR(first: 1) { data { id } info: paginatorInfo { total } }", 1, Some("/it/info/total")),
            ("SIMPLE(first: 1) { data { id } paginatorInfo { hasMorePages } }", 1, None),
            ("CONNECTION(first: 2) { edges { node { id } } pageInfo { hasNextPage } }", 2, None),
            ("CONNECTION(first: 1) { edges { node { id } } info: pageInfo { total } }", 1, Some("/it/info/total")),
            ("KEYSET(first: 2) { edges { node { id } } pageInfo { hasNextPage } }", 2, None),
            ("KEYSET(first: 1) { edges { node { id } } info: pageInfo { total } }", 1, Some("/it/info/total")),
            ("PAGINATOR(first: 1) { info: paginatorInfo { total } }", 0, Some("/it/info/total")),
            ("KEYSET(first: 1) { info: pageInfo { total } }", 0, Some("/it/info/total")),
            ("count", 0, Some("/it")),
        ] {
            let response = api.query(format!("{{ parents {{ it: {field} }} }}").as_str()).await;
            response.assert_ok().assert_statements(1 + usize::from(most > 0) + usize::from(total.is_some()));
            let parents = response.data()["parents"].as_array().unwrap();
            let expected: Vec<_> = whole.iter().map(|ids| &ids[..most.min(ids.len())]).collect();
            assert_eq!(parents.iter().map(ids).collect::<Vec<_>>(), expected, "@{directive} {field}");
            if let Some(path) = total {
                let found: Vec<_> = parents.iter().map(|parent| parent.pointer(path).unwrap().clone()).collect();
                assert_eq!(found, totals, "@{directive} {field}");
            }
        }
    }
}
