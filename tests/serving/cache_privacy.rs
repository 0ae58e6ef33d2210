//! A cached value never reaches someone for whom it would have been another.

use sea_orm::ColumnTrait;
use sealight::{Context, SignedIn, testing};
use serde_json::json;

use super::{counter, post};
use crate::support::Scratch;

#[derive(Clone)]
struct Tenant(i64);

#[tokio::test]
async fn whatever_reads_the_user_is_kept_for_that_user_alone() {
    let scratch = Scratch::with_fixture().await;
    let schema = |cache: &str| {
        let sdl = format!(
            r#"type Query {{
              me: User @auth {cache}  who: Int {cache}  ada: User @first
              mine: [Post!]! @all @whereAuth(relation: "user") {cache}
              scoped: [Post!]! @all(scopes: ["own"]) {cache}
              injected(user_id: Int): Int @inject(context: "user.id", name: "user_id") {cache}
            }}
            type User {{ name: String posts: [Post!]! own: Int @with(relation: "posts", scopes: ["own"]) {cache} }}
            type Post {{ id: Int user: User }}"#
        );
        (scratch.schema(&sdl).entity(post::Entity).scope(post::Entity, "own", post::is_own))
            .resolver("Query.who", |call| async move { Ok(call.user_id::<i64>()) })
            .resolver("Query.injected", |call| async move { call.arg::<Option<i64>>("user_id") })
            .resolver("User.own", |call| async move { Ok(call.related_rows("posts").await?.len()) })
    };
    let (api, uncached) = (schema("@cache").test().await, schema("").test().await);
    let query = "{ me { name } who ada { own } mine { id } scoped { id } injected }";
    assert_eq!(api.query(query).await.data(), uncached.query(query).await.data());
    for (user, is_known) in [(1, false), (2, false), (1, true), (2, true)] {
        let response = api.query(query).acting_as(user).await;
        response.assert_data(uncached.query(query).acting_as(user).await.data().clone());
        response.assert_statements(if is_known { 2 } else { 6 });
    }
    assert_eq!(api.query(query).await.data(), uncached.query(query).await.data());
}

#[tokio::test]
async fn private_values_claims_and_extensions_are_not_shared_but_the_rest_is() {
    let sdl = "type Query { all: Int @cache  own: Int @cache(private: true)  claim: Int @cache  tenant: Int @cache }";
    let api =
        (testing::without_database().schema(sdl).resolver("Query.all", counter()).resolver("Query.own", counter()))
            .resolver("Query.claim", |call| async move { Ok(call.user().and_then(|user| user.attribute("team"))) })
            .resolver("Query.tenant", |call| async move { Ok(call.get::<Tenant>().map(|it| it.0)) })
            .test()
            .await;
    let query = "{ all own claim tenant }";
    api.query(query).await.assert_data(json!({ "all": 1, "own": 1, "claim": null, "tenant": null }));
    for (user, team, tenant, own) in [(1, 7, 1, 2), (2, 7, 2, 3), (1, 8, 3, 4), (1, 7, 4, 2)] {
        let user = SignedIn::with_key(user).claims(json!({ "team": team }));
        let response = api.query(query).with(user).with(Tenant(tenant)).await;
        response.assert_data(json!({ "all": 1, "own": own, "claim": team, "tenant": tenant }));
    }
}

#[tokio::test]
async fn a_value_is_shared_only_under_the_same_row_rules() {
    let scratch = Scratch::with_fixture().await;
    let of_tenant = |context: &Context| post::Column::UserId.eq(context.get::<Tenant>().map_or(0, |it| it.0));
    let sdl = "type Query { posts: [Post!]! @all @cache } type Post { id: Int }";
    let api = scratch.schema(sdl).entity(post::Entity).row_rule(post::Entity, of_tenant).test().await;
    let (third, fifth) = (json!([{ "id": 6 }, { "id": 7 }]), json!([{ "id": 10 }]));
    for (tenant, user, posts, statements) in [(3, 1, &third, 2), (5, 1, &fifth, 2), (3, 2, &third, 1)] {
        let response = api.query("{ posts { id } }").with(Tenant(tenant)).acting_as(user).await;
        response.assert_data(json!({ "posts": posts })).assert_statements(statements);
    }
}

#[tokio::test]
async fn guards_and_policies_judge_a_cached_value_wherever_they_are_written() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { post(id: ID @eq): Post @cache @find @guard @canResolved(ability: "view") }
        type Post { id: Int }"#;
    let builder = scratch.schema(sdl).entity(post::Entity);
    let api = builder.policy(post::Entity, "view", |call, post| call.user_id() == post.user_id).test().await;
    let query = "{ post(id: 1) { id } }";
    api.query(query).acting_as(1).await.assert_data(json!({ "post": { "id": 1 } }));
    api.query(query).acting_as(2).await.assert_error_code("FORBIDDEN").assert_statements(1);
    api.query(query).await.assert_error_code("UNAUTHENTICATED");
}
