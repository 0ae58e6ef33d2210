//! `@upperCase` by itself, with mocks in place of tables.

use blog::UpperCase;
use sealight::testing::{self, Mock};
use serde_json::json;

#[tokio::test]
async fn upper_case_changes_each_string_and_leaves_null_alone() {
    let api = testing::without_database()
        .schema(r#"type Query { word: String @mock @upperCase words: [String] @mock(key: "list") @upperCase }"#)
        .directive(UpperCase)
        .mock(Mock::value("straße").times(1))
        .mock(Mock::value(json!(["ebb", null])).key("list"))
        .test()
        .await;
    api.query("{ word words }").await.assert_data(json!({ "word": "STRASSE", "words": ["EBB", null] }));
}

#[tokio::test]
async fn upper_case_on_a_number_fails_the_build() {
    let schema = testing::without_database().schema("type Query { count: Int @mock @upperCase }");
    let report = schema.directive(UpperCase).mock(Mock::never()).faults().await;
    assert!(report.contains("`@upperCase` needs a field of type `String`"), "{report}");
}
