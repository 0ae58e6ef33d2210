//! Subscribers that are behind.

use sealight::{Settings, testing, testing::TestApi};
use serde_json::{Value as Json, json};

use super::Subscriber;

async fn api() -> TestApi {
    let sdl = r#"type Query { ok: Int } type Subscription { counted: String }
        type Mutation { list(to: Int!): [String!]! @broadcast(subscription: "counted")  loop(to: Int!): Boolean }"#;
    (testing::without_database().schema(sdl).settings(Settings::from_toml("store.backlog = 4").unwrap()))
        .resolver("Query.ok", super::counter())
        .resolver("Mutation.list", |call| async move { Ok(Vec::from_iter((0..call.arg("to")?).map(padded))) })
        .resolver("Mutation.loop", |call| async move {
            (0..call.arg("to")?).try_for_each(|number| call.broadcast("counted", padded(number))).map(|()| true)
        })
        .test()
        .await
}

fn padded(number: usize) -> String {
    format!("{number:200}")
}

#[tokio::test]
async fn a_subscriber_that_does_not_read_is_dropped_with_the_reason_and_holds_nobody_up() {
    let api = api().await;
    let mut slow = Subscriber::new(&api, "subscription { counted }").await;
    let mut keen = Subscriber::new(&api, "subscription { counted }").await;
    for _ in 0..5 {
        api.query("mutation { list(to: 1) }").await.assert_ok();
        assert_eq!(keen.values(1).await, json!([padded(0)]));
    }
    assert_eq!((slow.error_code().await, slow.next().await), (json!("TOO_SLOW"), json!(null)));
}

#[tokio::test]
async fn thousands_of_events_from_one_field_do_not_overrun_a_subscriber() {
    let api = api().await;
    let mut subscriber = Subscriber::new(&api, "subscription { counted }").await;
    for field in ["list", "loop"] {
        api.query(format!("mutation {{ {field}(to: 2000) }}")).await.assert_ok();
        assert_eq!(subscriber.values(2000).await, Json::from_iter((0..2000).map(padded)));
    }
}
