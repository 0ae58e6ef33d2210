//! Primary keys of every kind, and the relations over them.

use serde_json::json;

use super::database;
use crate::support::Scratch;

#[tokio::test]
async fn a_key_of_any_type_finds_changes_and_links_its_row() {
    let scratch = Scratch::new().await;
    let uuids = ["0b0e4d8e-5f3a-4c7e-9d55-000000000001", "0b0e4d8e-5f3a-4c7e-9d55-000000000002"];
    let kinds = [
        (["bigint"; 3], ["9007199254740992", "9007199254740993"]),
        (["varchar(30)", "numeric(20)", "bigint unsigned"], ["18446744073709551614", "18446744073709551615"]),
        (["varchar(9)"; 3], ["007", "7"]),
        (["uuid", "uuid", "char(36)"], uuids),
        (["uuid_text", "uuid", "binary(16)"], uuids),
        (["date"; 3], ["2024-02-28", "2024-02-29"]),
    ];
    let sdl = "
        type Query { ships(code: [ID!] @whereKey): [Ship!]! @all  sailors: [Sailor!]! @all }
        type Mutation {
          launch(code: ID!, sailors: Crew): Ship @create
          rename(id: ID!, name: String): Ship @update
          scrap(code: ID! @whereKey): Ship @delete
        }
        input Crew { create: [NewSailor!] }  input NewSailor { id: Int }
        type Ship { code: ID! name: String sailors: [Sailor!]! @hasMany  size: Int @count(relation: \"sailors\") }
        type Sailor { id: Int ship: Ship @belongsTo }";
    for (types, [one, two]) in kinds {
        let ty = scratch.pick(types);
        let scratch = &scratch;
        scratch
            .run(&format!(
                "drop table if exists ships; drop table if exists sailors;
                 create table ships (code {ty} primary key, name text);
                 create table sailors (id integer primary key, ship_code {ty})"
            ))
            .await;
        // A new pool, because the old one has prepared its statements for the old types.
        let db = sealight::connect(&scratch.url).await.unwrap();
        let api = sealight::Sealight::builder(db.clone()).settings(Scratch::settings()).schema(sdl).test().await;
        let run = |operation: &str| {
            api.query(operation.replace("ONE", &format!("{one:?}")).replace("TWO", &format!("{two:?}")))
        };

        run("mutation {
               a: launch(code: ONE, sailors: { create: [{ id: 1 }] }) { code }
               b: launch(code: TWO, sailors: { create: [{ id: 2 }] }) { code }
               c: rename(id: TWO, name: \"Tern\") { code }
             }")
        .await
        .assert_data(json!({ "a": { "code": one }, "b": { "code": two }, "c": { "code": two } }));
        run("{ ships(code: [ONE, TWO, \"none\"]) { name size sailors { id } } }").await.assert_data(json!({ "ships": [
            { "name": null, "size": 1, "sailors": [{ "id": 1 }] },
            { "name": "Tern", "size": 1, "sailors": [{ "id": 2 }] },
        ] }));
        run("mutation { scrap(code: ONE) { code } }").await.assert_data(json!({ "scrap": { "code": one } }));
        run("{ sailors { ship { code } } }")
            .await
            .assert_data(json!({ "sailors": [{ "ship": null }, { "ship": { "code": two } }] }));
        db.close().await.unwrap();
    }
}

#[tokio::test]
async fn a_composite_key_finds_changes_and_links_its_row() {
    let scratch = database(
        "create table voyages (number integer, line varchar(9), port text, primary key (line, number));
         create table stops (
           id serial, of_line varchar(9), of_number integer,
           foreign key (of_line, of_number) references voyages (line, number)
         );
         insert into voyages values (1, 'b', 'Bergen'), (2, 'a', 'Aden'), (1, 'a', 'Accra')",
    )
    .await;
    let sdl = "
        type Query { voyages(keys: [Key!] @whereKey): [Voyage!]! @all }
        type Mutation {
          save(line: ID!, number: Int!, port: String, stops: Stops): Voyage @upsert
          cancel(key: Key! @whereKey): Voyage @delete
        }
        input Key { line: ID! number: Int! }  input Stops { create: [NewStop!] }  input NewStop { id: ID }
        type Voyage { port: String stops: [Stop!]! @hasMany }
        type Stop { voyage: Voyage @belongsTo }";
    let api = scratch.schema(sdl).test().await;
    api.query(
        r#"mutation {
             a: save(line: "a", number: 2, port: "Apia", stops: { create: [{}] }) { port }
             b: save(line: "b", number: 2, port: "Brest") { port }
             c: cancel(key: { line: "b", number: 1 }) { port }
           }"#,
    )
    .await
    .assert_data(json!({ "a": { "port": "Apia" }, "b": { "port": "Brest" }, "c": { "port": "Bergen" } }));
    api.query(
        r#"{ voyages { port stops { voyage { port } } }
             some: voyages(keys: [{ line: "a", number: 1 }, { line: "b", number: 2 }]) { port } }"#,
    )
    .await
    .assert_data(json!({
        "voyages": [
            { "port": "Accra", "stops": [] },
            { "port": "Apia", "stops": [{ "voyage": { "port": "Apia" } }] },
            { "port": "Brest", "stops": [] },
        ],
        "some": [{ "port": "Accra" }, { "port": "Brest" }],
    }));
}
