//! Stored values that are not what their column promises.

use sealight::sql::Dialect;
use serde_json::json;

use super::{configured, database};
use crate::support::Scratch;

#[tokio::test]
async fn an_odd_value_fails_only_its_own_field() {
    let scratch = Scratch::new().await;
    scratch
        .run(scratch.pick([
            "create table readings (id integer primary key, note text, level real, amount numeric, whole integer, day date, at datetime);
             insert into readings values (1, 'old', 9e999, x'ff00', 'many', 20240230, '2024-02-30 10:00:00')",
            "create table readings (id int primary key, note text, level float8, amount numeric, whole bigint, day date, at timestamptz);
             insert into readings values (1, 'old', 'NaN', 'NaN', 3000000000, '-infinity', 'infinity')",
            "create table readings (id int primary key, note text, level text, amount text, whole bigint unsigned, day date, at datetime);
             set session sql_mode = 'ALLOW_INVALID_DATES';
             insert into readings values (1, 'old', 'inf', 'NaN', 18446744073709551615, '2024-00-00', '2024-02-30 10:00:00');
             set session sql_mode = default",
        ]))
        .await;
    let sdl = "scalar Date scalar DateTime
        type Query { reading: Reading @first }
        type Mutation { annotate(id: ID!, note: String): Reading @update }
        type Reading { note: String level: Float amount: Float whole: Int day: Date at: DateTime }";
    let api = scratch.schema(sdl).test().await;
    for (operation, note) in [("{ it: reading", "old"), (r#"mutation { it: annotate(id: 1, note: "new")"#, "new")] {
        let response = api.query(format!("{operation} {{ note level amount whole day at }} }}")).await;
        let nulls = json!({ "note": note, "level": null, "amount": null, "whole": null, "day": null, "at": null });
        response.assert_data_includes(json!({ "it": nulls }));
        let codes: Vec<_> = response.errors().iter().map(|error| &error["extensions"]["code"]).collect();
        assert_eq!(codes, ["BAD_RESULT"; 5]);
    }
}

#[tokio::test]
async fn a_time_beyond_the_clock_keeps_its_text() {
    let scratch =
        database("create table shifts (id serial, ends time); insert into shifts values (1, '24:00:00')").await;
    let api = scratch.schema("type Query { shift: Shift @first } type Shift { ends: String }").test().await;
    api.query("{ shift { ends } }").await.assert_data(json!({ "shift": { "ends": "24:00:00" } }));
}

#[tokio::test]
async fn a_zero_date_of_mysql_is_null() {
    let scratch = Scratch::new().await;
    if scratch.dialect != Dialect::MySql {
        return;
    }
    scratch.run("create table logs (id int primary key, at datetime); insert ignore into logs values (1, 0)").await;
    let api = scratch.schema("scalar DateTime type Query { log: Log @first } type Log { at: DateTime }").test().await;
    api.query("{ log { at } }").await.assert_data(json!({ "log": { "at": null } }));
}

#[tokio::test]
async fn every_spelling_of_a_time_in_sqlite_is_read_matched_and_ordered() {
    let api = sealight::testing::in_memory(
        "create table logs (id integer primary key, at datetime, day date);
         insert into logs values
           (1, '2024-03-01 00:30:00', '2024-03-01 00:00:00'), (2, '2024-03-01T00:30:00+00:00', '2024-03-01'),
           (3, '2024-02-29T22:30:00.000-02:00', null), (4, '2024-03-01T00:10:00Z', null)",
    )
    .await
    .schema(
        r#"scalar Date scalar DateTime
        type Query { logs(at: DateTime @eq, day: Date @eq): [Log!]! @all @orderBy(column: "at") }
        type Log { id: Int at: DateTime }"#,
    );
    let at = json!({ "at": "2024-03-01 00:30:00" });
    api.test()
        .await
        .query(r#"{ logs { id } at: logs(at: "2024-03-01 00:30:00") { at } day: logs(day: "2024-03-01") { id } }"#)
        .await
        .assert_data(json!({
            "logs": [{ "id": 4 }, { "id": 1 }, { "id": 2 }, { "id": 3 }],
            "at": [at, at, at],
            "day": [{ "id": 1 }, { "id": 2 }],
        }));
}

#[tokio::test]
async fn a_uuid_in_sqlite_is_matched_as_a_blob_and_as_text() {
    let scratch = Scratch::new().await;
    if scratch.dialect != Dialect::Sqlite {
        return;
    }
    let [one, two] = ["0b0e4d8e-5f3a-4c7e-9d55-000000000001", "0b0e4d8e-5f3a-4c7e-9d55-000000000002"];
    let [one_blob, two_blob] = [one, two].map(|uuid| format!("x'{}'", uuid.replace('-', "")));
    scratch
        .run(&format!(
            "create table ships (id uuid primary key, name text);
             create table berths (id integer primary key, ship_id blob);
             insert into ships values ('{one}', 'Text'), ({two_blob}, 'Blob');
             insert into berths values (1, {one_blob}), (2, '{two}')"
        ))
        .await;
    let sdl = "type Query { berths: [Berth!]! @all }
        type Mutation { rename(id: ID!, name: String): Ship @update }
        type Berth { shipId: ID ship: Ship @belongsTo }
        type Ship { id: ID name: String }";
    let api = configured(&scratch, "models.Berth.uuid_columns = ['ship_id']", sdl).test().await;
    api.query(format!(r#"mutation {{ rename(id: "{two}", name: "Bytes") {{ id }} }}"#)).await.assert_ok();
    api.query("{ berths { shipId ship { id name } } }").await.assert_data(json!({ "berths": [
        { "shipId": one, "ship": { "id": one, "name": "Text" } },
        { "shipId": two, "ship": { "id": two, "name": "Bytes" } },
    ] }));
}

#[tokio::test]
async fn sqlite_gives_each_kind_of_cell_back_exactly() {
    let api = sealight::testing::in_memory(
        r#"create table cells (id integer primary key, level real, note text, raw blob, big integer);
         insert into cells values
           (1, 0.1 + 0.2, 'a"b\' || char(0, 10) || 'é', x'0c', -9223372036854775808),
           (2, 1.7976931348623157e308, '["1.5"]', x'', 9223372036854775807),
           (3, 5e-324, json_array(1), x'4869', null), (4, 1, cast(x'ff' as text), null, 0)"#,
    )
    .await
    .schema(
        r#"type Query { cells(below: Int @where(key: "id", operator: "<")): [Cell!]! @all }
        type Cell { level: Float note: String raw: String big: ID }"#,
    );
    let api = api.test().await;
    let sound = [
        json!({ "level": 0.1 + 0.2, "note": "a\"b\\\0\né", "raw": "\u{c}", "big": i64::MIN.to_string() }),
        json!({ "level": f64::MAX, "note": "[\"1.5\"]", "raw": "", "big": i64::MAX.to_string() }),
        json!({ "level": 5e-324, "note": "[1]", "raw": "Hi", "big": null }),
    ];
    api.query("{ cells(below: 4) { level note raw big } }").await.assert_data(json!({ "cells": sound }));
    // Text that is not UTF-8 fails only its own field.
    let odd = json!({ "level": 1.0, "note": null, "raw": null, "big": "0" });
    let response = api.query("{ cells { level note raw big } }").await;
    response.assert_data_includes(json!({ "cells": [sound[0], sound[1], sound[2], odd] }));
    assert_eq!(response.errors().len(), 1);
}
