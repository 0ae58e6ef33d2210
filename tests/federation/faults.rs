//! What is wrong with a subgraph is found when it is built.

use crate::support::Scratch;

const LINK: &str = r#"extend schema @link(url: "https://specs.apollo.dev/federation/v2.3""#;

#[tokio::test]
async fn each_mistake_is_one_fault() {
    let scratch = Scratch::with_fixture().await;
    let user = |key: &str| {
        format!(
            r#"type User @key(fields: {key}) {{
                 id: ID! name(x: Int): String country: Country roles: [Role!]! @belongsToMany
                 postCount: Int @count(relation: "posts")
               }}
               type Country {{ id: ID! }} type Role {{ id: ID! }}"#
        )
    };
    let post = |field: &str| format!(r#"type Post @key(fields: "id") {{ id: ID! words: Int @external {field} }}"#);
    let cases = [
        (user(r#""ID""#), "did you mean `id`?"),
        (user(r#""""#), "must be a selection in a string"),
        (user("1"), "must be a selection in a string"),
        (user(r#""id } { id""#), "must be a selection in a string"),
        (user(&format!(r#""{}""#, "a{".repeat(5000))), "must be a selection in a string"),
        (user(r#""a: id""#), "cannot have aliases"),
        (user(r#""... on User { id }""#), "cannot have this fragment"),
        (user(r#""name""#), "which takes arguments"),
        (user(r#""id { x }""#), "select fields of `id`, which has none"),
        (user(r#""country""#), "must select fields of `country`"),
        (user(r#""country { code }""#), "name `code`, which `Country` does not have"),
        (user(r#""roles { id }""#), "cannot be looked up by `roles`, which is a list"),
        (user(r#""postCount""#), "needs an entity resolver"),
        (post(r#"title: String @requires(fields: "id")"#), "`id` is required, so it must be `@external`"),
        (post(r#"title: String @requires(fields: "word")"#), "did you mean `words`?"),
        (post(r#"title: String @requires(fields: "words") @cache"#), "cannot have `@cache`"),
        (post("tone: String @external @cache"), "`@external` cannot have `@cache`"),
        (post(r#"title: String @provides(fields: "id")"#), "`String` has no fields to provide"),
        (
            r#"type Psot @key(fields: "id") { id: ID! title: String }"#.into(),
            "has no table, so nothing provides `title`",
        ),
        (r#"type Ship @key(fields: "di") { id: ID! }"#.into(), "did you mean `id`?"),
        (format!(r#"{LINK}, import: [{{ name: "@key", as: "@id" }}])"#), "renaming `@key` is not supported"),
        (format!(r#"{LINK}, as: "fed")"#), "renaming federation's prefix is not supported"),
        (format!(r#"{LINK}, import: ["key"])"#), "lacks its `@`"),
        (format!("{LINK}, import: [1])"), "`1` is not a name to import"),
        (format!("{})", LINK.replace("v2.3", "v3.0")), "only a version 2"),
        (format!(r#"{LINK}) @composeDirective(name: "@absent")"#), "no directive `@absent` to compose"),
        (format!("{LINK}) directive @a on OBJECT type Role @a {{ id: ID }}"), "nothing implements it"),
    ];
    for (schema, expected) in cases {
        let report = scratch.schema(&schema).faults().await;
        assert!(report.contains(expected) && report.contains("has 1 fault"), "{schema:.200}\n{report}");
        assert!(report.contains("schema.graphql:1:"), "{report}");
    }
}
