//! `[models.Name]` in the settings.

use serde_json::json;

use super::{assert_reports, configured, database};

#[tokio::test]
async fn a_morph_alias_is_written_and_the_class_name_is_still_read() {
    let scratch = database(
        "create table tbl_ship (id serial); create table ports (id serial);
         create table photos (id serial, subject_type varchar(20), subject_id varchar(9));
         insert into tbl_ship values (1); insert into ports values (1);
         insert into photos (subject_type, subject_id) values ('Old.Ship', '1'), ('Old.Port', '1'), ('gone', '1')",
    )
    .await;
    let settings = "morph_prefix = 'Old.'\n[models.Ship]\ntable = 'tbl_ship'\nmorph_alias = 'vessel'";
    let sdl = r#"
        type Query { photos: [Photo!]! @all  ships(photos: _ @whereHasConditions): [Ship!]! @all }
        type Mutation { edit(id: ID!, photos: Photos): Ship @update }
        input Photos { create: [NewPhoto!] }  input NewPhoto { id: ID }
        union Subject = Ship | Port
        type Ship { photos: [Photo!]! @morphMany }  type Port { id: ID }
        type Photo { subjectType: String subject: Subject @morphTo }"#;
    let api = configured(&scratch, settings, sdl).test().await;
    api.query("mutation { edit(id: 1, photos: { create: [{}] }) { __typename } }").await.assert_ok();
    let [ship, port] = ["Ship", "Port"].map(|name| json!({ "subject": { "__typename": name } }));
    api.query(
        r#"{ ships(photos: { column: "id", value: 4 }) { photos { subjectType } } photos { subject { __typename } } }"#,
    )
    .await
    .assert_data(json!({
        "ships": [{ "photos": [{ "subjectType": "Old.Ship" }, { "subjectType": "vessel" }] }],
        "photos": [ship, port, { "subject": null }, ship],
    }));
}

#[tokio::test]
async fn scopes_and_global_scopes_come_from_the_settings() {
    let scratch = database(
        "create table ships (id serial, tons integer, sunk boolean);
         insert into ships values (1, 10, false), (2, 900, false), (3, 900, true)",
    )
    .await;
    let settings = "[models.Ship]
        scopes.large = { column = 'tons', operator = 'GT', value = 100 }
        global_scopes.afloat = { column = 'sunk', value = false }";
    let sdl = r#"
        type Query { large(wrecks: Boolean @withoutGlobalScopes(names: ["afloat"])): [Ship!]! @all(scopes: ["large"]) }
        type Ship { id: Int }"#;
    let api = configured(&scratch, settings, sdl).test().await;
    api.query("{ large { id } all: large(wrecks: true) { id } }")
        .await
        .assert_data(json!({ "large": [{ "id": 2 }], "all": [{ "id": 2 }, { "id": 3 }] }));
}

#[tokio::test]
async fn settings_that_do_not_fit_the_database_fail_the_build() {
    let scratch = database(
        "create table ships (id serial, name text, sunk boolean, place point); create table ports (id serial)",
    )
    .await;
    let settings = "
        [models.Dock]
        table = 'prots'
        [models.Kraken]
        [models.Port]
        morph_alias = 'it'
        created_at = true
        uuid_columns = ['uid']
        [models.Ship]
        morph_alias = 'it'
        key = ['nmae', 'place']
        deleted_at = 'sunk'
        scopes.large = { column = 'tons', value = 1 }
        [models.Vessel]
        table = 'ships'";
    let report =
        configured(&scratch, settings, "type Query { ships: [Ship!]! @all } type Ship { id: ID }").faults().await;
    assert_reports(
        &report,
        &[
            "the database has no table `prots`",
            "no table fits the model `Kraken`",
            "`[models.Ship]` and `[models.Vessel]` describe the same table",
            "`[models.Port]` and `[models.Ship]` share the morph alias `it`",
            "a column `created_at` that table `ports` lacks",
            "a column `uid` that table `ports` lacks",
            "a column `nmae` that table `ships` lacks",
            "`ships.place`, which cannot be a key",
            "`ships.sunk`, which cannot hold both a time and null",
        ],
    );
}
