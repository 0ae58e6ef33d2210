//! Entities that the application finds itself.

use std::sync::{Arc, Mutex};

use sealight::{Data, Error, Json, Result, Row, sql::Query, testing};
use serde_json::{Value as Sent, json};

use super::{entities, outcomes};
use crate::support::Scratch;

const SCHEMA: &str = r#"
    type Ship @key(fields: "id") @key(fields: "sign") { id: ID! sign: String name: String tons: Int @external }
    type Port @key(fields: "id") { id: ID! }"#;

#[derive(serde::Deserialize)]
struct Id {
    id: u8,
}

#[tokio::test]
async fn one_call_gets_the_keys_and_external_fields_and_nothing_else() {
    let calls = Arc::new(Mutex::new(Vec::new()));
    let seen = calls.clone();
    let find = move |_, keys: Vec<Sent>| {
        seen.lock().unwrap().push(keys.clone());
        async move { Ok(keys.iter().map(|key| key.get("id").map(|id| Json(json!({ "name": id })))).collect()) }
    };
    let api = testing::without_database().schema(SCHEMA).entity_resolver("Ship", find).test().await;
    let sent = json!([
        { "__typename": "Ship", "id": 1, "tons": 90, "name": "Forged" },
        { "__typename": "Ship", "name": "Forged" },
        { "__typename": "Ship", "sign": "LMEL" },
    ]);
    let expected = json!([{ "name": "1", "tons": 90 }, r#"The representation has no complete key of "Ship"."#, null]);
    assert_eq!(outcomes(&entities(&api, "... on Ship { name tons }", sent).await), expected);
    assert_eq!(*calls.lock().unwrap(), [[json!({ "id": "1", "tons": 90 }), json!({ "sign": "LMEL" })]]);
}

#[tokio::test]
async fn a_failure_stays_with_the_entities_that_it_concerns() {
    let find = |_, keys: Vec<Id>| async move {
        match keys[0].id {
            0 => Err(Error::new("The register is closed.")),
            1 => Ok(Vec::new()),
            id => Ok(vec![Some(Json(json!({ "id": id })))]),
        }
    };
    let api = testing::without_database().schema(SCHEMA).entity_resolver("Ship", find).test().await;
    let ask = async |id: u8| {
        let sent = json!([
            { "__typename": "Ship", "id": "x" }, { "__typename": "Ship", "id": id }, { "__typename": "Port", "id": 9 },
        ]);
        outcomes(&entities(&api, "... on Ship { id } ... on Port { id }", sent).await)
    };
    let misfit = "Invalid value: expected a number.";
    assert_eq!(ask(2).await, json!([misfit, { "id": "2" }, { "id": "9" }]));
    assert_eq!(ask(0).await, json!([misfit, "The register is closed.", { "id": "9" }]));
    assert_eq!(ask(1).await, json!([misfit, "Internal server error.", { "id": "9" }]));
}

async fn users(call: &sealight::Call, keys: Vec<Id>) -> Result<Vec<Option<Row>>> {
    let all = call.db().rows(&Query::new(call.catalog().model("User")?)).await?;
    Ok(keys.iter().map(|key| all.get(usize::from(key.id) - 1).cloned()).collect())
}

#[tokio::test]
async fn rows_keep_their_relations_and_an_interface_names_their_types() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"
        interface Person @key(fields: "id") { id: ID! }
        type User implements Person @key(fields: "id") { id: ID! country: Country }
        type Admin implements Person @model(class: "User") @key(fields: "id") { id: ID! }
        type Country { code: String! }"#;
    let typed = |row: Row| {
        let is_admin = row.value("is_admin").and_then(|it| it.as_bool()) == Some(true);
        Data::typed(if is_admin { "Admin" } else { "User" }, row.into())
    };
    let api = (scratch.schema(schema))
        .entity_resolver("User", |call, keys| async move { users(&call, keys).await })
        .entity_resolver("Person", move |call, keys| async move {
            Ok(users(&call, keys).await?.into_iter().map(|row| row.map(typed)).collect())
        })
        .test()
        .await;
    let sent = json!([
        { "__typename": "User", "id": 3 }, { "__typename": "Person", "id": 1 }, { "__typename": "Person", "id": 2 },
    ]);
    entities(&api, "__typename ... on User { country { code } }", sent).await.assert_data(json!({ "_entities": [
        { "__typename": "User", "country": { "code": "CL" } },
        { "__typename": "Admin" },
        { "__typename": "User", "country": { "code": "NO" } },
    ] }));

    let as_json = |_, _: Vec<Id>| async { Ok(vec![Some(Json(0))]) };
    let report = scratch.schema(schema).entity_resolver("Admin", as_json).faults().await;
    assert!(report.contains("resolver of `Admin` gives JSON, but the type shows rows of `User`"), "{report}");
}
