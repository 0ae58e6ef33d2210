//! Looking rows up by their declared keys.

use serde_json::{Value as Json, json};

use super::{entities, outcomes};
use crate::support::Scratch;

const SCHEMA: &str = r#"
    type User @key(fields: "id") @key(fields: "mail") @key(fields: "name", resolvable: false) {
      id: ID!
      mail: String! @rename(attribute: "email")
      name: String!
      password: String
      posts: [Post!]! @hasMany
    }
    type Post @key(fields: "id") { id: ID! title: String! }
    type Country @key(fields: "code", resolvable: false) { code: String! }"#;
const NAMES: &str = "... on User { name } ... on Post { title }";

#[tokio::test]
async fn each_model_and_key_takes_one_statement_and_the_order_is_kept() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let sent = json!([
        { "__typename": "User", "id": "3" },
        { "__typename": "Post", "id": 2 },
        { "__typename": "User", "mail": "emi@example.org" },
        { "__typename": "User", "id": "404" },
        { "__typename": "User", "id": "1", "mail": "bram@example.com" },
        { "__typename": "User", "id": null, "mail": "bram@example.com" },
        { "__typename": "Post", "id": "not a number" },
        { "__typename": "Post", "id": "5" },
        { "__typename": "User", "id": "3" },
    ]);
    let response = entities(&api, NAMES, sent).await;
    response.assert_statements(3).assert_data(json!({ "_entities": [
        { "name": "Chloé" }, { "title": "Cutting glass" }, { "name": "Emi" }, null, { "name": "Ada" },
        { "name": "Bram" }, null, null, { "name": "Chloé" },
    ] }));
    assert!(response.statements().iter().all(|sql| !sql.contains("password")), "only what is needed is selected");

    let many: Json = (1..=3000).map(|id| json!({ "__typename": "User", "id": id })).collect();
    let response = entities(&api, "... on User { posts { id } }", many).await;
    assert_eq!(response.assert_statements(2).data()["_entities"][1], json!({ "posts": [{ "id": "4" }] }));
    entities(&api, NAMES, json!([])).await.assert_statements(0).assert_data(json!({ "_entities": [] }));

    let literal = r#"{ _entities(representations: { __typename: "Post", id: 1 }) { __typename } }"#;
    api.query(literal).await.assert_data(json!({ "_entities": [{ "__typename": "Post" }] }));
}

#[tokio::test]
async fn a_bad_representation_fails_alone_and_only_a_declared_key_finds_rows() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let sent = json!([
        "User",
        { "id": 1 },
        { "__typename": "Role", "id": 1 },
        { "__typename": "Country", "code": "NO" },
        { "__typename": "User", "password": "unset" },
        { "__typename": "User", "email": "ada@example.com" },
        { "__typename": "User", "name": "Ada" },
        { "__typename": "User", "id": [1, 2] },
        { "__typename": "User", "mail": { "like": "%" } },
        { "__typename": "User", "id": 1, "password": "wrong", "name": "Eve" },
    ]);
    let (nameless, keyless) = (
        r#"A representation must be an object with a "__typename"."#,
        r#"The representation has no complete key of "User"."#,
    );
    let expected = json!([
        nameless,
        nameless,
        r#""Role" is not an entity that can be found here."#,
        r#""Country" is not an entity that can be found here."#,
        keyless,
        keyless,
        keyless,
        r#"Invalid value for "User.id": expected an ID, a string or a whole number."#,
        r#"Invalid value for "User.mail": expected a String."#,
        { "name": "Ada" },
    ]);
    assert_eq!(outcomes(entities(&api, NAMES, sent).await.assert_statements(1)), expected);
}

#[tokio::test]
async fn a_key_is_read_as_clients_see_its_fields() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"
        scalar Date
        enum Status { LIVE @enum(value: "published") DRAFT @enum(value: "draft") }
        type Article @model(class: "Post") @key(fields: "userId status") @key(fields: "publishedOn") {
          userId: ID status: Status! publishedOn: Date title: String!
        }
        type Product @node @key(fields: "id") { name: String! }"#;
    let api = scratch.schema(schema).test().await;
    let sent = json!([
        { "__typename": "Article", "userId": "3", "status": "LIVE" },
        { "__typename": "Article", "userId": "3", "status": "DRAFT" },
        { "__typename": "Article", "userId": "1", "status": "LIVE" },
        { "__typename": "Article", "userId": "3", "status": "draft" },
        { "__typename": "Article", "publishedOn": "2021-03-21" },
        { "__typename": "Product", "id": "UHJvZHVjdDowMDc=" },
        { "__typename": "Product", "id": "VXNlcjo3" },
    ]);
    let expected = json!([
        { "title": "Up 100% of the coast" },
        { "title": "Packing_list" },
        "Several objects have the key of this representation.",
        r#"Invalid value for "Article.status": expected a value of the enum "Status"."#,
        { "title": "Spring tides" },
        { "id": "UHJvZHVjdDowMDc=", "name": "Wick" },
        r#"Invalid value for "Product.id": expected a global id of that type."#,
    ]);
    let response = entities(&api, "... on Article { title } ... on Product { id name }", sent).await;
    assert_eq!(outcomes(response.assert_statements(3)), expected);
}

#[tokio::test]
async fn a_nested_key_goes_through_the_relation() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"
        type User @key(fields: "age home { code }") {
          name: String! age: Int home: Country @belongsTo(relation: "country")
        }
        type Country { code: String! }"#;
    let api = scratch.schema(schema).test().await;
    let user = |age: u8, home: Json| json!({ "__typename": "User", "age": age, "home": home });
    let sent = json!([
        user(58, json!({ "code": "CL" })),
        user(25, json!({ "code": "NO" })),
        user(25, json!({ "code": "XX" })),
        user(25, json!({ "id": 1 })),
    ]);
    let expected =
        json!([{ "name": "Emi" }, { "name": "Bram" }, null, r#"The representation has no complete key of "User"."#]);
    assert_eq!(outcomes(entities(&api, "... on User { name }", sent).await.assert_statements(2)), expected);
}

#[tokio::test]
async fn an_interface_with_a_key_is_found_among_its_types() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"
        interface Media @key(fields: "id") { id: ID! title: String! }
        type Video implements Media @key(fields: "id") { id: ID! title: String! }
        type Document implements Media @key(fields: "id") { id: ID! title: String! }
        type Post implements Media @key(fields: "id") { id: ID! title: String! }"#;
    let api = scratch.schema(schema).test().await;
    let ids = ["4", "f3c4b8a0-0000-4000-8000-000000000003", "404", "1"];
    let sent = ids.iter().map(|id| json!({ "__typename": "Media", "id": id })).collect();
    let expected = json!([
        { "__typename": "Post", "title": "Spring tides" },
        { "__typename": "Document", "title": "Tide tables" },
        null,
        "Several objects have the key of this representation.",
    ]);
    assert_eq!(outcomes(&entities(&api, "__typename ... on Media { title }", sent).await), expected);
}
