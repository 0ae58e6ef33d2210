//! More keys and values than a statement has parameters.

use serde_json::{Value as Json, json};

use super::{AssertIds, ids, numbers, settings};
use crate::support::Scratch;

const MANY: u32 = 100_000;

#[tokio::test]
async fn a_hundred_thousand_parents_get_their_own_rows() {
    let scratch = Scratch::new().await;
    scratch
        .run(&format!(
            "create table users (id integer primary key);
             create table posts (id integer primary key, user_id integer);
             create index by_user on posts (user_id);
             insert into users select n from {};
             insert into posts values (1, 1), (2, 1), (3, 8192), (4, 8193), (5, 70000), (6, 100000);",
            numbers(&scratch, MANY)
        ))
        .await;
    let schema = r#"
        type Query { users: [User!]! @all }
        type User { posts(limit: Int @limit): [Post!]! @hasMany count: Int! @count(relation: "posts") }
        type Post { id: Int! }"#;
    let api = scratch.schema(schema).settings(settings("limits.seconds = 600")).test().await;
    let response = api.query("{ users { posts(limit: 1) { id } count } }").await;
    // PostgreSQL takes the keys as one array, and the others 8,192 at a time.
    response.assert_ids(&[1, 3, 4, 5, 6]).assert_statements(1 + 2 * scratch.pick([13, 1, 13]));
    let users = (1..).zip(response.data()["users"].as_array().unwrap()).filter(|(_, user)| user["count"] != 0);
    let found: Vec<_> = users.map(|(id, user)| json!([id, ids(user), user["count"]])).collect();
    assert_eq!(json!(found), json!([[1, [1], 2], [8192, [3], 1], [8193, [4], 1], [70000, [5], 1], [100000, [6], 1]]));
}

#[tokio::test]
async fn a_list_can_hold_more_values_than_a_statement_has_parameters() {
    let scratch = Scratch::new().await;
    let token = |number: u32| format!("00000000-0000-4000-8000-{number:012}");
    scratch
        .run(&format!(
            "create table items (id integer, label varchar(20), price decimal(9, 2), due date, token {}, primary key (id, label));
             insert into items values (1, 'it''s 灯 1', 1.25, '2000-01-02', '{}'), (0, 'other', 0.5, '1999-01-01', '{}'),
               (100000, 'it''s 灯 100000', 100000.25, '2273-10-16', '{}');",
            scratch.uuid_type().await, token(1),
            token(0),
            token(MANY)
        ))
        .await;
    let schema = r#"
        type Query { items(
          id: [Int!] @in, label: [String!] @in, price: [Float!] @in, due: [String!] @in, token: [ID!] @in,
          except: [Int!] @notIn(key: "id"), key: [Key!] @whereKey
        ): [Item!]! @all }
        input Key { id: Int! label: String! }
        type Item { id: Int! }"#;
    let api = scratch.schema(schema).settings(settings("limits.seconds = 600")).test().await;
    let start = chrono::NaiveDate::from_ymd_opt(2000, 1, 1).unwrap();
    let label = |number: u32| format!("it's 灯 {number}");
    type Make<'m> = &'m dyn Fn(u32) -> Json;
    let cases: [(&str, &str, Make<'_>, &[i64]); 7] = [
        ("id", "Int", &|number| number.into(), &[1, 100_000]),
        ("except", "Int", &|number| number.into(), &[0]),
        ("label", "String", &|number| label(number).into(), &[1, 100_000]),
        ("price", "Float", &|number| (f64::from(number) + 0.25).into(), &[1, 100_000]),
        ("due", "String", &|number| (start + chrono::Days::new(number.into())).to_string().into(), &[1, 100_000]),
        ("token", "ID", &|number| token(number).into(), &[1, 100_000]),
        ("key", "Key", &|number| json!({ "id": number, "label": label(number) }), &[1, 100_000]),
    ];
    for (argument, ty, value, expected) in cases {
        let query = format!("query ($list: [{ty}!]) {{ items({argument}: $list) {{ id }} }}");
        let response =
            api.query(query.as_str()).variables(json!({ "list": Json::from_iter((1..=MANY).map(value)) })).await;
        if scratch.dialect == sealight::sql::Dialect::MySql {
            response.assert_error_code("BAD_USER_INPUT").assert_error("more values than the database takes");
            continue;
        }
        assert_eq!((ids(response.data()), response.errors()), (expected.to_vec(), &[][..]), "{argument}");
    }
}
