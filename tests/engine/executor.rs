//! A schema as an `async_graphql::Executor`, and beside another.

use std::sync::Arc;

use async_graphql::{BatchRequest, Data, Executor, Request, Variables};
use futures_util::StreamExt;
use sealight::{Error, Sealight, SignedIn, testing::without_database};
use serde_json::{json, to_value};

use super::library::Library;

#[derive(Clone)]
struct Greeting(&'static str);

async fn greeter() -> Sealight {
    without_database()
        .schema("type Query { greet(name: String!): String fail: [Int] }")
        .resolver("Query.greet", |call| async move {
            let (greeting, user) = (call.get::<Greeting>().map_or("?", |it| it.0), call.user_id::<i64>());
            Ok(format!("{greeting} {}, {user:?}", call.arg::<String>("name")?))
        })
        .resolver("Query.fail", |_| async {
            Ok(sealight::Data::from(vec![Err::<sealight::Value, _>(Error::bad_input("No."))]))
        })
        .build()
        .await
        .unwrap()
}

#[tokio::test]
async fn an_async_graphql_request_brings_its_variables_data_and_user() {
    let request = Request::new("query A { fail } query B($name: String!) { greet(name: $name) }")
        .operation_name("B")
        .variables(Variables::from_json(json!({ "name": "Ada" })))
        .data(Greeting("Hello"))
        .data(SignedIn::with_key(7));
    let batch = BatchRequest::Batch(vec![request, Request::new("{ fail }"), Request::new("{ nope }")]);
    let responses = to_value(greeter().await.execute_batch(batch).await).unwrap();
    assert_eq!(responses[0], json!({ "data": { "greet": "Hello Ada, Some(7)" } }));
    let error = json!({
        "message": "No.", "locations": [{ "line": 1, "column": 3 }], "path": ["fail", 0],
        "extensions": { "code": "BAD_USER_INPUT" },
    });
    assert_eq!(responses[1], json!({ "data": { "fail": [null] }, "errors": [error] }));
    assert_eq!(responses[2]["errors"][0]["extensions"]["code"], "GRAPHQL_VALIDATION_FAILED");
}

#[tokio::test]
async fn a_stream_answers_once_with_the_data_of_its_connection() {
    let mut session = Data::default();
    session.insert(Greeting("Welcome"));
    let stream = greeter().await.execute_stream(Request::new(r#"{ greet(name: "Bram") }"#), Some(Arc::new(session)));
    let responses: Vec<_> = stream.collect().await;
    assert_eq!(to_value(responses).unwrap(), json!([{ "data": { "greet": "Welcome Bram, None" } }]));
}

#[tokio::test]
async fn two_schemas_share_neither_plans_nor_rows_nor_resolvers() {
    let (first, second) = (Library::new().await, Library::new().await);
    second.0.run("update authors set name = 'Emi'").await;
    let sdl = "type Query { author: Author @first home: String }";
    let first_api = first.schema(sdl).resolver("Query.home", |_| async { Ok("first") }).test().await;
    let second_api = second.schema(sdl).resolver("Query.home", |_| async { Ok("second") }).test().await;
    for (api, name, home) in
        [(&first_api, "Ada", "first"), (&second_api, "Emi", "second"), (&first_api, "Ada", "first")]
    {
        api.query("{ author { name } home }").await.assert_data(json!({ "author": { "name": name }, "home": home }));
    }
}
