//! `type: KEYSET`.

use sea_orm::{ConnectionTrait, Statement};
use sealight::{sql::Dialect, testing::TestApi};
use serde_json::{Value as Json, json};

use super::{AssertIds, numbers, walking::walk};
use crate::support::Scratch;

const SCHEMA: &str = "
    type Query { posts(orderBy: _ @orderBy): [Post!]! @paginate(type: KEYSET, defaultCount: 3, maxCount: 8) }
    type Post { id: Int! }";

/// The ids, whether there is more before and after them, and their cursors.
async fn slice(api: &TestApi, arguments: &str) -> (Json, Vec<Json>) {
    let fields = "edges { cursor node { id } } pageInfo { hasPreviousPage hasNextPage startCursor endCursor total }";
    let query = format!(r#"{{ posts(orderBy: {{ column: "views", order: DESC }}, {arguments}) {{ {fields} }} }}"#);
    let response = api.query(query.as_str()).await;
    let (posts, info) = (&response.assert_ok().data()["posts"], &response.data()["posts"]["pageInfo"]);
    let cursors: Vec<_> = posts["edges"].as_array().unwrap().iter().map(|edge| edge["cursor"].clone()).collect();
    assert_eq!(json!([info["startCursor"], info["endCursor"]]), json!([cursors.first(), cursors.last()]));
    (json!([info["hasPreviousPage"], super::ids(posts), info["hasNextPage"], info["total"]]), cursors)
}

#[tokio::test]
async fn a_slice_is_taken_from_either_end_and_between_cursors() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let (whole, at) = slice(&api, "first: 8").await;
    assert_eq!(whole, json!([false, [6, 10, 1, 2, 4, 8, 7, 3], false, 8]));
    // `[100,2]`: clients store cursors, so the format is fixed.
    assert_eq!(at[3], "WzEwMCwyXQ");
    for (arguments, expected) in [
        (String::new(), json!([false, [6, 10, 1], true, 8])),
        ("first: 0".into(), json!([false, [], true, 8])),
        ("last: 2".into(), json!([true, [7, 3], false, 8])),
        (format!("first: 2, after: {}", at[3]), json!([true, [4, 8], true, 8])),
        (format!("first: 2, after: {}", at[5]), json!([true, [7, 3], false, 8])),
        (format!("after: {}", at[7]), json!([true, [], false, 8])),
        (format!("before: {}", at[4]), json!([true, [10, 1, 2], true, 8])),
        (format!("last: 5, before: {}", at[2]), json!([false, [6, 10], true, 8])),
        (format!("first: 2, after: {}, before: {}", at[1], at[6]), json!([true, [1, 2], true, 8])),
        (format!("last: 2, after: {}, before: {}", at[1], at[6]), json!([true, [4, 8], true, 8])),
        (format!("first: 8, after: {}, before: {}", at[2], at[4]), json!([true, [2], true, 8])),
    ] {
        assert_eq!(slice(&api, &arguments).await.0, expected, "{arguments}");
    }
}

#[tokio::test]
async fn a_cursor_keeps_its_place_while_rows_come_and_go() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let (_, at) = slice(&api, "first: 4").await;
    scratch.run("insert into posts (id, title, views) values (11, 'Ahead', 5000), (12, 'Tied', 100)").await;
    scratch.run("delete from posts where id = 2").await;
    assert_eq!(slice(&api, &format!("first: 3, after: {}", at[3])).await.0, json!([true, [4, 12, 8], true, 9]));
}

#[tokio::test]
async fn a_cursor_can_stand_on_an_infinity() {
    let scratch = Scratch::new().await;
    let (types, rows) = match scratch.dialect {
        Dialect::Sqlite => {
            ("double, ends double", "(1, 9e999, 9e999), (2, 0, 0), (3, -9e999, -9e999), (4, 9e999, 9e999)")
        }
        Dialect::Postgres => (
            "float8, ends timestamptz",
            "(1, 'inf', 'infinity'), (2, 0, now()), (3, '-inf', '-infinity'), (4, 'NaN', 'infinity')",
        ),
        _ => return,
    };
    scratch
        .run(&format!("create table posts (id integer primary key, ratio {types}); insert into posts values {rows}"))
        .await;
    let api = scratch.schema(SCHEMA).test().await;
    for column in ["ratio", "ends"] {
        let arguments = format!(r#"first: 1, after: $at, orderBy: {{ column: "{column}", order: ASC }}"#);
        let query = format!("query ($at: String) {{ posts({arguments}) {{ edges {{ cursor node {{ id }} }} }} }}");
        assert_eq!(walk(&api, &query, "/posts", false).await, [3, 2, 1, 4], "{column}");
    }
}

#[tokio::test]
async fn a_forged_cursor_or_a_bad_size_is_the_clients_error() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    // No Base64, then `3`, `[]`, `[1,2]`, `[null]`, `[[1]]`, `[{}]` and `[{"bytes":1}]`.
    let cursors = ["!", "Mw", "W10", "WzEsMl0", "W251bGxd", "W1sxXV0", "W3t9XQ", "W3siYnl0ZXMiOjF9XQ"];
    let cursors = cursors.iter().flat_map(|it| [format!("after: \"{it}\""), format!("before: \"{it}\"")]);
    for arguments in cursors.chain(["first: -1", "last: -1", "last: 9", "first: 1, last: 1"].map(Into::into)) {
        let query = format!("{{ posts({arguments}) {{ edges {{ cursor }} }} }}");
        api.query(query.as_str()).await.assert_error_code("BAD_USER_INPUT").assert_statements(0);
    }
    // `["x",1]`, `[1e308,1]`, `["\u0000",1]` and `[{"json":{}},1]`, which fit some columns and not others.
    for cursor in ["WyJ4IiwxXQ", "WzFlMzA4LDFd", "WyJcdTAwMDAiLDFd", "W3sianNvbiI6e319LDFd"] {
        for column in ["title", "views", "rating", "price", "published", "published_at", "keywords"] {
            let arguments = format!(r#"after: "{cursor}", orderBy: {{ column: "{column}", order: ASC }}"#);
            let response = api.query(format!("{{ posts({arguments}) {{ edges {{ cursor }} }} }}").as_str()).await;
            if !response.errors().is_empty() {
                response.assert_error_code("BAD_USER_INPUT");
            }
        }
    }
}

#[tokio::test]
async fn a_deep_page_starts_inside_the_index() {
    let scratch = Scratch::new().await;
    if scratch.dialect == Dialect::MySql {
        return;
    }
    scratch
        .run(&format!(
            "create table users (id bigint primary key); insert into users values (1);
             create table posts (id bigint primary key, user_id bigint, views bigint);
             insert into posts select n, 1, n / 4 from {};
             create index by_views on posts (views, id);
             create index by_user on posts (user_id, views, id);
             analyze;",
            numbers(&scratch, 20_000)
        ))
        .await;
    let schema = r#"
        type Query { user: User @first posts: [Post!]! @paginate(type: KEYSET) @orderBy(column: "views") }
        type User { posts: [Post!]! @hasMany(type: KEYSET) @orderBy(column: "views") }
        type Post { id: Int! }"#;
    let api = scratch.schema(schema).test().await;
    // The cursor is `[2500,10001]`.
    let page = r#"posts(first: 3, after: "WzI1MDAsMTAwMDFd") { edges { node { id } } }"#;
    for query in [format!("{{ {page} }}"), format!("{{ user {{ {page} }} }}")] {
        let response = api.query(query.as_str()).await;
        let sql = response.assert_ids(&[10_002, 10_003, 10_004]).statements().last().unwrap();
        let plan = explain(&scratch, sql).await;
        let reads: Vec<_> =
            plan.iter().filter(|line| line.contains(scratch.pick([" posts", " on posts", ""]))).collect();
        let seeks = plan.iter().filter(|line| line.contains(scratch.pick(["SEARCH posts USING", "Index Cond", ""])));
        assert!(reads.iter().all(|line| line.contains(" by_")), "{plan:#?}");
        assert_eq!(seeks.filter(|line| line.contains("views")).count(), reads.len(), "{plan:#?}");
        assert!(!reads.is_empty());
    }
}

/// The log has no values, so each is told by what precedes it.
async fn explain(scratch: &Scratch, sql: &str) -> Vec<String> {
    let mut pieces = sql.split(['?', '$']);
    let mut text = pieces.next().unwrap().to_owned();
    for piece in pieces {
        let subject = text.trim_end_matches([' ', '=', '>']);
        let values = [("LIMIT", "4"), ("\"views\"", "2500"), ("\"id\"", "10001"), ("\"user_id\"", "1")];
        text += values.iter().find(|(name, _)| subject.ends_with(name)).unwrap().1;
        text += piece.trim_start_matches(char::is_numeric);
    }
    let (command, column) = scratch.pick([("explain query plan", 3), ("explain", 0), ("", 0)]);
    let statement = Statement::from_string(scratch.db.get_database_backend(), format!("{command} {text}"));
    scratch.db.query_all_raw(statement).await.unwrap().iter().map(|row| row.try_get_by_index(column).unwrap()).collect()
}
