//! `@with`, `@withCount` and `@lazyLoad`, for resolvers that read relations.

use sea_orm::ColumnTrait;
use serde_json::json;

use super::entities::{post, user};
use crate::support::Scratch;

const SCHEMA: &str = r#"
    type Query {
      users: [User!]! @all @lazyLoad(relations: ["posts.user"])
      posts: [Post!]! @all
    }
    type User {
      posts: [Post!]! @hasMany
      titles: [String!]! @with(relation: "posts", scopes: ["popular"])
      authors: Int! @with(relation: "posts.user")
      postsCount: Int! @withCount(relation: "posts", scopes: ["popular"])
    }
    type Post { user: User @belongsTo byline: String @with(relation: "user") }"#;

fn schema(scratch: &Scratch, sdl: &str) -> sealight::Builder {
    scratch
        .schema(sdl)
        .scope(post::Entity, "popular", |_| post::Column::Views.gt(200))
        .resolver("User.titles", |call| async move {
            Ok(call.related::<post::Model>("posts").await?.into_iter().map(|post| post.title).collect::<Vec<_>>())
        })
        .resolver("User.authors", |call| async move { Ok(call.related_rows("posts.user").await?.len()) })
        .resolver("Post.byline", |call| async move {
            Ok(call.related::<user::Model>("user").await?.pop().map(|it| it.name))
        })
        .resolver_reads("Post.byline", [])
}

#[tokio::test]
async fn a_resolver_gets_a_relation_that_is_read_once_for_all_parents() {
    let scratch = Scratch::with_fixture().await;
    let api = schema(&scratch, SCHEMA).test().await;
    let user = |titles: &[&str]| json!({ "titles": titles, "postsCount": titles.len() });
    let users =
        [user(&["Bending light"]), user(&[]), user(&["Up 100% of the coast"]), user(&[]), user(&["Light at night"])];
    api.query("{ users { titles postsCount } }").await.assert_data(json!({ "users": users })).assert_statements(3);

    let users = [3, 1, 2, 0, 1].map(|count| json!({ "authors": count }));
    api.query("{ users { authors } }").await.assert_data(json!({ "users": users })).assert_statements(3);

    // The resolver says that it reads no column, so `@with` must ask for the foreign key.
    let names = json!(["Ada", "Ada", "Ada", "Bram", "Chloé", "Chloé", null, "Emi"]);
    let posts: Vec<_> = names.as_array().unwrap().iter().map(|name| json!({ "byline": name })).collect();
    api.query("{ posts { byline } }").await.assert_data(json!({ "posts": posts })).assert_statements(2);
}

#[tokio::test]
async fn a_relation_that_does_not_exist_fails_the_build() {
    let scratch = Scratch::with_fixture().await;
    let faulty =
        SCHEMA.replace(r#"["posts.user"]"#, r#"["posts.usre"]"#).replace(r#"relation: "user""#, r#"relation: "owner""#);
    let report = schema(&scratch, &faulty).faults().await;
    assert!(report.contains("`usre`") && report.contains("`owner`") && report.ends_with("2 faults"), "{report}");
}
