//! Migrations and sample rows.

use serde_json::json;

use super::server::{ALICE, GUEST, Server};
use crate::support::Scratch;

#[tokio::test]
async fn a_second_start_keeps_the_rows_and_adds_none() {
    let scratch = Scratch::new().await;
    Server::blog(&scratch).await.data(ALICE, "mutation { deletePost(id: 3) { id } }").await;
    assert_eq!(
        Server::blog(&scratch).await.data(GUEST, "{ posts { id } user(id: 3) { id } }").await,
        json!({ "posts": [{ "id": "1" }, { "id": "2" }], "user": null })
    );
}
