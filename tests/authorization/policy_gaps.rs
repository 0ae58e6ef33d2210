//! A resolver must not reach a row that the check before it has passed over.

use sea_orm::ColumnTrait;
use sealight::{Json, Page};
use serde_json::json;

use super::{
    outcome,
    policies::schema,
    teams::{self, post},
};

#[tokio::test]
async fn no_argument_leads_the_resolver_past_the_check() {
    let scratch = teams::database().await;
    let sdl = r#"
        type Query {
          limited(limit: Int @limit, ids: [ID!] @whereKey): [Post!] @canQuery(ability: "own") @all(scopes: ["popular"])
          unscoped(id: ID! @whereKey, all: Boolean @withoutGlobalScopes(names: ["small"])): Post
            @canFind(ability: "own", find: "id", findOrFail: false) @find
          scoped(id: ID! @whereKey): Post @canFind(ability: "own", find: "id", findOrFail: false, scopes: ["popular"]) @find
          json: [Item!] @canResolved(ability: "own", model: "Post") @paginate(type: CONNECTION, resolver: "json")
        }
        type Mutation {
          restore(title: String! @eq): Post @canQuery(ability: "own") @restore
          purge(title: String! @eq): Post @canQuery(ability: "own") @forceDelete
          restoreById(id: ID! @whereKey): Post @canFind(ability: "own", find: "id") @restore
          update(id: ID!, input: PostInput! @spread): Post @canFind(ability: "own", find: "id") @update
          updateAll(inputs: [PostInput!]!): [Post!] @canFind(ability: "own", find: "inputs.id") @updateMany
          posts: PostMutations! @namespaced
        }
        type PostMutations { update(id: ID!, title: String): Post @canResolved(ability: "own", action: RETURN_VALUE) @update }
        input PostInput { id: ID title: String }
        type Post { id: Int }
        type Item { id: Int }"#;
    let api = schema(&scratch, sdl)
        .global_scope(post::Entity, "small", |_| post::Column::Views.lt(100))
        .page_resolver("json", |_, _| async { Ok(Page::new(vec![Json(json!({ "id": 1 }))], 1)) })
        .test()
        .await;
    for (user, operation, expected) in [
        (1, "{ limited(limit: 1, ids: [1, 3]) { id } }", "FORBIDDEN"),
        (3, "{ unscoped(id: 2, all: true) { id } }", "FORBIDDEN"),
        (3, "{ scoped(id: 1) { id } }", "FORBIDDEN"),
        (3, "{ json(first: 1) { edges { node { id } } } }", "INTERNAL_SERVER_ERROR"),
        (3, r#"mutation { restore(title: "e") { id } }"#, "FORBIDDEN"),
        (3, r#"mutation { purge(title: "e") { id } }"#, "FORBIDDEN"),
        (3, "mutation { restoreById(id: 5) { id } }", "FORBIDDEN"),
        (3, r#"mutation { update(id: 3, input: { id: 1, title: "x" }) { id } }"#, "FORBIDDEN"),
        (3, r#"mutation { updateAll(inputs: [{ id: 3 }, { id: 1, title: "x" }]) { id } }"#, "FORBIDDEN"),
        (3, r#"mutation { posts { update(id: 1, title: "x") { id } } }"#, "FORBIDDEN"),
        (3, r#"mutation { updateAll(inputs: [{ id: 3, title: "x" }]) { id } }"#, "OK"),
        (1, r#"mutation { restore(title: "e") { id } }"#, "OK"),
    ] {
        let response = api.query(operation).acting_as(user).await;
        assert_eq!(outcome(&response), expected, "{operation}: {}", response.json());
    }
}

#[tokio::test]
async fn a_cache_does_not_hand_one_users_value_to_another() {
    let scratch = teams::database().await;
    let sdl = r#"type Query { count: Int @canModel(ability: "list") @cache @count(model: "Post") }"#;
    let api = schema(&scratch, sdl).test().await;
    api.query("{ count }").acting_as(1).await.assert_data(json!({ "count": 4 }));
    api.query("{ count }").acting_as(3).await.assert_error_code("FORBIDDEN");
}
