//! Keys of several columns, and fields that only the schema calls unique.

use serde_json::json;

use super::{expect, members, refuse, with_tables};
use crate::support::Scratch;

#[tokio::test]
async fn a_key_of_several_columns_selects_and_pages_as_a_whole() {
    let scratch = with_tables(
        "create table orders (code varchar(10) not null primary key);
         create table order_lines (order_code varchar(10) not null, place integer not null, amount integer not null,
           primary key (order_code, place), foreign key (order_code) references orders (code))",
    )
    .await;
    let sdl = "
        type Order @crud { code: ID! lines: [OrderLine!]! @hasMany }
        type OrderLine @crud { order: Order! @belongsTo place: Int! amount: Int! }";
    let api = scratch.schema(sdl).test().await;
    expect(&api, [
        (r#"mutation { createOrder(data: {code: "07", lines: {create: [{place: 1, amount: 5}, {place: 2, amount: 3}]}}) { code } }"#,
            json!({"createOrder": {"code": "07"}})),
        (r#"mutation { createOrderLine(data: {order: {create: {code: "7"}}, place: 1, amount: 4}) { order { code } } }"#,
            json!({"createOrderLine": {"order": {"code": "7"}}})),
        (r#"mutation { updateOrderLine(where: {place: 2, order_code: "07"}, data: {amount: 9}) { amount } }"#,
            json!({"updateOrderLine": {"amount": 9}})),
        ("{ orderLinesConnection(first: 1) { pageInfo { endCursor } } }",
            json!({"orderLinesConnection": {"pageInfo": {"endCursor": r#"["07","1"]"#}}})),
        (r#"{ byKey: orderLines(after: "[\"07\",\"1\"]") { amount } byAmount: orderLines(after: "[\"07\",\"1\"]", orderBy: amount_DESC) { amount } }"#,
            json!({"byKey": [{"amount": 9}, {"amount": 4}], "byAmount": [{"amount": 4}]})),
        ("mutation { deleteManyOrderLines(where: {place: 1}) { count } }", json!({"deleteManyOrderLines": {"count": 2}})),
    ]).await;
    refuse(
        &api,
        [
            ("mutation { deleteOrderLine(where: {place: 2}) { amount } }", "the whole key"),
            (r#"{ orderLines(after: "07") { amount } }"#, "not the id of any OrderLine"),
        ],
    )
    .await;
    assert_eq!(members(&api, "OrderLineUpdateManyMutationInput").await, "amount");
}

#[tokio::test]
async fn a_field_that_is_marked_unique_and_is_not_selects_nothing() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type User @crud { id: ID! age: Int @unique } type Country @crud { id: ID! users: [User!]! @hasMany }";
    let api = scratch.schema(sdl).test().await;
    refuse(
        &api,
        [
            ("{ user(where: {age: 25}) { id } }", "More than one User"),
            ("mutation { deleteUser(where: {age: 25}) { id } }", "More than one User"),
            (
                "mutation { updateCountry(where: {id: 3}, data: {users: {connect: [{age: 36}, {age: 25}]}}) { id } }",
                "More than one User",
            ),
        ],
    )
    .await;
}
