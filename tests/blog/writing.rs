//! Mutations, as each kind of user.

use blog::entities::{comment, post};
use sea_orm::{EntityTrait, PaginatorTrait};
use serde_json::json;

use super::server::{ALICE, BOB, GUEST, Server};
use crate::support::Scratch;

#[tokio::test]
async fn a_new_post_belongs_to_the_signed_in_user() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    let create = r#"mutation {
        createPost(input: { title: "  Knots  ", body: "Start with the bowline." }) { id title published author { name } }
    }"#;
    assert_eq!(
        blog.data(BOB, create).await,
        json!({ "createPost": { "id": "5", "title": "Knots", "published": false, "author": { "name": "Bob" } } })
    );
    let (title, body) = ("Knots".into(), "Start with the bowline.".into());
    assert_eq!(
        post::Entity::find_by_id(5).one(&scratch.db).await.unwrap(),
        Some(post::Model { id: 5, user_id: 2, title, body, published: false })
    );
}

#[tokio::test]
async fn neither_bad_input_nor_a_guest_creates_a_post() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    let refusal = |message, extensions| {
        let error = json!({
            "message": message, "locations": [{ "line": 1, "column": 12 }], "path": ["createPost"], "extensions": extensions,
        });
        json!({ "data": null, "errors": [error] })
    };
    let bad = r#"mutation { createPost(input: { title: " ab ", body: "" }) { id } }"#;
    let failures = json!({
        "input.title": ["Input.title must have a length of 3 or more."],
        "input.body": ["Input.body needs a value."],
    });
    assert_eq!(
        blog.ask(BOB, bad).await,
        refusal(
            r#"The arguments of "createPost" are not valid."#,
            json!({ "code": "VALIDATION_FAILED", "validation": failures })
        )
    );
    let good = r#"mutation { createPost(input: { title: "Knots", body: "Start with the bowline." }) { id } }"#;
    for query in [good, bad] {
        assert_eq!(blog.ask(GUEST, query).await, refusal("Unauthenticated.", json!({ "code": "UNAUTHENTICATED" })));
    }
    assert_eq!(post::Entity::find().count(&scratch.db).await.unwrap(), 4);
}

#[tokio::test]
async fn a_comment_needs_a_user_and_a_published_post() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    let reply_to = |post| {
        format!(
            r#"mutation {{ createComment(postId: "{post}", reply: "Thanks.") {{ author {{ name }} post {{ id }} }} }}"#
        )
    };
    assert_eq!(
        blog.data(BOB, &reply_to("3")).await,
        json!({ "createComment": { "author": { "name": "Bob" }, "post": { "id": "3" } } })
    );
    for post in ["4", "99", "none", ""] {
        let response = blog.ask(BOB, &reply_to(post)).await;
        assert!(response["errors"][0]["extensions"]["validation"]["postId"].is_array(), "{response}");
    }
    assert_eq!(blog.ask(GUEST, &reply_to("3")).await["errors"][0]["message"], "Unauthenticated.");
    assert_eq!(comment::Entity::find().count(&scratch.db).await.unwrap(), 4);
}

#[tokio::test]
async fn only_its_author_deletes_a_post_and_the_entitys_hook_removes_its_images() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    let (delete, left) = ("mutation { deletePost(id: 1) { id } }", "{ post(id: 1) { id } images { id } }");

    assert_eq!(blog.data(BOB, delete).await, json!({ "deletePost": null }));
    assert_eq!(
        blog.data(GUEST, left).await,
        json!({ "post": { "id": "1" }, "images": [{ "id": "1" }, { "id": "2" }] })
    );

    assert_eq!(blog.data(ALICE, delete).await, json!({ "deletePost": { "id": "1" } }));
    assert_eq!(blog.data(GUEST, left).await, json!({ "post": null, "images": [{ "id": "1" }] }));
    assert_eq!(comment::Entity::find().count(&scratch.db).await.unwrap(), 1);
}

#[tokio::test]
async fn only_its_author_updates_a_post_and_another_users_draft_does_not_exist() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    let publish = |id| format!(r#"mutation {{ updatePost(id: {id}, title: "Buoys", published: true) {{ title }} }}"#);
    for (token, id, code) in [(GUEST, 1, "UNAUTHENTICATED"), (BOB, 1, "FORBIDDEN"), (BOB, 4, "NOT_FOUND")] {
        assert_eq!(blog.ask(token, &publish(id)).await["errors"][0]["extensions"]["code"], code);
    }
    assert_eq!(blog.data(ALICE, &publish(4)).await, json!({ "updatePost": { "title": "Buoys" } }));
    assert_eq!(
        blog.data(BOB, "{ old: post(id: 1) { title } new: post(id: 4) { title } }").await,
        json!({ "old": { "title": "How a lens bends light" }, "new": { "title": "Buoys" } })
    );
}
