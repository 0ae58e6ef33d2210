//! Two instances on one database and one Redis.

use sealight::{Settings, testing::TestApi};
use serde_json::{Value as Json, json};

use super::{Subscriber, eventually, redis::Redis};
use crate::support::Scratch;

const SDL: &str = r#"type Video { title: String } type Subscription { edited: Video  tick: Int }
    type Query {
      video(id: ID = 1 @eq): Video @find @cache
      limited: Video @first @throttle(maxAttempts: 2, decayMinutes: 60)
    }
    type Mutation {
      edit(id: ID = 1, title: String): Video @update @clearCache(type: "Query") @broadcast(subscription: "edited")
    }"#;

fn store(url: &str) -> Settings {
    Settings::from_toml(&format!("debug = true\nstore.url = '{url}'")).unwrap()
}

async fn instances(scratch: &Scratch, redis: &Redis) -> [TestApi; 2] {
    let builder = scratch.schema(SDL).settings(store(&redis.url()));
    [builder.clone().test().await, builder.test().await]
}

async fn edit(api: &TestApi, title: &str) {
    api.query(format!(r#"mutation {{ edit(title: "{title}") {{ title }} }}"#)).await.assert_ok();
}

async fn title(api: &TestApi) -> Json {
    api.query("{ video { title } }").await.assert_ok().data()["video"]["title"].clone()
}

/// Waits until the instance answers from the cache, and never with another title.
async fn until_cached(api: &TestApi, title: &str) {
    let expected = json!({ "video": { "title": title } });
    eventually(async || api.query("{ video { title } }").await.assert_data(expected.clone()).statements().is_empty())
        .await;
}

#[tokio::test]
async fn instances_share_events_the_cache_and_the_throttle() {
    let Some(mut redis) = Redis::new() else { return };
    redis.start().await;
    let scratch = Scratch::with_fixture().await;
    let [one, other] = instances(&scratch, &redis).await;
    title(&one).await;
    other.query("{ video { title } }").await.assert_ok().assert_statements(0);

    let request = "subscription { edited { title } }";
    let mut subscribers = [Subscriber::new(&one, request).await, Subscriber::new(&other, request).await];
    for (api, new) in [(&one, "A"), (&other, "B"), (&one, "C")] {
        edit(api, new).await;
        assert_eq!([title(&one).await, title(&other).await], [new, new]);
        for subscriber in &mut subscribers {
            assert_eq!(subscriber.values(1).await, json!([{ "title": new }]));
        }
    }
    let mut ticks = Subscriber::new(&other, "subscription { tick }").await;
    one.api().broadcast("tick", Vec::from_iter(0..1000)).await.unwrap();
    assert_eq!(ticks.values(1000).await, Json::from_iter(0..1000));

    for (api, is_admitted) in [(&one, true), (&other, true), (&one, false), (&other, false)] {
        assert_eq!(api.query("{ limited { title } }").await.errors().is_empty(), is_admitted);
    }
}

#[tokio::test]
async fn each_instance_carries_on_while_redis_is_down_and_nothing_stale_comes_back() {
    let Some(mut redis) = Redis::new() else { return };
    let scratch = Scratch::with_fixture().await;
    let [one, other] = instances(&scratch, &redis).await;
    assert_eq!(title(&one).await, "Lamp room tour");
    redis.start().await;
    until_cached(&one, "Lamp room tour").await;
    until_cached(&other, "Lamp room tour").await;
    assert_eq!(redis.send("SAVE").await.unwrap(), "+OK");

    redis.stop();
    let request = "subscription { edited { title } }";
    let (mut near, mut far) = (Subscriber::new(&one, request).await, Subscriber::new(&other, request).await);
    edit(&one, "Meanwhile").await;
    assert_eq!([title(&one).await, title(&other).await], ["Meanwhile"; 2]);
    assert_eq!(near.values(1).await, json!([{ "title": "Meanwhile" }]));
    one.query("{ a: limited { title } b: limited { title } c: limited { title } }")
        .await
        .assert_error_code("RATE_LIMITED");

    redis.start().await;
    until_cached(&other, "Meanwhile").await;
    until_cached(&one, "Meanwhile").await;
    assert_eq!(redis.send("SAVE").await.unwrap(), "+OK");
    edit(&one, "Back").await;
    assert_eq!(far.values(1).await, json!([{ "title": "Back" }]));

    // The snapshot is from before a clear that did reach Redis.
    redis.stop();
    redis.start().await;
    until_cached(&other, "Back").await;
}

#[tokio::test]
async fn a_redis_that_hangs_or_is_full_fails_no_request_and_misses_no_clear() {
    let Some(mut redis) = Redis::new() else { return };
    redis.start().await;
    let scratch = Scratch::with_fixture().await;
    let [api, _] = instances(&scratch, &redis).await;
    until_cached(&api, "Lamp room tour").await;
    for (fault, cure, new) in [
        ("CONFIG SET maxmemory 1", "CONFIG SET maxmemory 0", "Full"),
        ("CLIENT PAUSE 600000 WRITE", "CLIENT UNPAUSE", "Hung"),
    ] {
        assert_eq!(redis.send(fault).await.unwrap(), "+OK");
        edit(&api, new).await;
        assert_eq!(title(&api).await, new);
        assert_eq!(redis.send(cure).await.unwrap(), "+OK");
        until_cached(&api, new).await;
    }
}

#[tokio::test]
async fn a_url_that_is_not_for_redis_fails_the_build_without_being_shown() {
    let builder = sealight::testing::without_database().schema("type Query { a: Int }");
    let report = builder.resolver("Query.a", super::counter()).settings(store("secret")).faults().await;
    assert!(report.contains("`store.url` is not a `redis://` URL") && !report.contains("secret"), "{report}");
}
