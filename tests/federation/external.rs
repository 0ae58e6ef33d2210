//! Types and fields that belong to other subgraphs.

use sealight::{external_fields, testing};
use serde_json::json;

use super::{entities, outcomes};
use crate::support::Scratch;

#[derive(serde::Deserialize)]
struct Parcel {
    weight: u32,
}

#[tokio::test]
async fn a_type_without_a_table_is_answered_from_its_representation() {
    let schema = r#"
        enum Size { SMALL @enum(value: 1) LARGE @enum(value: 2) }
        type Box { size: Size }
        type Parcel @extends @key(fields: "id") {
          id: ID! @external @globalId @rename(attribute: "number")
          weight: Int @external
          box: Box @external
          postage: Int @requires(fields: "weight box { size }")
        }"#;
    let api = testing::without_database()
        .schema(schema)
        .resolver("Parcel.postage", |call| async move { Ok(external_fields::<Parcel>(&call.parents()[0])?.weight * 2) })
        .test()
        .await;
    let id = "UGFyY2VsOjc=";
    let sent = json!([
        { "__typename": "Parcel", "id": id, "weight": 3, "box": { "size": "LARGE" }, "postage": 0, "number": 8 },
        { "__typename": "Parcel", "id": id, "weight": "heavy" },
        { "__typename": "Parcel", "id": id, "box": 1 },
    ]);
    let expected = json!([
        { "id": id, "weight": 3, "box": { "size": "LARGE" }, "postage": 6 },
        r#"Invalid value for "Parcel.weight": expected an Int, a whole number that fits in 32 bits."#,
        r#"Invalid value for "Parcel.box": expected an object."#,
    ]);
    assert_eq!(outcomes(&entities(&api, "... on Parcel { id weight box { size } postage }", sent).await), expected);
}

#[tokio::test]
async fn a_row_gets_the_external_fields_of_its_own_representation_and_keeps_its_columns() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"
        type Query { first: Product @first }
        type Product @key(fields: "sku") {
          sku: ID!
          name: String! @external
          weight: Int @external
          label: String @requires(fields: "weight")
        }"#;
    let label = |call: sealight::Call| async move {
        let Parcel { weight } = external_fields(&call.parents()[0])?;
        Ok(format!("{}, {weight} kg", call.rows()?[0].value("name").unwrap()))
    };
    let api = scratch.schema(schema).resolver("Product.label", label).test().await;
    let oil = |weight: u8| json!({ "__typename": "Product", "sku": "7", "name": "Water", "weight": weight });
    let found = |weight: u8| json!({ "name": "Oil", "weight": weight, "label": format!("Oil, {weight} kg") });
    (entities(&api, "... on Product { name weight label }", json!([oil(1), oil(5)])).await)
        .assert_statements(1)
        .assert_data(json!({ "_entities": [found(1), found(5)] }));

    let unsent = api.query("{ first { weight label } }").await;
    assert_eq!(unsent.assert_error("missing field `weight`").data()["first"], json!({ "weight": null, "label": null }));
}

#[tokio::test]
async fn a_column_refers_to_an_entity_of_another_subgraph() {
    let scratch = Scratch::new().await;
    scratch
        .run("create table reviews (id integer primary key, stars integer not null, sold_item_upc varchar(9))")
        .await;
    scratch.run("insert into reviews values (1, 5, 'A1'), (2, 4, null), (3, 5, 'B2')").await;
    let schema = r#"
        type Query { reviews: [Review!]! @all }
        type Review @key(fields: "stars soldItem { upc }") { id: ID! stars: Int! soldItem: Product }
        type Product @key(fields: "upc", resolvable: false) { upc: String! }"#;
    let api = scratch.schema(schema).test().await;
    api.query("{ reviews { soldItem { __typename upc } } }").await.assert_statements(1).assert_data(
        json!({ "reviews": [
        { "soldItem": { "__typename": "Product", "upc": "A1" } },
        { "soldItem": null },
        { "soldItem": { "__typename": "Product", "upc": "B2" } },
    ] }),
    );
    let sent = json!([{ "__typename": "Review", "stars": 5, "soldItem": { "upc": "B2" } }]);
    let response = entities(&api, "... on Review { id }", sent).await;
    response.assert_statements(1).assert_data(json!({ "_entities": [{ "id": "3" }] }));
}
