//! A cached plan serves each request as a fresh one would.

use sealight::testing::{Mock, without_database};
use serde_json::json;

use super::{library::Library, settings};

#[tokio::test]
async fn skip_and_include_follow_the_variables_of_each_request() {
    let library = Library::new().await;
    let query = "query($title: Boolean!, $alone: Boolean = true) { book { id title @include(if: $title) ...By } }
                 fragment By on Book { ... @skip(if: $alone) { author { name } } }";
    for toml in ["", "limits.plan_cache_bytes = 0"] {
        let api = library.schema("type Query { book: Book @first }").settings(settings(toml)).test().await;
        for _ in 0..2 {
            let bare = api.query(query).variables(json!({ "title": false })).await;
            bare.assert_data(json!({ "book": { "id": "1" } })).assert_statements(1);
            assert!(!bare.statements()[0].contains("title"));
            (api.query(query).variables(json!({ "title": true, "alone": false })).await)
                .assert_data(json!({ "book": { "id": "1", "title": "Lenses", "author": { "name": "Ada" } } }));
        }
    }
}

#[tokio::test]
async fn each_request_has_its_own_operation_and_arguments() {
    let mock = Mock::with(|call| call.arg::<i32>("n"));
    let api = without_database().schema("type Query { echo(n: Int = 0): Int @mock }").mock(mock).test().await;
    let request = |name| {
        sealight::Request::new("query A($n: Int) { a: echo(n: $n) } query B { b: echo(n: 9) }").operation_name(name)
    };
    api.query(request("A")).variables(json!({ "n": 1 })).await.assert_data(json!({ "a": 1 }));
    api.query(request("B")).await.assert_data(json!({ "b": 9 }));
    api.query(request("A")).await.assert_data(json!({ "a": 0 }));
}
