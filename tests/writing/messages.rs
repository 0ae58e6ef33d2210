//! An application's own wording for validation failures.

use sealight::{
    Builder, Settings,
    testing::{self, Mock},
};
use serde_json::json;

use super::{assert_mentions, failures};

fn with_messages(messages: &str) -> Builder {
    let schema = r#"
        type Query {
          it(
            name: String @rules(apply: ["required"])
            city: String @rules(apply: ["min:3", "even"])
            age: Int @rules(apply: ["min:18"])
            zip: String @rules(apply: ["required"], messages: [{ rule: "required", message: "Wohin?" }])
          ): Int @mock
        }"#;
    let settings = Settings::from_toml(&format!("[validation.messages]\n{messages}")).unwrap();
    testing::without_database().schema(schema).settings(settings).rule("even", |_| false).mock(Mock::value(1).times(0))
}

#[tokio::test]
async fn the_settings_translate_messages_and_names() {
    let messages = r#"
        required = ":Attribute fehlt."
        "min.string" = ":Attribute braucht :min Zeichen."
        even = ":input ist ungerade."
        "attributes.city" = "die Stadt""#;
    let response = with_messages(messages).test().await.query(r#"{ it(city: "X", age: 3) }"#).await;
    let expected = json!({
        "name": ["Name fehlt."],
        "city": ["Die Stadt braucht 3 Zeichen.", "X ist ungerade."],
        "age": ["Age must be 18 or more."],
        "zip": ["Wohin?"],
    });
    assert_eq!(failures(&response), &expected);
}

#[tokio::test]
async fn a_message_for_no_rule_fails_the_build() {
    assert_mentions(&with_messages("requird = 'x'").faults().await, ["`requird`", "`required`"]);
}
