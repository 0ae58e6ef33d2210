//! `_entities` is no way around guards and row rules.

use sealight::{
    Filter,
    directive::{Directive, Fault, SchemaBinder},
};
use serde_json::json;

use super::entities;
use crate::support::Scratch;

#[tokio::test]
async fn guards_on_fields_and_types_hold() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"
        type User @key(fields: "id") { id: ID! name: String email: String @guard }
        type Post @key(fields: "id") @guard { id: ID! title: String! }"#;
    let api = scratch.schema(schema).test().await;
    let sent = json!([{ "__typename": "User", "id": 2 }, { "__typename": "Post", "id": 1 }]);
    let request = || entities(&api, "... on User { name email } ... on Post { title }", sent.clone());

    let refused = request().await;
    assert_eq!(
        refused.assert_error("Unauthenticated.").data()["_entities"],
        json!([{ "name": "Bram", "email": null }, null])
    );
    let shown = json!([{ "name": "Bram", "email": "bram@example.com" }, { "title": "Bending light" }]);
    request().acting_as(1).await.assert_data(json!({ "_entities": shown }));
}

#[tokio::test]
async fn a_guard_on_the_query_root_or_a_written_field_covers_entities_but_not_the_schema() {
    let scratch = Scratch::with_fixture().await;
    for root in [
        "type Query @guard { users: [User!]! @all }",
        "extend type Query { _entities(representations: [_Any!]!): [_Entity]! @guard }",
    ] {
        let api = scratch.schema(root).schema(r#"type User @key(fields: "id") { id: ID! }"#).test().await;
        let request = || entities(&api, "__typename", json!([{ "__typename": "User", "id": 2 }]));
        request().await.assert_error("Unauthenticated.").assert_statements(0);
        request().acting_as(1).await.assert_data(json!({ "_entities": [{ "__typename": "User" }] }));
        api.query("{ _service { sdl } }").await.assert_ok();
    }
}

struct OwnPosts;

impl Directive for OwnPosts {
    fn definition(&self) -> &str {
        "directive @ownPosts on SCHEMA"
    }

    fn bind_schema(&self, schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        let posts = schema.catalog().model("Post")?;
        let owner = posts.column("user_id")?.clone();
        schema.add_row_rule(posts, None, move |context| {
            context.user().map_or_else(Filter::never, |user| Filter::eq(&owner, user.key()))
        });
        Ok(())
    }
}

#[tokio::test]
async fn a_row_that_a_rule_hides_is_missing_also_inside_a_key() {
    let scratch = Scratch::with_fixture().await;
    let schema = r#"
        type Post @key(fields: "id") { id: ID! slug: String }
        type Comment @key(fields: "votes post { slug }") { id: ID! votes: Int! post: Post }"#;
    let api = scratch.schema(schema).directive(OwnPosts).test().await;
    let sent = json!([
        { "__typename": "Post", "id": 1 },
        { "__typename": "Post", "id": 4 },
        { "__typename": "Comment", "votes": 2, "post": { "slug": "bending-light" } },
        { "__typename": "Comment", "votes": 9, "post": { "slug": "spring-tides" } },
    ]);
    let request = || entities(&api, "... on Post { id } ... on Comment { id }", sent.clone());
    request().acting_as(2).await.assert_data(json!({ "_entities": [null, { "id": "4" }, null, { "id": "5" }] }));
    request().await.assert_data(json!({ "_entities": [null, null, null, null] }));
}
