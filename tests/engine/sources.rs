//! Where a schema comes from.

use sealight::{
    include_dir::{self, Dir, include_dir},
    testing::{Mock, without_database},
};
use serde_json::json;

static FOLDER: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/../../tests/engine/embedded");

#[tokio::test]
async fn an_embedded_folder_and_a_string_make_one_schema() {
    let builder = without_database().schema_dir(&FOLDER, "schema.graphql");
    let api = builder.schema("extend type Query { third: Int @mock }").mock(Mock::value(7)).test().await;
    assert_eq!(api.api().sdl().trim(), "type Query {\n  first: Int\n  second: Int\n  third: Int\n}");
    api.query("{ first third }").await.assert_data(json!({ "first": 7, "third": 7 }));
}

#[tokio::test]
async fn a_fault_names_its_embedded_file() {
    let report = without_database().schema_dir(&FOLDER, "faulty.graphql").mock(Mock::never()).faults().await;
    assert!(report.contains("--> faulty.graphql:4:10") && report.contains("did you mean `Float`?"), "{report}");
}

#[tokio::test]
async fn files_read_the_same_however_they_were_saved() {
    let folder = tempfile::Builder::new().prefix("my [old] schema ").tempdir().unwrap();
    let utf16 = "\u{feff}extend type Query {\r  \"Café\"\r  b: Int @mock\r}".encode_utf16().flat_map(u16::to_le_bytes);
    let root = "\u{feff}#import \"more parts/*.graphql\"\r\ntype Query {\r\n  a: Int @mock\r\n}\r\n";
    std::fs::create_dir(folder.path().join("more parts")).unwrap();
    std::fs::write(folder.path().join("more parts/b.graphql"), Vec::from_iter(utf16)).unwrap();
    std::fs::write(folder.path().join("schema.graphql"), root).unwrap();

    let api = without_database().schema_file(folder.path().join("schema.graphql")).mock(Mock::value(1)).test().await;
    api.query(r#"{ a b __type(name: "Query") { fields { description } } }"#).await.assert_data(
        json!({ "a": 1, "b": 1, "__type": { "fields": [{ "description": null }, { "description": "Café" }] } }),
    );
}

#[tokio::test]
async fn every_kind_of_definition_can_be_extended() {
    let sdl = r#"
        schema { query: Root }
        extend schema { mutation: Writes }
        type Root { pet(filter: Filter): Pet @mock }
        type Writes { since: Date @mock }
        interface Named { name: String }
        extend interface Named { size: Size }
        type Cat implements Named { name: String size: Size }
        type Dog { name: String }
        extend type Dog implements Named { size: Size }
        union Pet = Cat
        extend union Pet = Dog
        enum Size { SMALL }
        extend enum Size { LARGE }
        input Filter { name: String }
        extend input Filter { size: Size }
        scalar Date
        extend scalar Date @specifiedBy(url: "https://example.com/date")"#;
    let dog = Mock::value(json!({ "__typename": "Dog", "size": "LARGE" }));
    let api = without_database().schema(sdl).mock(dog).test().await;
    api.query("{ pet(filter: { size: LARGE }) { ... on Named { size } } __schema { mutationType { name } } }")
        .await
        .assert_data(json!({ "pet": { "size": "LARGE" }, "__schema": { "mutationType": { "name": "Writes" } } }));
    assert!(api.api().sdl().contains(r#"scalar Date @specifiedBy(url: "https://example.com/date")"#));
}

#[tokio::test]
async fn no_schema_at_all_is_a_fault() {
    for builder in [without_database(), without_database().schema(""), without_database().schema("type Query")] {
        let report = builder.faults().await;
        assert!(report.contains("`Query`") && report.ends_with("1 fault"), "{report}");
    }
}
