//! The types that the database's own catalog declares.

use sealight::sql::Dialect;
use serde_json::json;

use super::{
    assert_reports, database,
    samples::{Sample, assert_misfits_are_the_clients_fault, assert_round_trips, sample},
};
use crate::support::Scratch;

const UUIDS: [&str; 2] = ["0b0e4d8e-5f3a-4c7e-9d55-000000000001", "fb0e4d8e-5f3a-4c7e-9d55-f00000000002"];

/// Each column with its type on SQLite, PostgreSQL and MySQL, or none where the database has no such type.
fn columns() -> Vec<([&'static str; 3], Sample)> {
    let micros = ["2024-02-29T23:59:59.001000Z", "2024-02-29T23:59:59.250000Z"];
    vec![
        (["tinyint(1)", "boolean", "tinyint(1)"], sample("flag", "Boolean", false, true)),
        (["boolean", "", "bit(1)"], sample("bit_flag", "Boolean", false, true)),
        (["smallint"; 3], sample("small", "Int", -32768, 32767)),
        (["bigint"; 3], sample("big", "ID", "9007199254740992", "9007199254740993")),
        (["", "", "bigint unsigned"], sample("huge", "ID", "18446744073709551614", "18446744073709551615")),
        (["", "", "year"], sample("vintage", "Int", 1999, 2024)),
        (["float", "real", "float"], sample("single", "Float", 0.1, 0.7)),
        (["double", "double precision", "double"], sample("twice", "Float", 0.300_000_000_000_000_04, 1e300)),
        (["decimal(8,2)"; 3], sample("price", "Float", 9.99, 10.25)),
        (["", "numeric", "decimal(30,2)"], sample("exact", "String", "9007199254740993.10", "9007199254740993.20")),
        (["varchar(20)"; 3], sample("label", "String", "a'b\\", "z 🦭")),
        (["", "char(2)", "char(2)"], sample("country", "String", "de", "fr")),
        (["any", "", ""], sample("untyped", "Int", 9, 10)),
        (["uuid", "uuid", "char(36)"], sample("token", "ID", UUIDS[0], UUIDS[1])),
        (["blob(16)", "", "binary(16)"], sample("packed", "ID", UUIDS[0], UUIDS[1])),
        (["date"; 3], sample("born", "Date", "0999-12-31", "2024-02-29")),
        (["time"; 3], sample("opens", "String", "00:00:00", "23:59:59")),
        (["", "timetz", ""], sample("rings", "String", "10:00:00+02", "10:00:00-03")),
        (
            ["datetime", "timestamp", "datetime"],
            sample("seen", "DateTime", "1969-12-31 23:59:59", "2040-01-01 00:00:00"),
        ),
        (["timestamptz", "timestamptz", "timestamp(6) null"], sample("sent", "DateTimeUtc", micros[0], micros[1])),
        (["json", "json", "json"], sample("document", "Mixed", json!({ "a": [1, null] }), json!({ "a": [2, "🦭"] }))),
        (["", "jsonb", ""], sample("parsed", "Mixed", json!([1]), json!([u64::MAX]))),
        (["blob", "bytea", "blob"], sample("raw", "String", "a\0b", "b\\x00")),
    ]
}

async fn samples() -> (Scratch, Vec<Sample>) {
    let scratch = database("create table samples (id serial)").await;
    let mut samples = Vec::new();
    for (types, sample) in columns().into_iter().filter(|(types, _)| !scratch.pick(*types).is_empty()) {
        scratch.run(&format!("alter table samples add column {} {}", sample.column, scratch.pick(types))).await;
        samples.push(sample);
    }
    (scratch, samples)
}

#[tokio::test]
async fn every_type_is_written_read_filtered_and_ordered() {
    let (scratch, samples) = samples().await;
    assert_round_trips(|sdl| scratch.schema(sdl), &samples).await;
}

#[tokio::test]
async fn no_value_that_a_client_sends_is_an_internal_error() {
    let (scratch, samples) = samples().await;
    assert_misfits_are_the_clients_fault(|sdl| scratch.schema(sdl), &samples).await;
}

#[tokio::test]
async fn a_value_that_does_not_fit_finds_nothing_and_is_refused_with_the_reason() {
    let scratch =
        database("create table tides (id serial, day date); insert into tides values (1, '2024-03-01')").await;
    let sdl = "type Query { tides(day: String @eq): [Tide!]! @all } type Tide { id: ID! }
               type Mutation { add(day: String): Tide @create }";
    let api = scratch.schema(sdl).test().await;
    api.query(r#"{ tides(day: "2024-02-30") { id } }"#).await.assert_data(json!({ "tides": [] }));
    api.query(r#"mutation { add(day: "2024-02-30") { id } }"#)
        .await
        .assert_error("The value for `day` must be a date.")
        .assert_error_code("BAD_USER_INPUT")
        .assert_statements(0);
}

#[tokio::test]
async fn a_column_of_an_unknown_type_is_a_fault_only_where_the_schema_uses_it() {
    let scratch = database("create table buoys (id serial, name text, place point)").await;
    let sdl = "type Query { buoys: [Buoy!]! @all } type Buoy { id: ID! name: String }
               type Mutation { save(id: ID, name: String): Buoy @upsert }";
    let api = scratch.schema(sdl).test().await;
    api.query(r#"mutation { a: save(name: "North") { id } b: save(id: 1, name: "South") { id } }"#).await.assert_ok();
    api.query("{ buoys { name } }").await.assert_data(json!({ "buoys": [{ "name": "South" }] }));

    for usage in [
        "extend type Buoy { place: String }",
        "extend type Query { at(place: String @eq): Buoy @first }",
        "extend type Mutation { add(place: String): Buoy @create }",
    ] {
        let report = scratch.schema(&format!("{sdl} {usage}")).faults().await;
        assert_reports(&report, &["column `buoys.place` has the unsupported type `point`"]);
    }
}

#[tokio::test]
async fn a_mysql_enum_takes_only_its_own_texts() {
    let scratch = Scratch::new().await;
    if scratch.dialect != Dialect::MySql {
        return;
    }
    scratch.run(r"create table votes (id serial primary key, choice enum('it''s', 'a,b', 'c\\'))").await;
    let sdl = "type Query { votes: [Vote!]! @all } type Vote { choice: String }
               type Mutation { vote(choice: String): Vote @create }";
    let api = scratch.schema(sdl).test().await;
    api.query(r#"mutation { vote(choice: "1") { choice } }"#).await.assert_error(r"must be one of it's, a,b, c\.");
    api.query(r#"mutation { vote(choice: "it's") { choice } }"#)
        .await
        .assert_data(json!({ "vote": { "choice": "it's" } }));
}
