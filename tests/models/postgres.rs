//! What only PostgreSQL has. On the other databases these tests have nothing to do.

use sealight::sql::Dialect;
use serde_json::json;

use super::{
    configured,
    samples::{assert_misfits_are_the_clients_fault, assert_round_trips, sample},
};
use crate::support::Scratch;

async fn postgres(sql: &str) -> Option<Scratch> {
    let scratch = Some(Scratch::new().await).filter(|it| it.dialect == Dialect::Postgres)?;
    scratch.run(sql).await;
    Some(scratch)
}

#[tokio::test]
async fn enums_arrays_and_domains_are_written_read_filtered_and_ordered() {
    let tables = r#"
        create schema kinds;
        create type kinds."Sea State" as enum ('calm', 'it''s rough', 'Awful');
        create domain positive as integer check (value > 0);
        create domain rating as positive check (value <= 5);
        create domain words as text[];
        create table samples (
          id serial primary key, state kinds."Sea State", states kinds."Sea State"[], stars rating, ratings rating[],
          notes words, grid bigint[][], flags boolean[], prices numeric[], tokens uuid[], moments timestamptz[],
          documents jsonb[], singles real[]
        )"#;
    let Some(scratch) = postgres(tables).await else { return };
    let token = "0b0e4d8e-5f3a-4c7e-9d55-000000000001";
    let samples = [
        sample("state", "String", "it's rough", "Awful"),
        sample("states", "[String]", json!(["calm"]), json!(["Awful", null])),
        sample("stars", "Int", 1, 5),
        sample("ratings", "[Int]", json!([]), json!([5, 1])),
        sample("notes", "[String]", json!(["", "NULL", null]), json!(["a\"b\\", "{c,d}"])),
        sample("grid", "[[ID]]", json!([["1"], ["2"]]), json!([["9007199254740993", "4"]])),
        sample("flags", "[Boolean]", json!([false]), json!([true])),
        sample("prices", "[String]", json!(["0.10"]), json!(["9007199254740993.5"])),
        sample("tokens", "[ID]", json!([]), json!([token])),
        sample("moments", "[DateTimeTz]", json!([]), json!(["2024-02-29T23:30:00+00:00"])),
        sample("documents", "[Mixed]", json!([{ "a": 1 }]), json!([{ "a": 2 }, [1], "text", 3])),
        sample("singles", "[Float]", json!([0.1]), json!([0.7])),
    ];
    assert_round_trips(|sdl| scratch.schema(sdl), &samples).await;
    assert_misfits_are_the_clients_fault(|sdl| scratch.schema(sdl), &samples).await;
}

#[tokio::test]
async fn a_table_in_another_schema_is_told_from_its_namesake() {
    let tables = "
        create schema archive;
        create table notes (id serial primary key, body text);
        create table archive.notes (id serial primary key, source integer references public.notes, body text);
        insert into notes (body) values ('kept'), ('new');
        insert into archive.notes (source, body) values (1, 'draft')";
    let Some(scratch) = postgres(tables).await else { return };
    let sdl = r#"
        type Query { notes(has: _ @whereHasConditions(relation: "drafts")): [Note!]! @all }
        type Mutation { edit(id: ID!, body: String): Draft @update  drop(id: ID! @whereKey): Draft @delete }
        type Note { body: String drafts: [Draft!]! @hasMany }
        type Draft { body: String note: Note @belongsTo }"#;
    let api = configured(&scratch, "models.Draft.table = 'archive.notes'", sdl).test().await;
    api.query(r#"mutation { edit(id: 1, body: "old") { body note { body } } }"#)
        .await
        .assert_data(json!({ "edit": { "body": "old", "note": { "body": "kept" } } }));
    api.query(r#"{ notes(has: { column: "body", value: "old" }) { body drafts { body } } }"#)
        .await
        .assert_data(json!({ "notes": [{ "body": "kept", "drafts": [{ "body": "old" }] }] }));
    api.query("mutation { drop(id: 1) { body } }").await.assert_ok();
    api.query("{ notes { drafts { body } } }")
        .await
        .assert_data(json!({ "notes": [{ "drafts": [] }, { "drafts": [] }] }));
}
