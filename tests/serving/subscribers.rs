//! Each event is judged as its subscriber's own request.

use std::time::{Duration, SystemTime};

use sealight::{Call, Request, Result, SignedIn, Subscription, testing};
use serde_json::json;

use super::{Subscriber, post};
use crate::support::Scratch;

fn as_user(key: i64, query: &str) -> Request {
    Request::new(query).with(SignedIn::with_key(key))
}

#[tokio::test]
async fn row_rules_and_the_user_decide_which_rows_arrive_also_in_lists() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type Query { ok: Post @first } type Post { id: Int }
        type Subscription { one: Post  nested: [[Post]] }";
    let api = scratch.schema(sdl).entity(post::Entity).row_rule(post::Entity, post::is_own).test().await;
    let mut ada = Subscriber::new(&api, as_user(1, "subscription { one { id } }")).await;
    let mut bram = Subscriber::new(&api, as_user(2, "subscription { one { id } }")).await;
    let mut nested = Subscriber::new(&api, as_user(2, "subscription { nested { id } }")).await;
    let posts = vec![post::by(1, 21), post::by(2, 22), post::by(1, 23)];
    api.api().broadcast("one", posts.clone()).await.unwrap();
    api.api().broadcast("nested", vec![posts]).await.unwrap();

    assert_eq!(ada.values(2).await, json!([{ "id": 21 }, { "id": 23 }]));
    assert_eq!(bram.values(1).await, json!([{ "id": 22 }]));
    assert_eq!(nested.values(1).await, json!([[[{ "id": 22 }]]]));
}

#[tokio::test]
async fn guards_and_policies_hold_for_each_event() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { ok: Post @first } type Post { id: Int title: String @guard }
        type Subscription { open: Post  judged: Post @guard @canResolved(ability: "view") }"#;
    let api = (scratch.schema(sdl).entity(post::Entity))
        .policy(post::Entity, "view", |call, post| call.user_id() == post.user_id)
        .test()
        .await;
    let mut refused = Subscriber::new(&api, "subscription { judged { id } }").await;
    assert_eq!((refused.error_code().await, refused.next().await), (json!("UNAUTHENTICATED"), json!(null)));

    let mut guest = Subscriber::new(&api, "subscription { open { id title } }").await;
    api.api().broadcast("open", post::by(1, 21)).await.unwrap();
    assert_eq!(guest.next().await["data"], json!({ "open": { "id": 21, "title": null } }));

    let mut dara = Subscriber::new(&api, as_user(4, "subscription { judged { id } }")).await;
    api.api().broadcast("judged", vec![post::by(1, 21), post::by(4, 22)]).await.unwrap();
    assert_eq!(dara.error_code().await, "FORBIDDEN");
    assert_eq!(dara.values(1).await, json!([{ "id": 22 }]));

    scratch.run("delete from users where id = 4").await;
    api.api().broadcast("judged", vec![post::by(4, 23), post::by(4, 24)]).await.unwrap();
    assert_eq!((dara.error_code().await, dara.next().await), (json!("UNAUTHENTICATED"), json!(null)));
}

struct Members;

impl Subscription for Members {
    async fn authorize(&self, call: &Call) -> Result<bool> {
        Ok(call.user().is_some())
    }
}

#[tokio::test]
async fn a_sign_in_that_runs_out_ends_what_a_guest_may_not_have() {
    let sdl = "type Query { ok: Int } type Subscription { open: Int  guarded: Int @guard  members: Int }";
    let builder = testing::without_database().schema(sdl).resolver("Query.ok", super::counter());
    let api = builder.subscription("Subscription.members", Members).test().await;
    let span = Duration::from_secs(3);
    let user = SignedIn::with_key(1).until(SystemTime::now() + span);
    let mut subscribers = Vec::new();
    for (field, code) in [("open", json!(null)), ("guarded", json!("UNAUTHENTICATED")), ("members", json!("FORBIDDEN"))]
    {
        let request = Request::new(format!("subscription {{ {field} }}")).with(user.clone());
        let mut subscriber = Subscriber::new(&api, request).await;
        api.api().broadcast(field, vec![1, 2, 3]).await.unwrap();
        assert_eq!(subscriber.values(1).await, json!([1]));
        subscribers.push((subscriber, code));
    }
    tokio::time::sleep(span).await;
    for (mut subscriber, code) in subscribers {
        assert_eq!(subscriber.error_code().await, code);
        assert_eq!(
            subscriber.next().await,
            if code.is_null() { json!({ "data": { "open": 3 } }) } else { json!(null) }
        );
    }
}

#[tokio::test]
async fn a_policy_that_needs_no_event_refuses_the_subscription_itself() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { ok: Post @first } type Post { id: Int }
        type Subscription { listed: Post @canModel(ability: "list") }"#;
    let builder = scratch.schema(sdl).entity(post::Entity);
    let api = builder.model_policy(post::Entity, "list", |call| call.user().is_some()).test().await;
    let mut guest = Subscriber::new(&api, "subscription { listed { id } }").await;
    assert_eq!((guest.error_code().await, guest.next().await), (json!("FORBIDDEN"), json!(null)));

    let mut dara = Subscriber::new(&api, as_user(4, "subscription { listed { id } }")).await;
    api.api().broadcast("listed", post::by(1, 21)).await.unwrap();
    assert_eq!(dara.values(1).await, json!([{ "id": 21 }]));
    scratch.run("delete from users where id = 4").await;
    api.api().broadcast("listed", post::by(1, 22)).await.unwrap();
    assert_eq!((dara.error_code().await, dara.next().await), (json!("FORBIDDEN"), json!(null)));
}

struct OwnFeed;

impl Subscription for OwnFeed {
    async fn authorize(&self, call: &Call) -> Result<bool> {
        Ok(call.arg::<Option<i64>>("owner")? == Some(4))
    }
}

#[tokio::test]
async fn subscribing_sees_injected_values_and_survives_middleware_that_replaces_errors() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { ok: Post @first } type Post { id: Int }
        type Subscription { feed(owner: Int): Post @middleware(checks: ["vague"]) @inject(context: "user.id", name: "owner") }"#;
    let api = (scratch.schema(sdl).entity(post::Entity).subscription("Subscription.feed", OwnFeed))
        .middleware("vague", |call, next| async { next.run(call).await.map_err(|_| sealight::Error::new("No.")) })
        .test()
        .await;
    let mut ada = Subscriber::new(&api, as_user(1, "subscription { feed(owner: 4) { id } }")).await;
    assert_eq!(ada.error_code().await, json!("FORBIDDEN"));

    let mut dara = Subscriber::new(&api, as_user(4, "subscription { feed { id } }")).await;
    api.api().broadcast("feed", post::by(4, 21)).await.unwrap();
    assert_eq!(dara.values(1).await, json!([{ "id": 21 }]));
}
