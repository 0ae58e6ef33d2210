//! Rules that the application registers, and rules that remove a value.

use sea_orm::{ConnectionTrait, Statement};
use sealight::{
    Error,
    testing::{self, Mock},
};
use serde_json::json;

use super::failures;

#[tokio::test]
async fn a_rule_gets_its_parameters_and_may_bring_a_message() {
    let api = testing::without_database()
        .schema(
            r#"type Query {
              it(
                sizes: [Int!] @rules(apply: ["divisible:3"])
                word: String @rules(apply: ["App\\Rules\\Quiet"])
                own: String @rules(apply: ["Quiet"], messages: [{ rule: "Quiet", message: "Hush." }])
                email: String @rules(apply: ["email"])
              ): Int @mock
            }"#,
        )
        .mock(Mock::value(1).times(1))
        .rule("divisible", |check| check.value().as_i64().unwrap() % check.parameters()[0].parse::<i64>().unwrap() == 0)
        .rule("Quiet", |check| if check.value() == "HEY" { Err(":Attribute is too loud.") } else { Ok(()) })
        .rule("email", |check| check.value() == "local")
        .test()
        .await;
    api.query(r#"{ it(sizes: [3, 6], word: "hey", email: "local") }"#).await.assert_ok();
    let response = api.query(r#"{ it(sizes: [3, 4], word: "HEY", own: "HEY") }"#).await;
    let expected = json!({ "sizes.1": ["Sizes.1 is not valid."], "word": ["Word is too loud."], "own": ["Hush."] });
    assert_eq!(failures(response.assert_error_code("VALIDATION_FAILED")), &expected);
}

#[tokio::test]
async fn an_async_rule_can_query_inside_the_transaction_or_fail_the_field() {
    // A database in memory has one connection, so a query outside the transaction would never end.
    let api = testing::in_memory("create table tags (id integer primary key, name text)")
        .await
        .schema(
            r#"type Query { tags: [Tag!]! @all }
            type Mutation { add(name: String! @rules(apply: ["unique:tags", "has_room"])): Tag @create }
            type Tag { id: ID! }"#,
        )
        .async_rule("has_room", |check| async move {
            if check.value() == "down" {
                return Err(Error::new("Try later.").with_code("UNAVAILABLE"));
            }
            let db = check.call().db();
            let any = Statement::from_string(db.get_database_backend(), "select 1 from tags");
            Ok(db.query_one_raw(any).await?.is_none())
        })
        .test()
        .await;
    api.query(r#"mutation { add(name: "sea") { id } }"#).await.assert_ok();
    api.query(r#"mutation { add(name: "fog") { id } }"#).await.assert_validation_keys(["name"]);
    api.query(r#"mutation { add(name: "down") { id } }"#).await.assert_error_code("UNAVAILABLE");
}

#[tokio::test]
async fn an_excluded_value_is_neither_checked_nor_passed_on() {
    let api = testing::without_database()
        .schema(
            r#"type Query { it(lines: [Line!]!): Int @mock }
            input Line {
              kind: String
              card: String @rules(apply: ["exclude_unless:kind,card", "digits:4"])
              tip: Int @rules(apply: ["exclude_if:kind,card"])
              note: String @rules(apply: ["exclude_without:kind"])
              guess: String @rules(apply: ["exclude_with:kind"])
              token: String @rules(apply: ["exclude"])
            }"#,
        )
        .mock(Mock::value(1).times(1).expect_args(json!({ "lines": [
            { "kind": "card", "card": "1234", "note": "n" },
            { "tip": 1, "guess": "g" },
        ] })))
        .test()
        .await;
    let rest = r#"tip: 1, note: "n", guess: "g", token: "t""#;
    api.query(format!(r#"{{ it(lines: [{{ kind: "card", card: "1234", {rest} }}, {{ card: "x", {rest} }}]) }}"#))
        .await
        .assert_ok();
    api.query(r#"{ it(lines: [{ kind: "card", card: "x" }]) }"#).await.assert_validation_keys(["lines.0.card"]);
}
