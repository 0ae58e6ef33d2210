//! Which database answers. The replicas here never catch up, so their rows tell.

use serde_json::json;

use super::Subscriber;
use crate::support::Scratch;

const SDL: &str = r#"type Video { title: String stored: String @field(resolver: "Stored") } type Subscription { edited: Video }
    type Query { video: Video @first  cached: Video @first @cache }
    type Mutation {
      edit(id: ID!, title: String): Video @update @clearCache(type: "Query") @broadcast(subscription: "edited")
    }"#;

async fn database(title: &str) -> Scratch {
    let scratch = Scratch::new().await;
    let table = "create table videos (id integer primary key, title text)";
    scratch.run(&format!("{table}; insert into videos values (1, '{title}')")).await;
    scratch
}

#[tokio::test]
async fn queries_take_turns_among_replicas_and_all_else_reads_the_primary() {
    let (primary, first, second) = (database("primary").await, database("first").await, database("second").await);
    let api = (primary.schema(SDL).replica(first.db.clone()).replica(second.db.clone()))
        .resolver("Stored", |call| async move {
            let video = call.db().first(sealight::sql::Query::new(call.catalog().table("videos")?)).await?;
            Ok(video.and_then(|video| video.value("title").cloned()))
        })
        .test()
        .await;
    for name in ["first", "second", "first"] {
        api.query("{ video { title stored } cached { title } }")
            .await
            .assert_data(json!({ "video": { "title": name, "stored": name }, "cached": { "title": "primary" } }));
    }
    let mut subscriber = Subscriber::new(&api, "subscription { edited { stored } }").await;
    api.query(r#"mutation { edit(id: 1, title: "new") { stored } }"#)
        .await
        .assert_data(json!({ "edit": { "stored": "new" } }));
    assert_eq!(subscriber.values(1).await, json!([{ "stored": "new" }]));
    api.query("{ cached { title } }").await.assert_data(json!({ "cached": { "title": "new" } }));
}
