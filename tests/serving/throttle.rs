//! Who `@throttle` counts, and what.

use std::time::Duration;

use sealight::{
    Builder, ClientAddress, Context, RateLimit,
    testing::{self, Mock},
};
use serde_json::json;

use super::{Subscriber, eventually};

const HOUR: Duration = Duration::from_secs(3600);

fn schema(sdl: &str) -> Builder {
    testing::without_database().schema(sdl).mock(Mock::value(1))
}

#[tokio::test]
async fn each_user_and_each_guests_address_has_a_count() {
    let api = schema("type Query { a: Int @mock @throttle(maxAttempts: 1, decayMinutes: 60) }").test().await;
    for (address, user, is_admitted) in [
        ("192.0.2.1", None, true),
        ("::ffff:192.0.2.1", None, false),
        ("192.0.2.2", None, true),
        ("2001:db8:0:1::1", None, true),
        ("2001:db8:0:1::2", None, false),
        ("2001:db8:0:2::1", None, true),
        ("192.0.2.1", Some(1), true),
        ("192.0.2.9", Some(1), false),
        ("192.0.2.1", Some(2), true),
    ] {
        let request = api.query("{ a }").with(ClientAddress(address.parse().unwrap()));
        let response = if let Some(user) = user { request.acting_as(user) } else { request }.await;
        assert_eq!(response.errors().is_empty(), is_admitted, "{address} {user:?}");
    }
}

#[tokio::test]
async fn aliases_count_a_prefix_shares_the_count_and_the_window_ends() {
    let sdl = r#"type Query {
        a: Int @mock @throttle(maxAttempts: 2, decayMinutes: 60, prefix: "p")
        b: Int @mock @throttle(maxAttempts: 2, decayMinutes: 60, prefix: "p")
        c: Int @mock @throttle(maxAttempts: 2, decayMinutes: 60)
        brief: Int @mock @throttle(maxAttempts: 1, decayMinutes: 0.01)
    }"#;
    let api = schema(sdl).test().await;
    let response = api.query("{ a again: a b c }").await;
    response.assert_data_includes(json!({ "a": 1, "again": 1, "b": null, "c": 1 })).assert_error_code("RATE_LIMITED");
    assert!((1..=3600).contains(&response.errors()[0]["extensions"]["retryAfter"].as_u64().unwrap()));
    eventually(async || api.query("{ brief }").await.data()["brief"].is_null()).await;
    eventually(async || api.query("{ brief }").await.data()["brief"] == 1).await;
}

#[tokio::test]
async fn a_named_limiter_gives_any_number_of_limits() {
    let limits = |context: &Context| match context.user_id() {
        Some(1) => vec![],
        _ => vec![RateLimit::new(1, HOUR), RateLimit::new(2, HOUR).by("everyone")],
    };
    let sdl = r#"type Query { a: Int @mock @throttle(name: "tiers") }"#;
    let api = schema(sdl).rate_limiter("tiers", limits).test().await;
    for (user, is_admitted) in [(2, true), (2, false), (3, true), (4, false), (1, true), (1, true)] {
        assert_eq!(api.query("{ a }").acting_as(user).await.errors().is_empty(), is_admitted, "{user}");
    }
    let report = schema(sdl).schema("extend type Query { b: Int @mock @throttle(decayMinutes: 0) }").faults().await;
    assert!(report.contains("`tiers`") && report.contains("`decayMinutes` must be above zero"), "{report}");
}

#[tokio::test]
async fn subscribing_counts_and_events_do_not() {
    let sdl = "type Query { a: Int @mock } type Subscription { tick: Int @throttle(maxAttempts: 1, decayMinutes: 60) }";
    let api = schema(sdl).test().await;
    api.query("{ a }").await.assert_ok();
    let mut first = Subscriber::new(&api, "subscription { tick }").await;
    assert_eq!(Subscriber::new(&api, "subscription { tick }").await.error_code().await, "RATE_LIMITED");
    api.api().broadcast("tick", vec![1, 2]).await.unwrap();
    assert_eq!(first.values(2).await, json!([1, 2]));
}

#[tokio::test]
async fn a_write_that_is_run_again_counts_once() {
    let scratch = crate::support::Scratch::with_fixture().await;
    let sdl = r#"type Query { tag: Tag @first } type Tag { name: String }
        type Mutation { add(name: String!): Tag @throttle(maxAttempts: 1) @middleware(checks: ["loses"]) @create }"#;
    let builder = scratch.schema(sdl).middleware("loses", |call, next| async move {
        let conflict = sealight::sql::DbError::Conflict(sea_orm::DbErr::RecordNotUpdated);
        if call.is_retry() { next.run(call).await } else { Err(conflict.into()) }
    });
    let api = builder.test().await;
    api.query(r#"mutation { add(name: "a") { name } }"#).await.assert_data(json!({ "add": { "name": "a" } }));
    api.query(r#"mutation { add(name: "b") { name } }"#).await.assert_error_code("RATE_LIMITED");
}
