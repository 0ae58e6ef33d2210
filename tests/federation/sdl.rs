//! `_service { sdl }`.

use sealight::{Builder, Settings, directive::Directive, testing};
use serde_json::json;

use crate::support::Scratch;

async fn sdl(builder: Builder) -> String {
    let api = builder.settings(Settings::from_toml("introspection = false").unwrap()).test().await;
    let sdl = api.api().subgraph_sdl().unwrap();
    api.query("{ _service { sdl } }").await.assert_data(json!({ "_service": { "sdl": sdl } }));
    sdl
}

#[tokio::test]
async fn the_subgraph_has_federations_directives_and_none_of_the_servers() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"
        extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", { name: "@tag" }])
        type Query { user(id: ID! @eq @tag(name: "a")): User @find @guard }
        "A person."
        type User @key(fields: "id") @key(fields: "email", resolvable: false) @shareable {
          id: ID!
          email: String! @federation__inaccessible
        }
        extend type User @guard { nick: String @rename(attribute: "name") @override(from: "old") @deprecated }
        type Secret @key(fields: "id") @hide(env: ["production"]) { id: ID! }"#;
    let expected = r#"extend schema
  @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key", { name: "@tag" }, "@inaccessible", "@override", "@shareable"])

type Query {
  user(id: ID! @tag(name: "a")): User
}

"A person."
type User @key(fields: "id") @key(fields: "email", resolvable: false) {
  id: ID! @shareable
  email: String! @inaccessible @shareable
  nick: String @override(from: "old") @deprecated
}
"#;
    assert_eq!(sdl(scratch.schema(schema)).await, expected);
}

#[tokio::test]
async fn a_key_alone_makes_a_subgraph_that_needs_no_query_root() {
    let schema = "type Ship @extends @key(fields: \"id\") {\n  id: ID! @external\n}\n";
    assert_eq!(sdl(testing::without_database().schema(schema)).await, schema);
}

#[tokio::test]
async fn the_root_fields_exist_only_where_they_have_something_to_give() {
    let link = r#"extend schema @link(url: "https://specs.apollo.dev/federation/v2.0")"#;
    for (more, fields) in [
        ("", json!(["a"])),
        (link, json!(["a", "_service"])),
        (r#"type A @key(fields: "id", resolvable: false) { id: ID }"#, json!(["a", "_service"])),
        (r#"type A @key(fields: "id") { id: ID }"#, json!(["a", "_service", "_entities"])),
    ] {
        let builder = testing::without_database().schema("schema { query: Root } type Root { a: Int }").schema(more);
        let api = builder.resolver("Root.a", |_| async { Ok(1) }).test().await;
        let fields: Vec<_> = fields.as_array().unwrap().iter().map(|name| json!({ "name": name })).collect();
        let response = api.query(r#"{ __type(name: "Root") { fields { name } } }"#).await;
        response.assert_data(json!({ "__type": { "fields": fields } }));
        assert_eq!(api.api().subgraph_sdl().is_some(), !more.is_empty());
    }
}

struct Audit;

impl Directive for Audit {
    fn definition(&self) -> &str {
        "directive @audit(level: Level) on FIELD_DEFINITION enum Level { LOW }"
    }
}

#[tokio::test]
async fn composed_directives_come_with_their_definitions() {
    let schema = r#"
        extend schema @composeDirective(name: "@owner") @composeDirective(name: "@audit")
        directive @owner(team: String!) repeatable on OBJECT
        directive @unused on OBJECT
        type Ship @key(fields: "id") @owner(team: "fleet") { id: ID! @audit(level: LOW) }"#;
    let expected = r#"extend schema
  @composeDirective(name: "@owner")
  @composeDirective(name: "@audit")

directive @owner(team: String!) repeatable on OBJECT

directive @audit(level: Level) on FIELD_DEFINITION

type Ship @key(fields: "id") @owner(team: "fleet") {
  id: ID! @audit(level: LOW)
}

enum Level {
  LOW
}
"#;
    assert_eq!(sdl(testing::without_database().schema(schema).directive(Audit)).await, expected);
}
