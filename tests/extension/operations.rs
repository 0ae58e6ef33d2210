//! Hooks around an operation, and error handlers.

use sealight::{
    Error, OperationHook, OperationInfo, OperationKind, Response, Result,
    testing::{self, Mock},
};
use serde_json::json;

use crate::authorization::outcome;

#[tokio::test]
async fn a_hook_before_refuses_an_operation_and_the_hook_after_still_runs() {
    let api = testing::without_database()
        .schema(r#"type Query { a(n: Int): Item @mock } type Item { b: Int } type Mutation { c: Int @mock(key: "c") }"#)
        .mock(Mock::value(json!({ "b": 1 })).times(1))
        .mock(Mock::never().key("c"))
        .before_operation(|operation| match operation.kind() {
            OperationKind::Mutation => Err(Error::new("Closed for repairs.")),
            _ => Ok(()),
        })
        .after_operation(|_, _| panic!("a faulty hook"))
        .after_operation(|operation, response| {
            let seen = json!([operation.name(), operation.variables(), operation.fields(), response.errors().len()]);
            response.add_extension("seen", seen);
        })
        .test()
        .await;
    assert_eq!(
        *api.query("query Named($n: Int = 2) { a(n: $n) { b } }").await.json(),
        json!({
            "data": { "a": { "b": 1 } },
            "extensions": { "seen": ["Named", { "n": 2 }, [["Query", "a"], ["Item", "b"]], 0] },
        })
    );
    assert_eq!(
        *api.query("mutation { c }").await.json(),
        json!({ "errors": [{ "message": "Closed for repairs." }], "extensions": { "seen": [null, {}, [["Mutation", "c"]], 1] } })
    );
    assert_eq!(api.query("{ unknown }").await.json().get("extensions"), None);
}

struct MembersOnly;

impl OperationHook for MembersOnly {
    async fn before(&self, operation: &OperationInfo<'_>) -> Result<()> {
        tokio::task::yield_now().await;
        operation.context().user().map(drop).ok_or_else(Error::unauthenticated)
    }

    async fn after(&self, operation: &OperationInfo<'_>, response: &mut Response) {
        response.add_extension("user", operation.context().user_id::<i64>());
    }
}

#[tokio::test]
async fn an_async_hook_knows_the_user_and_covers_introspection() {
    let api = testing::without_database().schema("type Query { a: Int @mock }").mock(Mock::value(1).times(1));
    let api = api.operation_hook(MembersOnly).test().await;
    assert_eq!(
        *api.query("{ a }").acting_as(7).await.json(),
        json!({ "data": { "a": 1 }, "extensions": { "user": 7 } })
    );
    for operation in ["{ a }", "{ __schema { types { name } } }"] {
        assert_eq!(outcome(&api.query(operation).await), "UNAUTHENTICATED");
    }
}

#[derive(Debug, thiserror::Error)]
#[error("shelf 12 has only {0}")]
struct OutOfStock(u32);

#[tokio::test]
async fn handlers_see_each_error_in_turn_before_it_is_masked() {
    let api = testing::without_database()
        .schema("type Query { own: Int other: Int }")
        .resolver("Query.own", |_| async { Err::<i32, _>(OutOfStock(2).into()) })
        .resolver("Query.other", |_| async { Err::<i32, _>(std::io::Error::other("disk full").into()) })
        .client_error(|error: &OutOfStock| Error::new("Sold out.").with_extension("left", error.0))
        .on_error(|error, context| error.with_extension("ran", context.is_some()))
        .test()
        .await;
    let response = api.query("{ own other }").await;
    let shown: Vec<_> = response.errors().iter().map(|error| json!([error["message"], error["extensions"]])).collect();
    assert_eq!(
        shown,
        [
            json!(["Sold out.", { "left": 2, "ran": true }]),
            json!(["Internal server error.", { "code": "INTERNAL_SERVER_ERROR" }]),
        ]
    );
    assert_eq!(api.query("{ unknown }").await.errors()[0]["extensions"]["ran"], false);
}

#[tokio::test]
async fn a_handler_that_panics_costs_only_the_message() {
    let api = testing::without_database()
        .schema("type Query { a: Int @mock b: Int @mock @guard }")
        .mock(Mock::value(1))
        .on_error(|_, _| panic!("a faulty handler"))
        .test()
        .await;
    api.query("{ a b }")
        .await
        .assert_error_code("INTERNAL_SERVER_ERROR")
        .assert_data_includes(json!({ "a": 1, "b": null }));
}
