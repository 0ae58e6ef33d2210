//! Queries on the sample rows.

use serde_json::json;

use super::server::{ALICE, BOB, GUEST, Server};
use crate::support::Scratch;

#[tokio::test]
async fn the_queries_of_lighthouses_tutorial_work_as_written() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    assert_eq!(
        blog.data(GUEST, "{ user(id: 1) { id name email } }").await,
        json!({ "user": { "id": "1", "name": "Alice", "email": "alice@example.com" } })
    );
    assert_eq!(
        blog.data(GUEST, "{ posts { id title author { name } comments { id reply } } }").await,
        json!({ "posts": [
            {
                "id": "1", "title": "How a lens bends light", "author": { "name": "Alice" },
                "comments": [{ "id": "1", "reply": "How far does it reach?" }, { "id": "2", "reply": "To the horizon." }],
            },
            {
                "id": "2", "title": "Reading a tide table", "author": { "name": "Bob" },
                "comments": [{ "id": "3", "reply": "Very useful." }],
            },
            { "id": "3", "title": "Signals in fog", "author": { "name": "Alice" }, "comments": [] },
        ] })
    );
}

#[tokio::test]
async fn the_feed_comes_in_pages_newest_first() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    let query = r#"
        { one: feed(first: 2) { ...page } two: feed(first: 2, page: 2) { ...page } found: feed(search: "tide") { ...page } }
        fragment page on PostPaginator { data { id } paginatorInfo { total lastPage hasMorePages } }"#;
    let info = |total, last, more| json!({ "total": total, "lastPage": last, "hasMorePages": more });
    assert_eq!(
        blog.data(GUEST, query).await,
        json!({
            "one": { "data": [{ "id": "3" }, { "id": "2" }], "paginatorInfo": info(3, 2, true) },
            "two": { "data": [{ "id": "1" }], "paginatorInfo": info(3, 2, false) },
            "found": { "data": [{ "id": "2" }], "paginatorInfo": info(1, 1, false) },
        })
    );
}

#[tokio::test]
async fn a_user_and_a_post_with_the_same_id_each_have_their_own_image() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    let query = "{
        images { url imageable { __typename ... on User { id name } ... on Post { id title } } }
        user(id: 1) { avatar { url } }
        post(id: 1) { images { url } }
    }";
    assert_eq!(
        blog.data(GUEST, query).await,
        json!({
            "images": [
                { "url": "/images/alice.png", "imageable": { "__typename": "User", "id": "1", "name": "Alice" } },
                {
                    "url": "/images/lens.png",
                    "imageable": { "__typename": "Post", "id": "1", "title": "How a lens bends light" },
                },
            ],
            "user": { "avatar": { "url": "/images/alice.png" } },
            "post": { "images": [{ "url": "/images/lens.png" }] },
        })
    );
}

#[tokio::test]
async fn the_directive_and_the_resolver_compute_their_fields() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    assert_eq!(
        blog.data(GUEST, "{ post(id: 3) { title headline wordCount } }").await,
        json!({ "post": { "title": "Signals in fog", "headline": "SIGNALS IN FOG", "wordCount": 6 } })
    );
}

#[tokio::test]
async fn only_its_author_sees_a_draft_by_any_path() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    scratch.run("update images set imageable_id = 4 where imageable_type = 'Post'").await;
    let query = "{ post(id: 4) { id } user(id: 1) { posts { id } } images { imageable { __typename } } posts { id } }";
    let seen = |draft, own, imageable| {
        json!({
            "post": draft,
            "user": { "posts": own },
            "images": [{ "imageable": { "__typename": "User" } }, { "imageable": imageable }],
            "posts": [{ "id": "1" }, { "id": "2" }, { "id": "3" }],
        })
    };
    for other in [GUEST, BOB] {
        assert_eq!(
            blog.data(other, query).await,
            seen(json!(null), json!([{ "id": "1" }, { "id": "3" }]), json!(null))
        );
    }
    let own = json!([{ "id": "1" }, { "id": "3" }, { "id": "4" }]);
    assert_eq!(blog.data(ALICE, query).await, seen(json!({ "id": "4" }), own, json!({ "__typename": "Post" })));
}

#[tokio::test]
async fn only_an_exact_token_signs_its_user_in() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    for user in blog::samples::USERS {
        assert_eq!(blog.data(Some(user.token), "{ me { name } }").await, json!({ "me": { "name": user.name } }));
    }
    for token in [GUEST, Some(""), Some("unknown"), Some("SAMPLE-ALICE")] {
        assert_eq!(blog.data(token, "{ me { name } }").await, json!({ "me": null }), "{token:?}");
    }
}
