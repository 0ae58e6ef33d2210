//! `@complexity` and `limits.complexity`.

use serde_json::json;

use crate::authorization::teams;

#[tokio::test]
async fn an_operation_that_costs_too_much_does_not_run() {
    let scratch = teams::database().await;
    let sdl = r#"
        type Query {
          plain: [User!]! @all
          sized(first: Int): [User!]! @all @complexity
          custom(full: Boolean!): [User!]! @all @complexity(resolver: "App\\Security\\Costs@users")
          pages: [User!]! @paginate(defaultCount: 7)
          dearPages: [User!]! @paginate @complexity(resolver: "dear")
          ownPages: [User!]! @paginate(complexityResolver: "dear")
        }
        type User { id: ID title: String posts: [Post!]! @hasMany(type: SIMPLE) }
        type Post { id: ID }"#;
    let api = teams::schema(&scratch, sdl)
        .settings(teams::settings("limits.complexity = 2"))
        .complexity("Costs@users", |below, arguments| below * if arguments.to_json()["full"] == true { 30 } else { 20 })
        .complexity("dear", |_, _| 1000)
        .test()
        .await;
    api.query("{ plain { id } }").await.assert_ok();
    let deep = "{ pages(first: 2000000000) { data { posts(first: 2000000000) { data { id } } } } }";
    for (operation, cost) in [
        ("{ plain { id title } }", 3_u64),
        ("{ a: plain { ...id } b: plain { ...id } } fragment id on User { id }", 4),
        ("{ sized(first: 5) { id title } }", 11),
        ("query ($n: Int = 9) { sized(first: $n) { id } }", 10),
        ("{ custom(full: true) { id } }", 30),
        ("{ custom(full: false) { id } }", 20),
        ("{ pages { data { id } } }", 15),
        ("{ dearPages(first: 1) { data { id } } }", 1000),
        ("{ ownPages(first: 1) { data { id } } }", 1000),
        (deep, 8_000_000_004_000_000_001),
    ] {
        let response = api.query(operation).await;
        response.assert_error(&format!("costs {cost},")).assert_error_code("LIMIT_EXCEEDED").assert_statements(0);
    }
    let sized = |n| api.query("query ($n: Int) { sized(first: $n) { id } }").variables(json!({ "n": n }));
    sized(1).await.assert_ok();
    sized(2).await.assert_error("costs 3,");
}
