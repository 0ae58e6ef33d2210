//! Writes to a table whose key has two columns.

use serde_json::json;

use super::{count, with_tables};

#[tokio::test]
async fn every_write_finds_a_row_by_the_whole_of_a_composite_key() {
    let scratch = with_tables(
        "create table seats (hall varchar(5) not null, place integer not null, label varchar(20), primary key (hall, place));
         create table tickets (id KEY, hall varchar(5), place integer, foreign key (hall, place) references seats (hall, place))",
    )
    .await;
    let schema = "
        type Query { seats: [Seat!]! @all }
        type Mutation {
          add(inputs: [SeatInput!]!): [Seat!] @createMany
          edit(hall: String, place: Int, label: String, tickets: Tickets): Seat @update
          put(input: SeatInput! @spread): Seat @upsert
          remove(hall: String! @eq, place: Int! @eq): Seat @delete
          sell(seat: SeatLink!): Ticket @create
        }
        input SeatInput { hall: String!, place: Int!, label: String }
        input SeatKey { hall: String!, place: Int! }
        input SeatLink { connect: SeatKey }
        input Tickets { sync: [ID!] }
        type Seat { label: String tickets: [Ticket!]! @hasMany }
        type Ticket { id: ID! seat: Seat @belongsTo }";
    let api = scratch.schema(schema).test().await;
    let query = r#"mutation {
      add(inputs: [{ hall: "b", place: 1, label: "b1" }, { hall: "a", place: 2, label: "a2" }, { hall: "a", place: 1 }]) { label }
      edit(hall: "a", place: 1, label: "a1") { label }
      old: put(input: { hall: "a", place: 2, label: "aisle" }) { label }
      new: put(input: { hall: "b", place: 2, label: "b2" }) { label }
      sell(seat: { connect: { hall: "b", place: 1 } }) { seat { label } }
      move: edit(hall: "b", place: 2, tickets: { sync: [1] }) { tickets { id } }
      remove(hall: "b", place: 1) { label }
    }"#;
    api.query(query).await.assert_data(json!({
        "add": [{ "label": "b1" }, { "label": "a2" }, { "label": null }],
        "edit": { "label": "a1" },
        "old": { "label": "aisle" },
        "new": { "label": "b2" },
        "sell": { "seat": { "label": "b1" } },
        "move": { "tickets": [{ "id": "1" }] },
        "remove": { "label": "b1" },
    }));
    api.query(r#"mutation { edit(hall: "a", label: "x") { label } }"#).await.assert_error_code("BAD_USER_INPUT");
    let response = api.query(r#"mutation { sell(seat: { connect: { hall: "b", place: 1 } }) { id } }"#).await;
    response.assert_error_code("NOT_FOUND");
    let seats = json!({ "seats": [{ "label": "a1" }, { "label": "aisle" }, { "label": "b2" }] });
    api.query("{ seats { label } }").await.assert_data(seats);
    assert_eq!(count(&scratch, "tickets").await, 1);
}
