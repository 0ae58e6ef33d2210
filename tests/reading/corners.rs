//! Directives in combinations that are rare.

use sealight::Data;
use serde_json::json;

use super::AssertIds;
use crate::support::Scratch;

#[tokio::test]
async fn an_alternative_that_always_holds_counts_and_an_empty_one_does_not() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type Query { countries(where: _ @whereConditions): [Country!]! @all } type Country { id: Int }";
    let api = scratch.schema(sdl).test().await;
    let query =
        |other| format!(r#"{{ countries(where: {{ OR: [{{ column: "id", value: 1 }}, {other}] }}) {{ id }} }}"#);
    api.query(query(r#"{ column: "id", operator: NOT_IN, value: [] }"#)).await.assert_ids(&[1, 2, 3]);
    api.query(query("{ AND: [{}] }")).await.assert_ids(&[1]);
}

#[tokio::test]
async fn the_upper_bound_of_a_range_can_be_renamed() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Country { id: Int } type Query {
          countries(from: Int @whereBetween(key: "id", upTo: "to"), to: Int @rename(attribute: "end")): [Country!]! @all
        }"#;
    scratch.schema(sdl).test().await.query("{ countries(from: 1, to: 2) { id } }").await.assert_ids(&[1, 2]);
}

#[tokio::test]
async fn one_row_of_a_relation_does_not_become_the_relation() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { user(id: ID @whereKey): User @find } type Post { id: Int }
        type User { firstPost: Post @hasOne(relation: "posts")  posts: [Post!] }"#;
    let data = json!({ "user": { "firstPost": { "id": 1 }, "posts": [{ "id": 1 }, { "id": 2 }, { "id": 3 }] } });
    scratch.schema(sdl).test().await.query("{ user(id: 1) { firstPost { id } posts { id } } }").await.assert_data(data);
}

#[tokio::test]
async fn a_resolver_on_an_edge_gets_the_whole_row() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type Query { countries: [Country!]! @paginate(type: CONNECTION) } type Country { id: Int }
        type CountryEdge { node: Country! cursor: String! label: String }";
    let builder = scratch.schema(sdl).resolver("CountryEdge.label", |call| async move {
        let [Data::Record(parts)] = call.parents() else { panic!("an edge is a record") };
        Ok(parts.iter().find_map(Data::as_row).and_then(|row| row.value("name")).cloned())
    });
    let response = builder.test().await.query("{ countries(first: 1) { edges { label node { id } } } }").await;
    response.assert_data(json!({ "countries": { "edges": [{ "label": "Norway", "node": { "id": 1 } }] } }));
}
