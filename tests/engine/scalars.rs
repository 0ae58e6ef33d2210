//! An application's own scalars.

use sealight::{
    Error, Result, Scalar, Value,
    testing::{Mock, TestApi, without_database},
};
use serde_json::json;

use super::failures;

/// `#ff0000` for clients, and a number on the server.
struct Colour;

impl Scalar for Colour {
    fn parse(&self, sent: Value) -> Result<Value> {
        let number = sent.as_str().and_then(|text| i64::from_str_radix(text.strip_prefix('#')?, 16).ok());
        number.map(Value::from).ok_or_else(|| Error::bad_input("expected a colour."))
    }

    fn serialize(&self, value: &Value) -> Result<Value> {
        Ok(value.as_i64().map(|number| format!("#{number:06x}")).into())
    }
}

async fn api() -> TestApi {
    let sdl = r##"scalar Colour scalar Tint @scalar(class: "App\\Scalars\\Colour")
        type Query { lighter(colours: [Colour!]! = "#000000"): [Tint!]! @mock loose: Colour strict: Colour! }"##;
    without_database()
        .schema(sdl)
        .scalar("Colour", Colour)
        .mock(Mock::with(|call| Ok(Vec::from_iter(call.arg::<Vec<i64>>("colours")?.iter().map(|it| it + 1)))))
        .resolver("Query.loose", |_| async { Ok("plaid") })
        .resolver("Query.strict", |_| async { Ok("plaid") })
        .test()
        .await
}

#[tokio::test]
async fn a_scalar_parses_literals_variables_and_defaults() {
    let (api, query) = (api().await, r##"query($c: Colour!) { a: lighter(colours: ["#0000fe", $c]) b: lighter }"##);
    (api.query(query).variables(json!({ "c": "#100000" })).await)
        .assert_data(json!({ "a": ["#0000ff", "#100001"], "b": ["#000001"] }));
    api.query(query).variables(json!({ "c": 5 })).await.assert_error("Invalid value for \"$c\": expected a colour.");
    api.query(r#"{ lighter(colours: "red") }"#).await.assert_error("expected a colour.");
}

#[tokio::test]
async fn null_from_a_scalar_does_not_pass_a_non_null_field() {
    let api = api().await;
    api.query("{ loose lighter }").await.assert_data(json!({ "loose": null, "lighter": ["#000001"] }));
    let response = api.query("{ strict }").await;
    assert_eq!((response.data(), failures(&response)), (&json!(null), json!([[["strict"], "BAD_RESULT"]])));
}

#[tokio::test]
async fn a_default_that_the_scalar_refuses_fails_the_build() {
    let builder = without_database().schema(r#"scalar Colour type Query { a(c: Colour = "red"): Query }"#);
    assert!(builder.scalar("Colour", Colour).faults().await.contains("the default of `c` does not fit its type"));
}
