//! What is broadcast, and when.

use sea_orm::{ColumnTrait, EntityTrait, PaginatorTrait, QueryFilter, sea_query::Expr};
use sealight::{Call, Data, Error, Json, Result, Subscription, Value, testing};
use serde_json::json;

use super::{Subscriber, post};
use crate::support::Scratch;

#[tokio::test]
async fn a_mutation_reaches_each_subscriber_with_the_fields_that_it_selects() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { ok: Post @first } type User { name: String } type Post { id: ID title: String user: User }
        type Mutation { edit(id: ID!, title: String): Post @update @broadcast(subscription: "changed") }
        type Subscription { changed: Post }"#;
    let api = scratch.schema(sdl).test().await;
    let mut titles = Subscriber::new(&api, "subscription { changed { title } }").await;
    let mut authors = Subscriber::new(&api, "subscription { it: changed { user { name } } }").await;
    api.query(r#"mutation { a: edit(id: 1, title: "A") { id } b: edit(id: 4, title: "B") { id } }"#).await.assert_ok();

    assert_eq!(titles.values(2).await, json!([{ "title": "A" }, { "title": "B" }]));
    assert_eq!(authors.next().await, json!({ "data": { "it": { "user": { "name": "Ada" } } } }));
    api.query("subscription { changed { id } }").await.assert_error("needs a WebSocket");
    api.api().end_subscriptions();
    assert_eq!(authors.next().await, json!(null));
}

#[tokio::test]
async fn an_event_follows_the_commit_and_a_rollback_sends_none() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type Query { ok: Post @first } type Mutation { rename(to: String!): Boolean }
        type Subscription { renamed: Post } type Post { title: String siblings: Int }";
    let api = (scratch.schema(sdl).entity(post::Entity))
        .resolver("Mutation.rename", |call| async move {
            let title: String = call.arg("to")?;
            let change = post::Entity::update_many().col_expr(post::Column::Title, Expr::value(&title));
            change.filter(post::Column::Id.eq(1)).exec(call.db()).await?;
            call.broadcast("renamed", post::Model { title: title.clone(), ..post::by(1, 1) })?;
            // A subscriber that had the event by now would find the old title.
            tokio::time::sleep(std::time::Duration::from_millis(50)).await;
            if title == "Bad" { Err(Error::new("No.")) } else { Ok(true) }
        })
        .resolver("Post.siblings", |call| async move {
            let title = call.parent::<post::Model>()?.title;
            Ok(post::Entity::find().filter(post::Column::Title.eq(title)).count(call.db()).await?)
        })
        .test()
        .await;
    let mut subscriber = Subscriber::new(&api, "subscription { renamed { title siblings } }").await;
    let mutation = api.query(r#"mutation { a: rename(to: "Bad") b: rename(to: "Good") }"#).into_future();
    let (events, _) = tokio::join!(subscriber.values(1), mutation);
    assert_eq!(events, json!([{ "title": "Good", "siblings": 1 }]));
}

#[tokio::test]
async fn rust_broadcasts_any_value_from_outside_or_from_a_query() {
    let sdl = "type Query { ping: Boolean } type Subscription { said: Note } type Note { text: String }";
    let api = (testing::without_database().schema(sdl))
        .resolver("Query.ping", |call| async move {
            call.broadcast("said", Json(json!({ "text": "second" })))?;
            call.broadcast("said", Json(json!({ "text": "third" }))).map(|()| true)
        })
        .test()
        .await;
    let mut subscriber = Subscriber::new(&api, "subscription { said { text } }").await;
    api.api().broadcast("said", vec![None, Some(Json(json!({ "text": "first\nline" })))]).await.unwrap();
    api.query("{ ping }").await.assert_ok();
    assert_eq!(
        subscriber.values(3).await,
        json!([{ "text": "first\nline" }, { "text": "second" }, { "text": "third" }])
    );
    assert_eq!(api.api().broadcast("sad", 1).await.unwrap_err().message(), "there is no subscription `sad`");
}

struct ByAuthor;

impl Subscription for ByAuthor {
    async fn authorize(&self, call: &Call) -> Result<bool> {
        Ok(call.arg::<i64>("author")? != 3)
    }

    async fn filter(&self, call: &Call, event: &Data) -> Result<bool> {
        let post: post::Model = event.as_row().unwrap().to_entity()?;
        match post.id {
            13 => Err(Error::new("Unlucky.")),
            14 => panic!("worse"),
            _ => Ok(post.user_id == call.arg("author")?),
        }
    }

    async fn resolve(&self, _: &Call, event: Data) -> Result<Data> {
        let row = event.as_row().unwrap();
        Ok(if row.value("id") == Some(&Value::Int(15)) { Data::NULL } else { event })
    }
}

#[tokio::test]
async fn code_authorizes_filters_and_resolves_and_a_failed_event_does_not_end_the_stream() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Query { ok: Post @first } type Post { id: Int }
        type Subscription {
          postUpdated(author: ID!): Post
          named(author: ID!): Post @subscription(class: "App\\Subscriptions\\PostUpdated")
        }"#;
    let api = scratch.schema(sdl).entity(post::Entity).subscription("PostUpdated", ByAuthor).test().await;
    for field in ["postUpdated", "named"] {
        let mut refused = Subscriber::new(&api, format!("subscription {{ {field}(author: 3) {{ id }} }}")).await;
        assert_eq!((refused.error_code().await, refused.next().await), (json!("FORBIDDEN"), json!(null)));

        let mut subscriber = Subscriber::new(&api, format!("subscription {{ {field}(author: 1) {{ id }} }}")).await;
        let posts = [(1, 13), (1, 14), (2, 20), (1, 15), (1, 21)].map(|(user, id)| post::by(user, id));
        api.api().broadcast(field, posts.to_vec()).await.unwrap();
        let failed = subscriber.next().await;
        assert_eq!((&failed["data"], &failed["errors"][0]["message"]), (&json!({ field: null }), &json!("Unlucky.")));
        assert_eq!(subscriber.error_code().await, "INTERNAL_SERVER_ERROR");
        assert_eq!(subscriber.values(2).await, json!([null, { "id": 21 }]));
    }
}

#[tokio::test]
async fn what_cannot_work_is_a_fault() {
    let sdl = r#"type Query { a: Int @mock @subscription(class: "A") b: Int @mock @broadcast(subscription: "tik") }
        type Subscription {
          tick(room: ID @eq): Int  named: Int @subscription(class: "Nobody")  kept: Int @cache  mocked: Int @mock
        }"#;
    let report = testing::without_database().schema(sdl).mock(testing::Mock::value(1)).faults().await;
    for fault in [
        "`@subscription` belongs on a field of the subscription type",
        "there is no subscription `tik`",
        "`@eq` filters rows, but `tick` runs no query of a model",
        "`Nobody`",
        "the events of a subscription cannot be cached",
        "nothing gives the subscription `mocked` its events",
    ] {
        assert!(report.contains(fault), "{fault}\n{report}");
    }
}
