//! Panics and internal errors, and what a client learns of them.

use sea_orm::ConnectionTrait;
use sealight::{
    Call, Error, Result, Scalar, Value,
    directive::{Directive, Fault, FieldBinder},
    testing::without_database,
};
use serde_json::json;

use super::{failures, settings};
use crate::support::Scratch;

fn explode<T>() -> Result<T> {
    panic!("the secret is out")
}

struct Explosive;

impl Scalar for Explosive {
    fn parse(&self, _: Value) -> Result<Value> {
        explode()
    }

    fn serialize(&self, _: &Value) -> Result<Value> {
        explode()
    }
}

impl Directive for Explosive {
    fn definition(&self) -> &str {
        "directive @explosive on FIELD_DEFINITION"
    }

    fn bind_field(&self, field: &mut FieldBinder) -> Result<(), Fault> {
        field.guard(|_: &Call| explode());
        Ok(())
    }
}

#[tokio::test]
async fn a_panic_is_an_error_at_its_field() {
    let sdl = r#"type Query { a(input: Bomb): A } scalar Bomb union U @union(resolveType: "U") = A
                 type A { fine: Int each: Int early: Int batch: Int scalar: Bomb guarded: Int @explosive union: U }"#;
    let api = without_database()
        .schema(sdl)
        .resolver("Query.a", |_| async { Ok(json!({ "fine": 1, "scalar": 1, "guarded": 1, "union": {} })) })
        .resolver("A.each", |_| async { explode::<i32>() })
        .resolver("A.early", |_| std::future::ready(explode::<i32>()))
        .batch_resolver("A.batch", |_| async { explode::<Vec<i32>>() })
        .type_resolver("U", |_, _| explode::<String>())
        .scalar("Bomb", Explosive)
        .directive(Explosive)
        .test()
        .await;
    for (field, below) in
        [("each", ""), ("early", ""), ("batch", ""), ("scalar", ""), ("guarded", ""), ("union", "{ __typename }")]
    {
        let response = api.query(format!("{{ a {{ {field} {below} fine }} }}")).await;
        assert_eq!(response.data(), &json!({ "a": { field: null, "fine": 1 } }));
        assert_eq!(failures(&response), json!([[["a", field], "INTERNAL_SERVER_ERROR"]]));
        assert!(!response.json().to_string().contains("secret"));
    }

    // Values are parsed before anything runs, so the whole request is refused.
    for query in ["{ a(input: 1) { fine } }", "query($in: Bomb) { a(input: $in) { fine } }"] {
        let response = api.query(query).variables(json!({ "in": 1 })).await;
        assert!(!response.assert_error("Internal server error.").json().to_string().contains("secret"));
    }
}

#[tokio::test]
async fn internal_errors_are_masked_unless_debug_is_set() {
    let scratch = Scratch::new().await;
    let builder = scratch
        .schema("type Query { meant: Int io: Int sql: Int }")
        .resolver("Query.meant", |_| async { Err::<i32, _>(Error::new("Sold out.").with_extension("seats", 0)) })
        .resolver("Query.io", |_| async { Err::<i32, _>(std::io::Error::other("disk full").into()) })
        .resolver("Query.sql", |call| async move {
            Ok(call.db().execute_unprepared("select * from hidden_table").await?.rows_affected())
        });
    let at = |column, field| (json!([{ "line": 1, "column": column }]), json!([field]));
    let masked = |(locations, path)| {
        let extensions = json!({ "code": "INTERNAL_SERVER_ERROR" });
        json!({ "message": "Internal server error.", "locations": locations, "path": path, "extensions": extensions })
    };
    let (locations, path) = at(3, "meant");
    let meant = json!({ "message": "Sold out.", "locations": locations, "path": path, "extensions": { "seats": 0 } });

    let response = builder.clone().settings(settings("")).test().await.query("{ meant io sql }").await;
    assert_eq!(response.errors(), [meant, masked(at(9, "io")), masked(at(12, "sql"))]);

    let response = builder.settings(settings("debug = true")).test().await.query("{ io sql }").await;
    assert_eq!(response.errors()[0]["extensions"]["debugMessage"], "disk full");
    assert!(response.errors()[1]["extensions"]["debugMessage"].to_string().contains("hidden_table"));
}
