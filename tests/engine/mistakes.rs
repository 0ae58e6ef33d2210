//! An application's own mistakes are not blamed on the client, and give no wrong answer.

use sea_orm::DbErr;
use sealight::{Error, SignedIn};
use serde_json::json;

use super::library::{Library, book};
use crate::support::Scratch;

#[tokio::test]
async fn asking_for_what_a_call_does_not_have_is_an_internal_error() {
    let library = Library::new().await;
    let api = (library
        .schema("type Query { books: [Book!]! @all  echo(text: String): String } extend type Book { shout: String }"))
    .resolver("Query.echo", |call| async move { call.arg::<String>("txet") })
    .batch_resolver("Book.shout", |call| async move { Ok(vec![call.parent::<book::Model>()?.title; 3]) })
    .test()
    .await;
    for (query, cause) in [(r#"{ echo(text: "a") }"#, "no argument `txet`"), ("{ books { shout } }", "several parents")]
    {
        let response = api.query(query).await;
        assert!(
            response.errors()[0]["extensions"]["debugMessage"].as_str().unwrap().contains(cause),
            "{}",
            response.json()
        );
    }
}

#[tokio::test]
async fn an_error_of_the_database_can_be_shown_to_clients() {
    let library = Library::new().await;
    let api = (library.schema("type Query { fail(gone: Boolean!): Int }"))
        .resolver("Query.fail", |call| async move {
            Err::<i32, _>(if call.arg("gone")? { DbErr::RecordNotUpdated } else { DbErr::RecordNotInserted }.into())
        })
        .client_error(|error: &DbErr| matches!(error, DbErr::RecordNotUpdated).then(|| Error::new("Gone.")))
        .test()
        .await;
    api.query("{ fail(gone: true) }").await.assert_error("Gone.");
    api.query("{ fail(gone: false) }").await.assert_error_code("INTERNAL_SERVER_ERROR");
}

#[tokio::test]
async fn a_claim_is_injected_only_under_its_own_name() {
    let scratch = Scratch::with_fixture().await;
    let schema = |context: &str| {
        let sdl = format!(r#"type Query {{ plan: String @inject(context: "{context}", name: "plan") }}"#);
        scratch.schema(&sdl).resolver("Query.plan", |call| async move { call.arg::<Option<String>>("plan") })
    };
    assert!(schema("user.plan").faults().await.contains("`user.claims.plan`"));
    let api = schema("user.claims.plan").test().await;
    let user = SignedIn::with_key(1).claims(json!({ "plan": "pro" }));
    api.query("{ plan }").with(user).await.assert_data(json!({ "plan": "pro" }));
    api.query("{ plan }").await.assert_data(json!({ "plan": null }));
}

#[tokio::test]
async fn a_url_that_cannot_be_read_is_not_shown() {
    let error = sealight::connect("oracle://ada:hunter2@localhost/shop").await.unwrap_err();
    assert!(!format!("{error} {error:?}").contains("hunter2"), "{error}");
    let error = sealight::Settings::from_toml("store = 'redis://:hunter2@localhost'").unwrap_err().to_string();
    assert!(error.contains("line 1") && !error.contains("hunter2"), "{error}");
}
