//! `@validator`, in each place where it can stand and with each kind of validator.

use sealight::{
    Call,
    testing::{self, Mock},
    validation::{RuleTable, Validated, Validation},
};
use serde_json::json;
use validator::Validate;

use super::failures;

fn ascending(_: &Call, validation: &mut Validation<'_>) -> sealight::Result<()> {
    for path in validation.paths() {
        let range = validation.value(path).unwrap();
        if range["from"].as_i64() > range["to"].as_i64() {
            validation.fail(&[&path[..], &[sealight::validation::Segment::Key("to".into())]].concat(), "Too low.");
        }
    }
    Ok(())
}

#[tokio::test]
async fn a_function_validates_input_types_arguments_and_fields() {
    let api = testing::without_database()
        .schema(
            r#"type Query {
              byType(one: Range, many: [Range]): Int @mock
              byArgument(checked: [Plain!] @validator(class: "App\\Validators\\RangeValidator"), free: Plain): Int @mock
              byField(from: Int, to: Int): Int @mock @validator
            }
            input Range @validator { from: Int, to: Int }
            input Plain { from: Int, to: Int }"#,
        )
        .mock(Mock::value(1).times(1))
        .validator("RangeValidator", ascending)
        .validator("ByFieldValidator", |call: &Call, validation: &mut Validation<'_>| ascending(call, validation))
        .test()
        .await;
    let (bad, good) = ("{ from: 2, to: 1 }", "{ from: 1, to: 2 }");
    api.query(format!("{{ byType(one: {bad}, many: [{good}, null, {bad}]) }}"))
        .await
        .assert_validation_keys(["one.to", "many.2.to"]);
    api.query(format!("{{ byArgument(checked: [{bad}], free: {bad}) }}"))
        .await
        .assert_validation_keys(["checked.0.to"]);
    api.query("{ byField(from: 2, to: 1) }").await.assert_validation_keys(["to"]);
    api.query("{ byField(from: 1, to: 2) }").await.assert_ok();
}

#[tokio::test]
async fn a_table_of_rules_reports_together_with_the_rules_in_the_schema() {
    let rules = RuleTable::new()
        .field("name", ["required"])
        .field("lines.*.high", ["gte:low"])
        .message("lines.*.high", "gte", "Line :position is upside down.")
        .attribute("name", "the customer");
    let api = testing::without_database()
        .schema(
            r#"type Query { order(input: Order! @spread): Int @mock }
            input Order @validator { name: String, email: String @rules(apply: ["email"]), lines: [Line!] }
            input Line { low: Int, high: Int }"#,
        )
        .mock(Mock::value(1).times(1))
        .validator_rules("OrderValidator", rules)
        .test()
        .await;
    api.query(r#"{ order(input: { name: "Ada" }) }"#).await.assert_ok();
    let response =
        api.query(r#"{ order(input: { email: "x", lines: [{ low: 1, high: 2 }, { low: 2, high: 1 }] }) }"#).await;
    let expected = json!({
        "input.name": ["The customer needs a value."],
        "input.email": ["Input.email must be an email address."],
        "input.lines.1.high": ["Line 2 is upside down."],
    });
    assert_eq!(failures(&response), &expected);
}

#[derive(serde::Deserialize, Validate)]
#[serde(rename_all = "camelCase")]
struct SignUp {
    #[validate(length(min = 2, message = "Too short."))]
    first_name: String,
    #[validate(range(min = 1))]
    team_id: Option<i64>,
    #[validate(nested)]
    #[serde(default)]
    contacts: Vec<Contact>,
}

#[derive(serde::Deserialize, Validate)]
struct Contact {
    #[validate(email(message = "No address."))]
    email: String,
}

#[tokio::test]
async fn a_struct_that_derives_validate_reports_under_the_names_that_the_client_used() {
    let api = testing::without_database()
        .schema(
            r#"type Query {
              nested(input: SignUp!): Int @mock
              flat(firstName: String!): Int @mock @validator(class: "SignUpValidator")
            }
            input SignUp @validator { firstName: String!, teamId: ID, contacts: [Contact!] }
            input Contact { email: String! }"#,
        )
        .mock(Mock::value(1).times(1))
        .validator("SignUpValidator", Validated::<SignUp>::default())
        .test()
        .await;
    api.query(r#"{ nested(input: { firstName: "Ada", teamId: 1 }) }"#).await.assert_ok();
    api.query(r#"{ flat(firstName: "A") }"#).await.assert_validation_keys(["firstName"]);
    let contacts = r#"[{ email: "a@example.com" }, { email: "x" }]"#;
    let response =
        api.query(format!(r#"{{ nested(input: {{ firstName: "A", teamId: 0, contacts: {contacts} }}) }}"#)).await;
    let expected = json!({
        "input.firstName": ["Too short."],
        "input.teamId": ["The value fails the check \"range\"."],
        "input.contacts.1.email": ["No address."],
    });
    assert_eq!(failures(&response), &expected);
}
