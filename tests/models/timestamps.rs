//! The times of creation, change and soft deletion.

use chrono::{NaiveDateTime, SubsecRound, Utc};
use serde_json::json;

use super::{configured, database};

#[tokio::test]
async fn the_conventional_columns_are_stamped_in_whole_seconds() {
    let scratch = crate::support::Scratch::new().await;
    let ty = scratch.pick(["datetime", "timestamptz", "datetime(6)"]);
    scratch
        .run(&format!(
            "create table notes (id integer primary key, body text, created_at {ty}, updated_at {ty}, deleted_at {ty});
             insert into notes values (1, 'old', '2001-01-01 00:00:00', '2001-01-01 00:00:00', null)"
        ))
        .await;
    let sdl = "scalar DateTimeUtc
        type Query { notes: [Note!]! @all @softDeletes }
        type Mutation { save(id: ID!, body: String): Note @upsert  trash(id: ID! @whereKey): Note @delete }
        type Note { id: Int createdAt: DateTimeUtc updatedAt: DateTimeUtc deletedAt: DateTimeUtc }";
    let (api, old) = (scratch.schema(sdl).test().await, "2001-01-01T00:00:00.000000Z");
    api.query(r#"mutation { save(id: 1, body: "old") { updatedAt } }"#)
        .await
        .assert_data(json!({ "save": { "updatedAt": old } }));

    let start = Utc::now().naive_utc().trunc_subsecs(0);
    api.query(r#"mutation { a: save(id: 1, body: "new") { id } b: save(id: 2) { id } trash(id: 2) { id } }"#)
        .await
        .assert_ok();
    let response = api.query("{ live: notes { id } notes(trashed: WITH) { createdAt updatedAt deletedAt } }").await;
    response
        .assert_data_includes(json!({ "live": [{ "id": 1 }], "notes": [{ "createdAt": old, "deletedAt": null }, {}] }));
    for (note, field) in [(0, "updatedAt"), (1, "createdAt"), (1, "updatedAt"), (1, "deletedAt")] {
        let stamp = response.data()["notes"][note][field].as_str().unwrap();
        assert!(NaiveDateTime::parse_from_str(stamp, "%FT%T.000000Z").unwrap() >= start, "{field} is {stamp}");
    }
}

#[tokio::test]
async fn the_settings_name_other_columns_or_switch_the_conventions_off() {
    let scratch = database(
        "create table notes (id serial, made bigint, gone date, created_at date, updated_at date, deleted_at date)",
    )
    .await;
    let settings = "[models.Note]\ncreated_at = 'made'\nupdated_at = false\ndeleted_at = 'gone'";
    let sdl = "scalar Date
        type Query { notes(made: Int @where(operator: \">\")): [Note!]! @all @softDeletes }
        type Mutation { add(deletedAt: Date): Note @create  trash(id: ID! @whereKey): Note @delete }
        type Note { id: Int createdAt: Date updatedAt: Date }";
    let api = configured(&scratch, settings, sdl).test().await;
    api.query(r#"mutation { a: add(deletedAt: "2001-01-01") { id } b: add { id } trash(id: 2) { id } }"#)
        .await
        .assert_ok();
    api.query("{ notes(made: 1700000000) { id createdAt updatedAt } gone: notes(trashed: ONLY) { id } }")
        .await
        .assert_data(json!({ "notes": [{ "id": 1, "createdAt": null, "updatedAt": null }], "gone": [{ "id": 2 }] }));
}

#[tokio::test]
async fn a_deleted_at_that_cannot_be_null_marks_nothing() {
    let scratch = database(
        "create table removals (id serial, deleted_at date not null); insert into removals values (1, '2001-01-01')",
    )
    .await;
    let api = scratch.schema("type Query { removals: [Removal!]! @all } type Removal { id: Int }").test().await;
    api.query("{ removals { id } }").await.assert_data(json!({ "removals": [{ "id": 1 }] }));
}
