//! The testing kit: its mocks, and that each assertion fails when it should.

use std::panic::{AssertUnwindSafe, catch_unwind};

use futures_util::FutureExt;
use sealight::{
    Value,
    directive::{ArgumentBinder, Directive, Fault, FieldBinder},
    testing::{self, Mock, TestApi},
};
use serde_json::json;

use crate::authorization::assert_mentions;

struct Reverse;

fn reverse(text: Value) -> sealight::Result<Value> {
    Ok(text.to_string().chars().rev().collect::<String>().into())
}

impl Directive for Reverse {
    fn definition(&self) -> &str {
        "directive @reverse on FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        field.map(reverse);
        Ok(())
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        argument.map(reverse);
        Ok(())
    }
}

async fn mocked(field: &str, mock: Mock) -> TestApi {
    testing::without_database().schema(format!("type Query {{ {field} }}")).directive(Reverse).mock(mock).test().await
}

/// The message of a panic, without its colours.
fn message(panic: Box<dyn std::any::Any + Send>) -> String {
    let text = panic.downcast_ref::<String>().map_or_else(|| *panic.downcast_ref::<&str>().unwrap(), String::as_str);
    let mut parts = text.split('\x1b');
    parts.next().into_iter().chain(parts.filter_map(|part| Some(part.split_once('m')?.1))).collect()
}

#[track_caller]
fn assert_fails<'t, T>(check: impl FnOnce() -> T, texts: impl IntoIterator<Item = &'t str>) {
    assert_mentions(&message(catch_unwind(AssertUnwindSafe(check)).err().expect("the check passed")), texts);
}

#[tokio::test]
async fn a_mock_gives_a_value_checks_its_arguments_or_runs_a_closure() {
    let api = mocked("foo: String @reverse @mock", Mock::value("foo")).await;
    api.query("{ foo }").await.assert_data(json!({ "foo": "oof" }));

    let field = "foo(bar: String @reverse): String @mock";
    let api = mocked(field, Mock::value(()).expect_args(json!({ "bar": "rab" }))).await;
    api.query(r#"{ foo(bar: "bar") }"#).await.assert_data(json!({ "foo": null }));

    let api = mocked(field, Mock::with(|call| call.arg::<String>("bar"))).await;
    api.query(r#"{ foo(bar: "bar") }"#).await.assert_data(json!({ "foo": "rab" }));
}

#[tokio::test]
async fn mocks_have_keys_and_one_can_expect_no_call() {
    let sdl = r#"type Query { foo: Int @mock(key: "first") bar: ID @mock(key: "second") baz: Int @guard @mock }"#;
    let builder = testing::without_database().schema(sdl).mock(Mock::value(1).key("first")).mock(Mock::never());
    assert_mentions(&builder.clone().faults().await, ["no mock is registered as `second`"]);
    let api = builder.mock(Mock::value("b").key("second")).test().await;
    api.query("{ foo bar baz }").await.assert_data_includes(json!({ "foo": 1, "bar": "b", "baz": null }));
}

#[tokio::test]
async fn an_unmet_expectation_fails_the_test_at_its_end() {
    for (mock, operation, texts) in [
        (Mock::value(1), "{ __typename }", &["the mock `default` was never called"][..]),
        (Mock::never(), "{ foo }", &["had 1 calls, not 0"]),
        (Mock::value(1).times(1), "{ foo again: foo }", &["had 2 calls, not 1"]),
        (
            Mock::value(1).expect_args(json!({ "n": 1 })),
            "{ foo(n: 1) again: foo(n: 2) }",
            &["<  \"n\": 2", ">  \"n\": 1"],
        ),
    ] {
        let api = mocked("foo(n: Int): Int @mock", mock).await;
        api.query(operation).await.assert_ok();
        assert_fails(|| drop(api), texts.iter().copied());
    }
}

#[tokio::test]
async fn each_assertion_fails_with_the_difference() {
    let api = testing::in_memory("create table tags (id integer primary key, name text); insert into tags values (1, 'ebb')")
        .await
        .schema(r#"type Query { tags(name: String @eq @rules(apply: ["min:2"])): [Tag!] @all } type Tag { id: Int name: String }"#)
        .test()
        .await;
    let good = api.query("{ tags { id name } }").await;
    good.assert_data_includes(json!({ "tags": [{ "id": 1 }] })).assert_statements(1);
    assert_fails(
        || good.assert_data(json!({ "tags": [{ "id": 2, "name": "ebb" }] })),
        ["<      \"id\": 1", ">      \"id\": 2"],
    );
    assert_fails(|| good.assert_data(json!({ "tags": [{ "id": 1 }] })), ["<      \"name\": \"ebb\""]);
    assert_fails(|| good.assert_data_includes(json!({ "tags": [{ "name": "flow" }] })), ["ebb", "flow"]);
    assert_fails(|| good.assert_data_includes(json!({ "tags": [{ "absent": null }] })), ["\"absent\": null"]);
    assert_fails(|| good.assert_data_includes(json!({ "tags": [] })), ["are not as expected"]);
    assert_fails(|| good.assert_error("anything"), ["no error says \"anything\"", "ebb"]);
    assert_fails(|| good.assert_validation_keys(["name"]), ["validation keys", "\"name\""]);
    assert_fails(|| good.assert_statements(2), ["ran 1 statements, not 2", "FROM \"tags\""]);

    let bad = api.query(r#"{ tags(name: "x") { id } }"#).await;
    bad.assert_error("not valid").assert_error_code("VALIDATION_FAILED").assert_validation_keys(["name"]);
    assert_fails(|| bad.assert_ok(), ["has errors", "VALIDATION_FAILED"]);
    assert_fails(|| bad.assert_data(json!({ "tags": null })), ["has errors"]);
    assert_fails(|| bad.assert_error_code("FORBIDDEN"), ["no error has the code FORBIDDEN", "VALIDATION_FAILED"]);
    assert_fails(|| bad.assert_validation_keys([]), ["\"name\""]);
}

#[tokio::test]
async fn a_schema_must_be_as_sound_or_as_faulty_as_the_test_says() {
    let faulty = testing::without_database().schema("type Query { foo: Int }").test();
    assert_mentions(
        &message(AssertUnwindSafe(faulty).catch_unwind().await.unwrap_err()),
        ["`Query.foo` has no resolver"],
    );
    let sound = testing::without_database().schema("type Query { foo: Int @mock }").mock(Mock::never()).faults();
    assert_mentions(&message(AssertUnwindSafe(sound).catch_unwind().await.unwrap_err()), ["has no faults"]);
}
