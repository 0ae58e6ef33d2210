//! `@can` and its five forms.

use sea_orm::{ColumnTrait, EntityTrait};
use sealight::{Builder, Error};
use serde_json::json;

use super::{
    assert_mentions, outcome,
    teams::{self, post, user},
};
use crate::support::Scratch;

/// User 1 owns the posts 1 and 2, and the deleted 5 and 6. User 3 owns post 3.
pub(super) fn schema(scratch: &Scratch, sdl: &str) -> Builder {
    teams::schema(scratch, sdl)
        .policy(post::Entity, "own", |call, post| call.user().is_some() && call.user_id() == post.user_id)
        .model_policy(post::Entity, "list", |call| call.user_id() == Some(1))
        .scope(post::Entity, "popular", |_| post::Column::Views.gte(20))
}

#[tokio::test]
async fn each_form_asks_about_its_own_rows() {
    let scratch = teams::database().await;
    let sdl = r#"
        type Query {
          model: [Post!] @canModel(ability: "list") @all
          count: Int @canModel(ability: "list", model: "App\\Models\\Post") @count(model: "Post")
          find(id: ID @whereKey): Post @canFind(ability: "own", find: "id") @find
          findAll(ids: [ID!]! @whereKey): [Post!] @canFind(ability: "own", find: "ids") @all
          lenient(id: ID! @whereKey): Post @canFind(ability: "own", find: "id", findOrFail: false) @find
          scoped(id: ID! @whereKey): Post @canFind(ability: "own", find: "id", scopes: ["popular"]) @find
          deleted(id: ID! @whereKey): Post @canFind(ability: "own", find: "id") @find @softDeletes
          bound(id: String! @bind(class: "Post", column: "title") @whereKey): Post @canFind(ability: "own", find: "id") @find
          query(title: String @eq): [Post!] @canQuery(ability: "own") @all
          scopedQuery(ids: [ID!] @whereKey): [Post!] @canQuery(ability: "own", scopes: ["popular"]) @all(scopes: ["popular"])
          resolved(id: ID! @whereKey): Post @canResolved(ability: "own") @find
          pages: [Post!] @canResolved(ability: "own") @paginate
          relay: [Post!] @canResolved(ability: "own") @paginate(type: CONNECTION)
          keyset: [Post!] @paginate(type: KEYSET) @canResolved(ability: "own")
          canModel: [Post!] @can(ability: "list") @all
          canFind(key: ID! @whereKey): Post @can(ability: "own", find: "key") @find
          canId(id: ID @eq): Post @can(ability: "own") @find
          canQuery(title: String @eq): [Post!] @can(ability: "own", query: true) @all
          canResolved(id: ID! @whereKey): Post @can(ability: "own", resolved: true) @find
          twice(id: ID! @whereKey): Post @canFind(ability: "own", find: "id") @canModel(ability: "list") @find
        }
        type Post { id: Int }"#;
    let api = schema(&scratch, sdl).test().await;
    for (user, field, expected) in [
        (1, "model { id }", "OK"),
        (3, "model { id }", "FORBIDDEN"),
        (1, "count", "OK"),
        (3, "count", "FORBIDDEN"),
        (1, "find(id: 1) { id }", "OK"),
        (1, "find(id: 3) { id }", "FORBIDDEN"),
        (1, "find(id: 99) { id }", "NOT_FOUND"),
        (1, r#"find(id: "3x") { id }"#, "NOT_FOUND"),
        (1, "find(id: null) { id }", "BAD_USER_INPUT"),
        (1, "find { id }", "BAD_USER_INPUT"),
        (1, "findAll(ids: [1, 2]) { id }", "OK"),
        (1, "findAll(ids: [1, 3]) { id }", "FORBIDDEN"),
        (1, "lenient(id: 99) { id }", "OK"),
        (1, "lenient(id: 3) { id }", "FORBIDDEN"),
        (1, "scoped(id: 1) { id }", "NOT_FOUND"),
        (1, "scoped(id: 2) { id }", "OK"),
        (1, "deleted(id: 5, trashed: WITH) { id }", "OK"),
        (3, "deleted(id: 5, trashed: WITH) { id }", "FORBIDDEN"),
        (1, r#"bound(id: "a") { id }"#, "OK"),
        (1, r#"bound(id: "c") { id }"#, "FORBIDDEN"),
        (1, r#"query(title: "a") { id }"#, "OK"),
        (1, "query { id }", "FORBIDDEN"),
        (3, "scopedQuery(ids: [1, 3]) { id }", "OK"),
        (3, "scopedQuery(ids: [2, 3]) { id }", "FORBIDDEN"),
        (1, "resolved(id: 1) { id }", "OK"),
        (1, "resolved(id: 99) { id }", "OK"),
        (1, "resolved(id: 3) { id }", "FORBIDDEN"),
        (1, "pages(first: 2) { data { id } }", "OK"),
        (1, "pages(first: 3) { data { id } }", "FORBIDDEN"),
        (1, "relay(first: 2) { edges { node { id } } }", "OK"),
        (1, "relay(first: 3) { edges { cursor } }", "FORBIDDEN"),
        (1, "keyset(first: 2) { edges { node { id } } }", "OK"),
        (1, "keyset(first: 3) { edges { node { id } } }", "FORBIDDEN"),
        (1, "canModel { id }", "OK"),
        (3, "canModel { id }", "FORBIDDEN"),
        (3, "canFind(key: 3) { id }", "OK"),
        (3, "canFind(key: 1) { id }", "FORBIDDEN"),
        (3, "canId(id: 3) { id }", "OK"),
        (3, "canId(id: 1) { id }", "FORBIDDEN"),
        (3, r#"canQuery(title: "c") { id }"#, "OK"),
        (3, "canQuery { id }", "FORBIDDEN"),
        (3, "canResolved(id: 3) { id }", "OK"),
        (3, "canResolved(id: 1) { id }", "FORBIDDEN"),
        (1, "twice(id: 1) { id }", "OK"),
        (3, "twice(id: 3) { id }", "FORBIDDEN"),
    ] {
        let response = api.query(format!("{{ {field} }}")).acting_as(user).await;
        assert_eq!(outcome(&response), expected, "user {user}, {field}: {}", response.json());
        assert!(expected == "OK" || response.data().as_object().into_iter().flatten().all(|(_, it)| it.is_null()));
    }
}

#[tokio::test]
async fn a_refusal_for_one_parent_leaves_the_others_their_values() {
    let scratch = teams::database().await;
    let sdl = r#"
        type Query { posts(ids: [ID!] @whereKey): [Post!]! @all users: [User!]! @all }
        type User { posts: [Post!] @hasMany @canResolved(ability: "own") }
        type Post {
          title: String @canRoot(ability: "own")
          views: Int! @can(ability: "own", root: true, action: RETURN_VALUE, returnValue: -1)
          user: User @canRoot(ability: "own", action: RETURN_VALUE) @belongsTo
        }"#;
    let api = schema(&scratch, sdl).test().await;
    let response = api.query("{ posts(ids: [1, 3, 4]) { title views user { __typename } } }").acting_as(3).await;
    let refused = json!({ "title": null, "views": -1, "user": null });
    let own = json!({ "title": "c", "views": 20, "user": { "__typename": "User" } });
    assert_eq!(*response.data(), json!({ "posts": [refused, own, refused] }));
    let paths: Vec<_> = response.errors().iter().map(|error| error["path"].clone()).collect();
    assert_eq!(paths, [json!(["posts", 0, "title"]), json!(["posts", 2, "title"])]);

    let response = api.query("{ users { posts { title } } }").acting_as(3).await;
    assert_eq!(
        *response.data(),
        json!({ "users": [{ "posts": null }, { "posts": null }, { "posts": [{ "title": "c" }] }] })
    );
}

#[tokio::test]
async fn an_async_policy_has_the_database_and_both_kinds_of_arguments() {
    let scratch = teams::database().await;
    let sdl = r#"
        type Query {
          post(id: ID! @whereKey, team: Int): Post @canFind(ability: "byTeam", find: "id", injectArgs: true) @find
          open: [Post!] @canModel(ability: "from", args: ["GRAPHQL"]) @all
          shut: [Post!] @canModel(ability: "from", args: ["ELSEWHERE"]) @all
        }
        type Post { id: Int }"#;
    let api = teams::schema(&scratch, sdl)
        .async_policy(post::Entity, "byTeam", |call, post| async move {
            let author = user::Entity::find_by_id(post.user_id.unwrap()).one(call.db()).await?;
            Ok(author.map(|it| it.team) == call.arg("team")?)
        })
        .async_model_policy(post::Entity, "from", |call| async move {
            Ok(call.directive_args::<Vec<String>>()? == ["GRAPHQL"])
        })
        .test()
        .await;
    api.query("{ post(id: 4, team: 2) { id } open { id } }").await.assert_ok();
    api.query("{ post(id: 4, team: 1) { id } }").await.assert_error_code("FORBIDDEN");
    api.query("{ shut { id } }").await.assert_error_code("FORBIDDEN");
}

#[tokio::test]
async fn the_action_says_what_a_refused_client_learns() {
    let scratch = teams::database().await;
    let sdl = r#"
        type Query { count: Int @count(model: "Post") }
        type Mutation {
          pass(id: ID! @whereKey): Post @canFind(ability: "paid", find: "id") @delete
          plain(id: ID! @whereKey): Post @canFind(ability: "paid", find: "id", action: EXCEPTION_NOT_AUTHORIZED) @delete
          quiet(id: ID! @whereKey): Post @canFind(ability: "paid", find: "id", action: RETURN_VALUE) @delete
          broken(id: ID! @whereKey): Post @canFind(ability: "panics", find: "id") @delete
        }
        type Post { id: Int }"#;
    let api = teams::schema(&scratch, sdl)
        .policy(post::Entity, "paid", |_, _| Err::<(), _>(Error::new("Pay first.").with_code("UNPAID")))
        .policy(post::Entity, "panics", |_, _| -> bool { panic!("a faulty policy") })
        .test()
        .await;
    for (field, expected) in [
        ("pass(id: 1)", "UNPAID"),
        ("pass(id: 99)", "NOT_FOUND"),
        ("plain(id: 1)", "FORBIDDEN"),
        ("plain(id: 99)", "FORBIDDEN"),
        ("quiet(id: 1)", "OK"),
        ("broken(id: 1)", "INTERNAL_SERVER_ERROR"),
    ] {
        assert_eq!(outcome(&api.query(format!("mutation {{ {field} {{ id }} }}")).await), expected, "{field}");
    }
    api.query("{ count }").await.assert_data(json!({ "count": 4 }));
}

#[tokio::test]
async fn a_check_that_cannot_work_fails_the_build() {
    let scratch = teams::database().await;
    let sdl = r#"
        type Query {
          a: [Post!] @canModel(ability: "lisst") @all
          b: [User!] @canModel(ability: "list") @all
          c: [Post!] @canModel(ability: "own") @all
          d(id: ID): [Post!] @canFind(ability: "own", find: "idd") @all
          e(id: ID): [Post!] @can(ability: "own", find: "id", query: true) @all
        }
        type Mutation { f(id: ID!): Post @canResolved(ability: "own") @update }
        type Post { id: Int }
        type User { id: Int }"#;
    assert_mentions(
        &schema(&scratch, sdl).faults().await,
        [
            "no policy `lisst` is registered for the model `Post`",
            "no policy `list` is registered for the model `User`",
            "the policy `own` needs a row",
            "the resolver gets no argument `idd`",
            "give only one of",
            "a mutation would have run before its result is checked",
        ],
    );
}
