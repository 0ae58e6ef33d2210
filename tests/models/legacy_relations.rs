//! Relations over tables that follow no convention.

use serde_json::json;

use super::{assert_reports, database};

#[tokio::test]
async fn directive_arguments_name_the_keys_of_every_kind_of_relation() {
    let scratch = database(
        "create table firm (pk serial, land varchar(2), nr integer);
         create table ship (pk serial, f_land varchar(2), f_nr integer, sign varchar(9));
         create table sailor (pk serial, aboard varchar(9));
         create table port (pk serial, locode varchar(9));
         create table x_calls (vessel varchar(9), place varchar(9));
         create table memo (pk serial, kind varchar(40), ref varchar(9));
         create table x_pins (memo integer, kind varchar(40), ref integer);
         insert into firm values (1, 'no', 7), (2, 'se', 7);
         insert into ship values (1, 'se', 7, 'SA'), (2, 'no', 7, 'LA');
         insert into sailor values (1, 'SA'), (2, 'LA'), (3, 'LA');
         insert into port values (1, 'GOT'), (2, 'BGO');
         insert into x_calls values ('LA', 'GOT'), ('SA', 'BGO');
         insert into memo values (1, 'Ship', 'SA'), (2, 'Ship', 'LA'), (3, 'Port', 'LA');
         insert into x_pins values (3, 'Ship', 2), (1, 'Port', 2)",
    )
    .await;
    let sdl = r#"
        type Query { firm(pk: ID! @eq): Firm @find }
        type Mutation { edit(id: ID!, firm: Connect, ports: Sync): Ship @update }
        input Connect { connect: FirmKey }  input FirmKey { land: ID! nr: Int! }  input Sync { sync: [ID!] }
        type Firm {
          pk: Int
          ships: [Ship!]! @hasMany(foreignKey: ["f_land", "f_nr"], localKey: ["land", "nr"])
          sailors: [Sailor!]! @hasManyThrough(
            through: "Ship", firstKey: ["f_land", "f_nr"], localKey: ["land", "nr"], secondKey: "aboard", secondLocalKey: "sign"
          )
        }
        type Ship {
          pk: Int
          firm: Firm @belongsTo(foreignKey: ["f_land", "f_nr"], ownerKey: ["land", "nr"])
          captain: Sailor @hasOne(foreignKey: "aboard", localKey: "sign")
          ports: [Port!]! @belongsToMany(
            pivot: "x_calls", foreignPivotKey: "vessel", parentKey: "sign", relatedPivotKey: "place", relatedKey: "locode"
          )
          memos: [Memo!]! @morphMany(morphType: "kind", foreignKey: "ref", localKey: "sign")
          pinned: [Memo!]! @morphToMany(pivot: "x_pins", morphType: "kind", foreignPivotKey: "ref", relatedPivotKey: "memo")
        }
        type Memo { pk: Int about: Ship @morphTo(morphType: "kind", foreignKey: "ref", ownerKey: "sign") }
        type Sailor { pk: Int }  type Port { pk: Int }"#;
    let api = super::configured(&scratch, "morph_prefix = ''", sdl).test().await;
    api.query(
        "{ firm(pk: 1) { sailors { pk } ships { firm { pk } captain { pk } ports { pk } memos { about { pk } } pinned { pk } } } }",
    )
    .await
    .assert_data(json!({ "firm": {
        "sailors": [{ "pk": 2 }, { "pk": 3 }],
        "ships": [{
            "firm": { "pk": 1 },
            "captain": { "pk": 2 },
            "ports": [{ "pk": 1 }],
            "memos": [{ "about": { "pk": 2 } }],
            "pinned": [{ "pk": 3 }],
        }],
    } }));
    api.query(r#"mutation {
             edit(id: 2, firm: { connect: { land: "se", nr: 7 } }, ports: { sync: ["BGO"] }) { firm { pk } ports { pk } }
           }"#)
        .await
        .assert_data(json!({ "edit": { "firm": { "pk": 2 }, "ports": [{ "pk": 2 }] } }));
}

const AMBIGUOUS: &str = "
    create table ports (id serial); create table ships (id serial); create table sailors (id serial);
    create table trips (
      id serial, origin integer, goal integer, payer_type text, payer_id integer, cargo_type text, cargo_id integer,
      foreign key (origin) references ports (id), foreign key (goal) references ports (id)
    );
    create table routes (
      one integer, other integer, foreign key (one) references ports (id), foreign key (other) references ports (id)
    );
    create table calls (ship_id integer, port_id integer); create table bans (ship_id integer, port_id integer);
    insert into ports values (1), (2); insert into routes values (1, 2)";

#[tokio::test]
async fn an_ambiguous_relation_fails_the_build_and_lists_the_candidates() {
    let scratch = database(AMBIGUOUS).await;
    scratch.run("alter table sailors add column call_id integer; alter table sailors add column ban_id integer").await;
    let sdl = r#"
        type Query { ports: [Port!]! @all }
        type Port {
          trips: [Trip!]! @hasMany
          ships: [Ship!]! @belongsToMany
          neighbours: [Port!]! @belongsToMany
          bills: [Trip!]! @morphMany
          sailors: [Sailor!]! @hasManyThrough
          odd: [Trip!]! @hasMany(foreignKey: ["origin", "goal"])
        }
        type Trip { ship: Ship @belongsTo }  type Ship { id: ID }  type Sailor { id: ID }"#;
    let report = scratch.schema(sdl).faults().await;
    assert_reports(
        &report,
        &[
            "several foreign keys lead from `trips` to `ports`: `origin`, `goal`",
            "several tables link `ports` and `ships`: `bans`, `calls`",
            "several tables link `ports` and `ports`: `routes`, `trips`",
            "several `_type` and `_id` pairs are in `trips`: `payer`, `cargo`",
            "several models stand between `ports` and `sailors`: `Ban`, `Call`",
            "[origin, goal] of `trips` and [id] of `ports` do not pair up",
            "table `trips` has no column `ship_id` and no foreign key to `ships`",
        ],
    );
}

#[tokio::test]
async fn one_key_of_a_pivot_to_the_same_table_settles_the_other() {
    let scratch = database(AMBIGUOUS).await;
    let sdl = r#"
        type Query { ports: [Port!]! @all }
        type Port {
          id: Int
          onward: [Port!]! @belongsToMany(foreignPivotKey: "one")
          back: [Port!]! @belongsToMany(relatedPivotKey: "one")
        }"#;
    let api = scratch.schema(sdl).test().await;
    api.query("{ ports { onward { id } back { id } } }").await.assert_data(json!({ "ports": [
        { "onward": [{ "id": 2 }], "back": [] },
        { "onward": [], "back": [{ "id": 1 }] },
    ] }));
}
