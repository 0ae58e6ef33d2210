//! `unique` and `exists`, where the conformance suites end.

use sealight::testing::Mock;
use serde_json::json;

use crate::support::Scratch;

#[tokio::test]
async fn unique_can_ignore_the_row_that_each_item_updates() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"
        type Query { users: [User!]! @all }
        type Mutation { put(inputs: [UserInput!]!): [User!] @upsertMany }
        input UserInput { id: ID, name: String! = "n", email: String! @rules(apply: ["unique:users,email,[id]"]) }
        type User { id: ID! }"#;
    let api = scratch.schema(schema).test().await;
    let put = |items: &str| api.query(format!("mutation {{ put(inputs: [{items}]) {{ id }} }}"));
    put(r#"{ id: 1, email: "ada@example.com" }"#).await.assert_data(json!({ "put": [{ "id": "1" }] }));
    put(r#"{ id: 2, email: "ada@example.com" }"#).await.assert_validation_keys(["inputs.0.email"]);
    put(r#"{ id: 1, email: "ada@example.com" }, { id: 2, email: "ada@example.com" }, { email: "emi@example.org" },
           { id: "x", email: "bram@example.com" }, { email: "new@example.com" }"#)
    .await
    .assert_validation_keys(["inputs.1.email", "inputs.2.email", "inputs.3.email"]);
}

#[tokio::test]
async fn the_collation_of_the_column_says_which_values_are_the_same() {
    let scratch = Scratch::new().await;
    let column =
        scratch.pick(["text collate nocase", "text collate any_case", "varchar(20) collate utf8mb4_general_ci"]);
    let collation = "create collation any_case (provider = icu, locale = 'und-u-ks-level2', deterministic = false);";
    scratch
        .run(&format!(
            "{} create table tags (id integer primary key, name {column});
             insert into tags values (1, 'sea'), (2, 'fog'), (3, 'FOG')",
            scratch.pick(["", collation, ""])
        ))
        .await;
    let schema = r#"
        type Query {
          free(names: [String!]! @rules(apply: ["unique:tags,name"])): Int @mock
          known(names: [String!]! @rules(apply: ["exists:tags,name"])): Int @mock
          own(tags: [Tag!]!): Int @mock
        }
        input Tag { id: ID, name: String @rules(apply: ["unique:tags,name,[id]"]) }"#;
    let api = scratch.schema(schema).mock(Mock::value(1).times(0)).test().await;
    api.query(r#"{ free(names: ["SEA"]) }"#).await.assert_validation_keys(["names.0"]);
    api.query(r#"{ free(names: ["sea", "SEA", "sun", "Fog"]) }"#)
        .await
        .assert_validation_keys(["names.0", "names.1", "names.3"]);
    api.query(r#"{ known(names: ["sea", "SEA", "sun", "Fog"]) }"#).await.assert_validation_keys(["names.2"]);
    let response = api.query(r#"{ own(tags: [{ id: 1, name: "Sea" }, { id: 2, name: "fog" }]) }"#).await;
    response.assert_validation_keys(["tags.1.name"]);

    let names: Vec<_> = (0..1000).map(|n| n.to_string()).chain(["SEA".into()]).collect();
    let response =
        api.query("query($names: [String!]!) { free(names: $names) }").variables(json!({ "names": names })).await;
    response.assert_validation_keys(["names.1000"]);
    assert!(response.statements().len() <= 21, "{}", response.statements().len());
}
