//! The GraphQL in the README and the tutorial, which their doctests do not reach.

use blog::entities::{comment, post, user};
use serde_json::json;

use super::server::{ALICE, Server};
use crate::support::Scratch;

const README: &str = include_str!("../../README.md");
const TUTORIAL: &str = include_str!("../../docs/tutorial.md");

fn blocks(page: &'static str, language: &'static str) -> impl Iterator<Item = &'static str> {
    page.split("```").skip(1).step_by(2).filter_map(move |block| block.strip_prefix(language)).map(str::trim)
}

#[tokio::test]
async fn the_readmes_schema_works_on_the_blogs_tables() {
    let scratch = Scratch::new().await;
    Server::blog(&scratch).await;
    let schema = scratch.schema(blocks(README, "graphql").next().unwrap());
    let api = schema.entity(user::Entity).entity(post::Entity).entity(comment::Entity).test().await;
    let create = api.query(r#"mutation { createPost(title: "Knots", body: "Bowline") { id } }"#);
    create.acting_as(2).await.assert_data(json!({ "createPost": { "id": "5" } }));
    let page = api.query(r#"{ posts(first: 2, title: "Kn%") { data { title author { name } } } }"#).await;
    page.assert_data(json!({ "posts": { "data": [{ "title": "Knots", "author": { "name": "Bob" } }] } }));
}

#[tokio::test]
async fn the_tutorials_operations_run_and_its_schema_is_the_blogs() {
    let scratch = Scratch::new().await;
    let blog = Server::blog(&scratch).await;
    let schema = [
        include_str!("../../crates/blog/graphql/schema.graphql"),
        include_str!("../../crates/blog/graphql/models/image.graphql"),
        include_str!("../../crates/blog/graphql/models/post.graphql"),
    ]
    .concat();
    let (operations, excerpts): (Vec<_>, Vec<_>) =
        blocks(TUTORIAL, "graphql").partition(|block| block.starts_with('{') || block.starts_with("mutation"));
    assert!(!operations.is_empty() && !excerpts.is_empty());
    for operation in operations {
        blog.data(ALICE, operation).await;
    }
    for line in excerpts.into_iter().flat_map(str::lines) {
        assert!(schema.contains(line.trim()), "the blog's schema lacks `{line}`");
    }
}
