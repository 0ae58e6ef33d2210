//! Relation fields take their keys from the entities.

use serde_json::json;

use super::fleet;
use crate::models::assert_reports;

const TYPES: &str = r#"
    type Query { ships: [Ship!]! @all  sailor(nr: ID! @whereKey): Sailor @find }
    type Ship {
      sign: ID!
      captain: Sailor @belongsTo  pilot: Sailor @belongsTo  admiral: Sailor @belongsTo
      crew: [Sailor!]! @belongsToMany
    }
    type Sailor {
      fullName: String!
      superior: Sailor @belongsTo  subordinates: [Sailor!]! @hasMany
      commands: [Ship!]! @hasMany  berths: [Ship!]! @belongsToMany
      pivot: Duty
    }
    type Duty { duty: String }"#;

#[tokio::test]
async fn each_relation_to_one_table_is_found_by_its_name_and_keeps_its_condition() {
    let scratch = fleet::database().await;
    let [ada, bo] = ["Ada", "Bo"].map(|name| json!({ "fullName": name }));
    let api = fleet::schema(&scratch, TYPES).test().await;
    api.query("{ ships { captain { fullName } pilot { fullName } admiral { fullName } } sailor(nr: 2) { commands { sign } } }")
        .await
        .assert_data(json!({
            "ships": [{ "captain": ada, "pilot": bo, "admiral": ada }, { "captain": bo, "pilot": null, "admiral": null }],
            "sailor": { "commands": [{ "sign": "SB" }] },
        }));

    let report =
        fleet::schema(&scratch, &format!("{TYPES} extend type Ship {{ cook: Sailor @belongsTo }}")).faults().await;
    assert_reports(&report, &["several foreign keys lead from `ship` to `sailor`: `led_by`, `steered_by`"]);
}

#[tokio::test]
async fn a_self_reference_leads_both_ways() {
    let scratch = fleet::database().await;
    let api = fleet::schema(&scratch, TYPES).test().await;
    api.query("{ sailor(nr: 3) { superior { fullName subordinates { fullName } } } }").await.assert_data(json!({
        "sailor": { "superior": { "fullName": "Ada", "subordinates": [{ "fullName": "Bo" }, { "fullName": "Cy" }] } }
    }));
}

#[tokio::test]
async fn a_junction_entity_is_a_many_to_many_that_can_be_read_and_written() {
    let scratch = fleet::database().await;
    let writes = "type Mutation { man(sign: ID!, crew: Crew): Ship @update }
        input Crew { sync: [Hand!] create: [Recruit!] }  input Hand { id: ID! duty: String }  input Recruit { fullName: String! }";
    let api = fleet::schema(&scratch, &format!("{TYPES} {writes}")).test().await;
    api.query("{ sailor(nr: 3) { berths { sign } } }")
        .await
        .assert_data(json!({ "sailor": { "berths": [{ "sign": "LA" }] } }));
    api.query(
        r#"mutation { man(sign: "LA", crew: { sync: [{ id: 1 }, { id: 2, duty: "mate" }], create: [{ fullName: "Di" }] }) {
             crew { fullName pivot { duty } }
           } }"#,
    )
    .await
    .assert_data(json!({ "man": { "crew": [
        { "fullName": "Ada", "pivot": { "duty": null } },
        { "fullName": "Bo", "pivot": { "duty": "mate" } },
        { "fullName": "Di", "pivot": { "duty": null } },
    ] } }));
}

#[tokio::test]
async fn entities_relate_to_tables_that_only_the_catalog_describes() {
    let scratch = fleet::database().await;
    scratch
        .run("create table logs (id integer primary key, ship_sign varchar(9)); insert into logs values (1, 'SB')")
        .await;
    let logs = "extend type Ship { logs: [Log!]! @hasMany } type Log { ship: Ship @belongsTo }";
    let api = fleet::schema(&scratch, &format!("{TYPES} {logs}")).test().await;
    api.query("{ ships { logs { ship { sign } } } }")
        .await
        .assert_data(json!({ "ships": [{ "logs": [] }, { "logs": [{ "ship": { "sign": "SB" } }] }] }));
}
