//! Each limit refuses with its own message. The one on the body is tested over HTTP.

use sealight::testing::{Mock, TestApi, TestResponse, without_database};
use serde_json::{Value as Json, json};

use super::{failures, library::Library, settings};

async fn api(toml: &str) -> TestApi {
    without_database()
        .schema("scalar Mixed type Query { next: Query take(value: Mixed): Int stall: Int }")
        .resolver("Query.take", |_| async { Ok(1) })
        .resolver("Query.stall", |_| std::future::pending::<sealight::Result<i32>>())
        .settings(settings(toml))
        .test()
        .await
}

#[track_caller]
fn assert_refused(response: &TestResponse, message: &str) {
    response.assert_error_code("LIMIT_EXCEEDED").assert_error(message);
    assert_eq!(response.json().get("data"), None);
}

#[tokio::test]
async fn nesting_is_limited_in_queries_and_variables() {
    let api = api("").await;
    let literal = |levels| format!("{{ take(value: {}{}) }}", "[".repeat(levels), "]".repeat(levels));
    api.query(literal(62)).await.assert_ok();
    assert_refused(&api.query(literal(63)).await, "64");
    assert_refused(&api.query(literal(500_000)).await, "64");

    let variable = |levels| {
        let value = (0..levels).fold(Json::Null, |inner, _| json!([inner]));
        api.query("query($v: Mixed) { take(value: $v) }").variables(json!({ "v": value }))
    };
    variable(64).await.assert_ok();
    assert_refused(&variable(65).await, "The variable \"$v\" is nested deeper than the limit of 64.");
}

#[tokio::test]
async fn depth_is_limited_but_introspection_passes() {
    let api = api("").await;
    let query = |depth: usize| format!("{}{{ take }}{}", "{ next ".repeat(depth - 1), "}".repeat(depth - 1));
    api.query(query(20)).await.assert_ok();
    assert_refused(&api.query(query(21)).await, "depth limit of 20");

    let type_ref = (0..9).fold("kind name".to_owned(), |inner, _| format!("kind name ofType {{ {inner} }}"));
    let introspection = format!(
        "query {{ __schema {{ types {{ ...FullType }} directives {{ args {{ ...InputValue }} }} }} }}
         fragment FullType on __Type {{ fields(includeDeprecated: true) {{ args {{ ...InputValue }} }} }}
         fragment InputValue on __InputValue {{ type {{ ...TypeRef }} }}
         fragment TypeRef on __Type {{ {type_ref} }}"
    );
    api.query(introspection).await.assert_ok();
}

#[tokio::test]
async fn selections_are_counted_with_fragments_expanded() {
    let api = api("").await;
    let wide = |count| format!("{{ {} }}", String::from_iter((0..count).map(|at| format!("a{at}: take "))));
    assert_eq!(api.query(wide(10_000)).await.assert_ok().data()["a9999"], 1);
    assert_refused(&api.query(wide(10_001)).await, "selection limit of 10000");

    let doubling = (0..50).map(|at| format!("fragment F{at} on Query {{ ...F{0} ...F{0} }}", at + 1));
    let query = format!("{{ ...F0 }} {} fragment F50 on Query {{ take }}", String::from_iter(doubling));
    assert_refused(&api.query(query).await, "selection limit of 10000");
}

#[tokio::test]
async fn a_large_variable_cannot_be_repeated_without_end() {
    let api = api("").await;
    let repeat = |times| {
        let query = format!("query($v: Mixed) {{ take(value: [{}]) }}", "$v ".repeat(times));
        api.query(query).variables(json!({ "v": "x".repeat(1_000_000) }))
    };
    repeat(5).await.assert_ok();
    assert_refused(&repeat(6).await, "Repeating the variables adds more than the expansion limit");
}

#[tokio::test]
async fn objects_are_counted_as_often_as_they_are_written() {
    let library = Library::new().await;
    let builder = library.schema("type Query { books: [Book!] @all }");
    let limited = |most: u32| builder.clone().settings(settings(&format!("limits.objects = {most}"))).test();
    // Three books, their three authors, and the five books of those.
    let query = "{ books { author { books { id } } } }";
    limited(11).await.query(query).await.assert_ok();
    for most in [10, 2] {
        let response = limited(most).await.query(query).await;
        response.assert_error(&format!("The response would hold more than {most} objects."));
        assert_eq!(failures(&response), json!([[["books"], "LIMIT_EXCEEDED"]]));
    }

    // Thirty rows, which would be written 30 to the power of 9 times.
    let more = Vec::from_iter((10..38).map(|id| format!("({id}, 1, 'Sequel', 1)"))).join(",");
    library.0.run(&format!("insert into books values {more}")).await;
    let query = format!("{{ books {{ {} id {} }} }}", "author { books { ".repeat(8), "} }".repeat(8));
    let response = builder.test().await.query(query).await;
    response.assert_error("more than 1000000 objects").assert_statements(8);
}

#[tokio::test]
async fn the_bytes_of_a_response_are_limited() {
    let builder = without_database().schema("type Query { text: String @mock }").mock(Mock::value("x".repeat(600)));
    let api = builder.settings(settings("limits.response_bytes = 2000")).test().await;
    api.query("{ a: text b: text }").await.assert_ok();
    for query in ["{ a: text b: text c: text d: text }".to_owned(), format!("{{ {}: text }}", "a".repeat(2000))] {
        let response = api.query(query).await;
        response.assert_error_code("LIMIT_EXCEEDED").assert_error("The response would be larger than 2000 bytes.");
        assert!(response.json().to_string().len() < 2000);
    }
}

#[tokio::test]
async fn rows_stop_being_read_once_they_cannot_fit_the_response() {
    let library = Library::new().await;
    library.0.run(&format!("update books set title = '{}'", "x".repeat(50))).await;
    let builder = library.schema("type Query { books: [Book!] @all }");
    let api = builder.settings(settings("limits.response_bytes = 2000")).test().await;
    let aliases = String::from_iter((0..200).map(|at| format!("a{at}: books {{ title }} ")));
    let response = api.query(format!("{{ {aliases} }}")).await;
    assert!(response.assert_error("larger than 2000 bytes").statements().len() <= 32);
}

#[tokio::test]
async fn time_runs_out_only_for_the_root_field_that_takes_it() {
    let response = api("limits.seconds = 1").await.query("{ take next { stall } }").await;
    response.assert_error("The request took longer than 1 seconds.");
    assert_eq!(response.data(), &json!({ "take": 1, "next": null }));
    assert_eq!(failures(&response), json!([[["next"], "TIMEOUT"]]));
}
