//! Whatever a client sends, it gets rows or an error that is meant for it.

use serde_json::{Value as Json, json};

use super::AssertIds;
use crate::support::Scratch;

#[tokio::test]
async fn no_value_operator_or_order_on_any_type_of_column_is_an_internal_error() {
    let scratch = Scratch::new().await;
    let types = scratch.pick([
        "integer; text; double; numeric; boolean; date; datetime; time; json; blob; uuid",
        "int2; text; char(2); float4; numeric; bool; date; timestamptz; time; timetz; json; jsonb; bytea; uuid; mood; \
         int[]; json[]; mood[]; point",
        "bigint unsigned; text; float; decimal(5, 2); boolean; date; timestamp null; time; \
         year; json; blob; uuid; binary(16); enum('calm'); set('a'); bit(1)",
    ]);
    let types = types.replace("uuid", scratch.uuid_type().await);
    let columns: String = types.split(';').enumerate().map(|(at, ty)| format!(", c{at} {ty}")).collect();
    let setup = scratch.pick(["", "create type mood as enum ('calm');", ""]);
    scratch.run(&format!("{setup} create table items (id integer primary key {columns})")).await;
    scratch.run("insert into items (id, c1) values (1, 'no JSON'), (2, null)").await;
    let schema = "
        type Query { items(where: _ @whereConditions, orderBy: _ @orderBy): [Item!]! @paginate(type: KEYSET) }
        type Item { id: Int! }";
    let api = scratch.schema(schema).test().await;
    let values = json!([
        "x", "a\0b", "🌊\\", -1, 1e308, 18446744073709551615_u64, "1e1999", "NaN", true, "0000-00-00", "0000-01-01",
        "-9999-01-01", "+200000-01-01 00:00:00", "23:59:60", "10:00:00+99", [], [[1], 2], ["\0"], { "a": "\0" }, null
    ]);
    let mut failures = Vec::new();
    for column in (0..types.split(';').count()).map(|at| format!("c{at}")).chain(["c1->a".into(), "nothing".into()]) {
        let mut cases = vec![json!({ "orderBy": { "column": column, "order": "DESC" } })];
        for value in values.as_array().unwrap() {
            let pair = json!([value, "🌊", value]);
            for (operator, value) in [("EQ", value), ("LT", value), ("LIKE", value), ("NOT_IN", &pair)] {
                cases.push(json!({ "where": { "column": column, "operator": operator, "value": value } }));
            }
        }
        for case in cases {
            let query = "query ($where: WhereConditions, $orderBy: [OrderByClause!]) {
                items(where: $where, orderBy: $orderBy, first: 1) { edges { cursor } } }";
            let response = api.query(query).variables(case.clone()).await;
            let foreign = response.errors().iter().filter(|error| error["extensions"]["code"] != "BAD_USER_INPUT");
            failures.extend(foreign.map(|error| format!("{case}: {}", error["extensions"])));
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[tokio::test]
async fn the_largest_filters_run_and_larger_ones_are_refused() {
    let scratch = Scratch::with_fixture().await;
    let schema = "
        type Query { users(where: _ @whereConditions, orderBy: _ @orderBy, name: String @like, limit: Int @limit): [User!]! @all }
        type User { id: Int! posts: [Post!]! @hasMany }
        type Post { user: User @belongsTo }";
    let api = scratch.schema(schema).test().await;
    let run = |variables: Json| {
        let query = "query ($where: WhereConditions, $orderBy: [OrderByClause!], $name: String, $limit: Int) {
            users(where: $where, orderBy: $orderBy, name: $name, limit: $limit) { id } }";
        api.query(query).variables(variables)
    };
    let leaf = json!({ "column": "id", "value": 2 });
    let wide = |count: usize| json!({ "where": { "OR": vec![&leaf; count] } });
    let deep = |levels| json!({ "where": (0..levels).fold(leaf.clone(), |inner, _| json!({ "AND": [inner, leaf] })) });
    let far =
        |trips| json!({ "where": { "HAS": { "relation": vec!["posts.user"; trips].join("."), "condition": leaf } } });
    let orders =
        |count: usize| json!({ "where": leaf, "orderBy": vec![json!({ "column": "age", "order": "ASC" }); count] });
    for largest in [wide(499), deep(12), far(5), orders(32)] {
        run(largest).await.assert_ids(&[2]);
    }
    for too_large in [wide(500), deep(13), far(5000), orders(33)] {
        run(too_large).await.assert_error_code("LIMIT_EXCEEDED").assert_statements(0);
    }
    run(json!({ "name": "_".repeat(50_000) })).await.assert_ids(&[]);
    run(json!({ "name": "_".repeat(49_999) + "\\" })).await.assert_error_code("BAD_USER_INPUT");
    run(json!({ "limit": -1 })).await.assert_error_code("BAD_USER_INPUT");
}
