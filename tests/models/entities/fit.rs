//! An entity and a table that differ.

use sealight::sql::Dialect;
use serde_json::json;

use super::fleet::{sailor, ship};
use crate::models::{assert_reports, database};

const SCHEMA: &str = "type Query { sailors: [Sailor!]! @all } type Sailor { nr: ID! }";

#[tokio::test]
async fn a_missing_table_a_missing_column_and_a_wrong_type_fail_the_build() {
    let scratch = database("create table sailor (nr serial, fullname text, reports_to text)").await;
    let report = scratch.schema(SCHEMA).entity(sailor::Entity).entity(ship::Entity).faults().await;
    assert_reports(
        &report,
        &[
            "the database has no table `ship`",
            "table `sailor` lacks the column `full_name` of its entity",
            "`fullname`",
        ],
    );
    let clash = "column `sailor.reports_to` is `text`, which its entity cannot read";
    assert_eq!(report.contains(clash), scratch.dialect != Dialect::Sqlite, "{report}");
}

#[tokio::test]
async fn a_column_that_the_entity_lacks_is_out_of_reach() {
    let scratch = database("create table sailor (nr serial, full_name text, reports_to integer, wage integer)").await;
    let sdl = format!("{SCHEMA} type Mutation {{ hire(fullName: String): Sailor @create }}");
    let api = scratch.schema(&sdl).entity(sailor::Entity).test().await;
    api.query(r#"mutation { hire(fullName: "Ada") { nr } }"#).await.assert_data(json!({ "hire": { "nr": "1" } }));

    let report =
        scratch.schema(&format!("{SCHEMA} extend type Sailor {{ wage: Int }}")).entity(sailor::Entity).faults().await;
    assert_reports(&report, &["the entity of table `sailor` has no column `wage`"]);
}
