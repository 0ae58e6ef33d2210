//! `@event`.

use std::sync::{
    Arc, Mutex,
    atomic::{AtomicUsize, Ordering},
};

use sea_orm::{DbErr, EntityTrait};
use sealight::{Error, sql::DbError, testing::TestApi};
use serde_json::json;

use crate::{
    authorization::{
        assert_mentions,
        teams::{self, tag},
    },
    support::Scratch,
};

const SCHEMA: &str = r#"
    type Query { count: Int! @count(model: "Tag") }
    type Mutation {
      add(title: String!): Tag @create @event(dispatch: "App\\Events\\Added")
      addAll(tags: [TagInput!]!): [Tag!] @createMany @event(dispatch: "Added")
      undone(title: String!): Tag @middleware(checks: ["fails"]) @event(dispatch: "Added") @create
      retried(title: String!): Tag @middleware(checks: ["losesTwice"]) @event(dispatch: "Added") @create
    }
    input TagInput { id: ID title: String! }
    type Tag { title: String! }"#;

/// Also gives the titles that a listener has heard of, and could read on another connection.
async fn listening(scratch: &Scratch) -> (TestApi, Arc<Mutex<Vec<String>>>) {
    let (heard, tries) = (Arc::<Mutex<Vec<String>>>::default(), Arc::new(AtomicUsize::new(0)));
    let (titles, db) = (heard.clone(), scratch.db.clone());
    let api = teams::schema(scratch, SCHEMA)
        .listener("Added", |_| async { Err(Error::new("A listener that fails stops no other.")) })
        .listener("Added", move |event| {
            let (titles, db) = (titles.clone(), db.clone());
            async move {
                for tag in event.models::<tag::Model>()? {
                    let stored = tag::Entity::find_by_id(tag.id).one(&db).await?;
                    titles.lock().unwrap().push(stored.map_or("not committed".into(), |it| it.title));
                }
                Ok(())
            }
        })
        .middleware("fails", |call, next| async move { next.run(call).await.and(Err(Error::new("Too late."))) })
        .middleware("losesTwice", move |call, next| {
            let loses = tries.fetch_add(1, Ordering::Relaxed) < 2;
            async move {
                let values = next.run(call).await?;
                if loses { Err(DbError::Conflict(DbErr::Custom("lost".into())).into()) } else { Ok(values) }
            }
        });
    (api.test().await, heard)
}

#[tokio::test]
async fn listeners_hear_of_committed_rows_before_the_response() {
    let scratch = teams::database().await;
    let (api, heard) = listening(&scratch).await;
    let add = r#"mutation { add(title: "x") { title } addAll(tags: [{ title: "y" }, { title: "z" }]) { title } }"#;
    api.query(add).await.assert_ok();
    assert_eq!(*heard.lock().unwrap(), ["x", "y", "z"]);
}

#[tokio::test]
async fn a_write_that_is_undone_fires_nothing_and_one_that_is_retried_fires_once() {
    let scratch = teams::database().await;
    let (api, heard) = listening(&scratch).await;
    api.query(r#"mutation { undone(title: "x") { title } }"#).await.assert_error("Too late.");
    let clash = r#"mutation { addAll(tags: [{ title: "y" }, { id: 1, title: "y" }]) { title } }"#;
    api.query(clash).await.assert_error_code("UNIQUE_VIOLATION");
    api.query(r#"mutation { retried(title: "z") { title } }"#).await.assert_ok();
    api.query("{ count }").await.assert_data(json!({ "count": 5 }));
    assert_eq!(*heard.lock().unwrap(), ["z"]);
}

#[tokio::test]
async fn an_event_without_a_listener_fails_the_build() {
    let scratch = teams::database().await;
    let report = teams::schema(&scratch, SCHEMA).faults().await;
    assert_mentions(&report, ["no listener is registered as `Added`", "no middleware is registered as `fails`"]);
}
