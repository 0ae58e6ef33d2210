//! `@async`.

use std::sync::Arc;

use futures_util::FutureExt;
use sea_orm::ConnectionTrait;
use sealight::{Error, testing::TestApi};
use serde_json::json;
use tokio::sync::Semaphore;

use super::{Subscriber, counter};
use crate::support::Scratch;

/// Each run of `add` waits for a permit, adds a video, and then fails if its id is odd.
async fn api(scratch: &Scratch) -> (TestApi, Arc<Semaphore>) {
    let sdl = r#"type Query { videos: [Video!]! @all @cache } type Video { id: Int } type Subscription { added: Int }
        type Mutation {
          add(id: Int! @rules(apply: ["min:10"])): Boolean! @async @clearCache(type: "Query") @broadcast(subscription: "added")
          guarded: Boolean @async @guard @field(resolver: "Mutation.add")
        }"#;
    let permits = Arc::new(Semaphore::new(0));
    let gate = permits.clone();
    let builder = scratch.schema(sdl).resolver("Mutation.add", move |call| {
        let gate = gate.clone();
        async move {
            gate.acquire().await?.forget();
            let id: i64 = call.arg("id")?;
            call.db().execute_unprepared(&format!("insert into videos (id, title) values ({id}, '')")).await?;
            if id % 2 == 1 { Err(Error::new("Odd.")) } else { Ok(id) }
        }
    });
    (builder.test().await, permits)
}

#[tokio::test]
async fn the_work_follows_the_response_in_its_own_transaction_and_shutting_down_waits_for_it() {
    let scratch = Scratch::with_fixture().await;
    let (api, permits) = api(&scratch).await;
    api.query("mutation { a: add(id: 11) b: add(id: 12) }").await.assert_data(json!({ "a": true, "b": true }));
    api.query("{ videos { id } }").await.assert_data(json!({ "videos": [{ "id": 1 }, { "id": 2 }] }));
    assert!(api.api().shut_down().now_or_never().is_none());
    permits.add_permits(2);
    api.api().shut_down().await;
    api.query("{ videos { id } }").await.assert_data(json!({ "videos": [{ "id": 1 }, { "id": 2 }, { "id": 12 }] }));
}

#[tokio::test]
async fn a_broadcast_follows_the_work() {
    let scratch = Scratch::with_fixture().await;
    let (api, permits) = api(&scratch).await;
    let mut subscriber = Subscriber::new(&api, "subscription { added }").await;
    permits.add_permits(2);
    api.query("mutation { a: add(id: 11) b: add(id: 12) }").await.assert_ok();
    assert_eq!(subscriber.values(1).await, json!([12]));
}

#[tokio::test]
async fn an_event_follows_work_that_succeeds() {
    let sdl = r#"type Query { a: Int @field(resolver: "Mutation.add") }
        type Mutation { add(id: Int!): Boolean! @async @event(dispatch: "Added") }"#;
    let (heard, mut hearing) = tokio::sync::mpsc::unbounded_channel();
    let scratch = Scratch::new().await;
    let builder = scratch.schema(sdl).resolver("Mutation.add", |call| async move {
        if call.arg::<i64>("id")? % 2 == 1 { Err(Error::new("Odd.")) } else { Ok(true) }
    });
    let builder = builder.listener("Added", move |event| {
        heard.send(event.arg::<i64>("id").unwrap()).unwrap();
        async { Ok(()) }
    });
    let api = builder.test().await;
    api.query("mutation { a: add(id: 11) b: add(id: 12) }").await.assert_ok();
    api.api().shut_down().await;
    assert_eq!([hearing.try_recv().ok(), hearing.try_recv().ok()], [Some(12), None]);
}

#[tokio::test]
async fn a_field_that_is_refused_starts_nothing() {
    let scratch = Scratch::with_fixture().await;
    let (api, permits) = api(&scratch).await;
    permits.add_permits(2);
    api.query("mutation { add(id: 4) }").await.assert_validation_keys(["id"]);
    api.query("mutation { guarded }").await.assert_error_code("UNAUTHENTICATED");
    api.api().shut_down().await;
    assert_eq!(permits.available_permits(), 2);

    let report = scratch.schema("type Query { a: Boolean @async }").resolver("Query.a", counter()).faults().await;
    assert!(report.contains("`@async` belongs on a mutation"), "{report}");
}
