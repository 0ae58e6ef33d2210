//! Guards, row rules and write rules, wherever the generated API reaches a type.

use sealight::{
    Call, Error, Filter, Value,
    directive::{Directive, Fault, FieldBinder, SchemaBinder},
};
use serde_json::json;

use super::{expect, members, refuse};
use crate::support::Scratch;

#[tokio::test]
async fn a_guard_holds_through_other_types() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"
        type Post @crud { id: ID! title: String! comments: [Comment!]! @hasMany user: User @belongsTo }
        extend type Post @guard { views: Int! }
        type Comment @crud @guard { id: ID! reply: String! @rules(apply: ["min:3"]) }
        type User @crud @guard { id: ID! }"#;
    let api = scratch.schema(sdl).test().await;
    for operation in [
        "{ posts(where: {comments_some: {}}) { id } }",
        "{ posts(where: {NOT: [{OR: [{user: null}]}]}) { id } }",
        "{ posts(where: {views_gt: 3}) { id } }",
        "{ posts { comments { __typename } } }",
        "{ posts { user { __typename } } }",
        "{ posts { commentsConnection { aggregate { count } } } }",
        "mutation { updatePost(where: {id: 1}, data: {comments: {delete: [{id: 1}]}}) { id } }",
        "mutation { updatePost(where: {id: 1}, data: {user: {connect: {id: 2}}}) { id } }",
        "mutation { updateManyPosts(where: {}, data: {views: 0}) { count } }",
        "mutation { deleteManyPosts(where: {comments_none: {}}) { count } }",
    ] {
        refuse(&api, [(operation, "Unauthenticated.")]).await;
        api.query(operation).acting_as(1).await.assert_ok();
    }
    let invalid = r#"mutation { createPost(data: {title: "A", comments: {create: [{reply: "x"}]}}) { id } }"#;
    api.query(invalid).await.assert_error_code("UNAUTHENTICATED").assert_validation_keys([]);
    expect(&api, [("{ posts(where: {id: 1}) { id } }", json!({"posts": [{"id": "1"}]}))]).await;
    assert_eq!(members(&api, "PostOrderByInput").await, "id_ASC id_DESC title_ASC title_DESC");
}

struct Closed;

impl Directive for Closed {
    fn definition(&self) -> &str {
        "directive @closed on OBJECT | FIELD_DEFINITION"
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        field.guard(|_: &Call| Err(Error::new("Closed.")));
        Ok(())
    }
}

#[tokio::test]
async fn a_custom_check_on_a_type_cannot_be_got_around() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type Post @crud { id: ID! title: String! comments: [Comment!]! @hasMany } type Comment @crud @closed { id: ID! }";
    let api = scratch.schema(sdl).directive(Closed).test().await;
    refuse(
        &api,
        [
            ("mutation { deleteManyComments(where: {}) { count } }", "Closed."),
            ("{ posts { commentsConnection { aggregate { count } } } }", "Closed."),
            ("{ posts(where: {comments_some: {}}) { id } }", "comments_some"),
        ],
    )
    .await;
    assert_eq!(members(&api, "PostUpdateInput").await, "title");
}

/// Shows only Ada's posts, and keeps the second from being written.
struct Rules;

impl Directive for Rules {
    fn definition(&self) -> &str {
        "directive @testRules on SCHEMA"
    }

    fn bind_schema(&self, schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        let posts = schema.catalog().model("Post")?;
        let owner = posts.column("user_id")?.clone();
        schema.add_row_rule(posts, None, move |_| Filter::eq(&owner, 1));
        schema.add_write_rule(posts, |_, write| {
            let is_locked = write.before().and_then(|row| row.value("id")) == Some(&Value::from(2));
            async move { if is_locked { Err(Error::new("Locked.")) } else { Ok(()) } }
        });
        Ok(())
    }
}

#[tokio::test]
async fn row_rules_and_write_rules_hold_for_batches_and_nested_writes() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "
        type Post @crud { id: ID! views: Int! }
        type Comment @crud { id: ID! post: Post @belongsTo }
        type Category @crud { id: ID! posts: [Post!]! @hasMany }";
    let api = scratch.schema(sdl).directive(Rules).test().await;
    refuse(
        &api,
        [
            ("mutation { updateManyPosts(where: {}, data: {views: 1}) { count } }", "Locked."),
            ("mutation { deleteManyPosts(where: {}) { count } }", "Locked."),
            ("mutation { updateCategory(where: {id: 4}, data: {posts: {set: []}}) { id } }", "Locked."),
            ("mutation { updatePost(where: {id: 4}, data: {views: 1}) { id } }", "no such Post"),
            ("mutation { updateComment(where: {id: 1}, data: {post: {connect: {id: 4}}}) { id } }", "no such Post"),
            ("mutation { updateComment(where: {id: 5}, data: {post: {update: {views: 1}}}) { id } }", "no such Post"),
            (r#"{ posts(orderBy: views_ASC, after: "4") { id } }"#, "not the id of any Post"),
        ],
    )
    .await;
    expect(
        &api,
        [
            ("{ posts { views } }", json!({"posts": [{"views": 250}, {"views": 100}, {"views": 0}]})),
            ("{ comments(where: {post: {views: 100}}) { id } }", json!({"comments": [{"id": "4"}]})),
            (
                "mutation { updateManyPosts(where: {id_not: 2}, data: {views: 1}) { count } }",
                json!({"updateManyPosts": {"count": 2}}),
            ),
            ("mutation { deleteManyPosts(where: {id_gt: 2}) { count } }", json!({"deleteManyPosts": {"count": 1}})),
        ],
    )
    .await;
}

#[tokio::test]
async fn a_secret_column_is_no_filter_selector_or_order_even_if_it_is_shown() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema("type User @crud { id: ID! password: String @unique }").test().await;
    for input in ["UserWhereInput", "UserWhereUniqueInput", "UserOrderByInput"] {
        assert!(!members(&api, input).await.contains("password"), "{input}");
    }
    assert_eq!(members(&api, "UserUpdateInput").await, "password");
}

struct Needs;

impl Directive for Needs {
    fn definition(&self) -> &str {
        "directive @needs(user: Int!) on OBJECT | FIELD_DEFINITION"
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let least: i64 = field.arg("user")?;
        field.guard(move |call| if call.user_id() >= Some(least) { Ok(()) } else { Err(Error::forbidden()) });
        Ok(())
    }
}

#[tokio::test]
async fn a_weaker_check_on_a_relation_does_not_replace_that_of_its_type() {
    let scratch = Scratch::with_fixture().await;
    let sdl = "type Post @crud { id: ID! comments: [Comment!]! @hasMany @needs(user: 1) }
        type Comment @crud @needs(user: 3) { id: ID! }";
    let api = scratch.schema(sdl).directive(Needs).test().await;
    let count = "{ posts { commentsConnection { aggregate { count } } } }";
    api.query(count).acting_as(2).await.assert_error_code("FORBIDDEN");
    api.query(count).acting_as(3).await.assert_ok();
}

struct Resource;

impl Directive for Resource {
    fn definition(&self) -> &str {
        "directive @resource on OBJECT"
    }

    fn rewrite(&self, site: &mut sealight::directive::Rewriter<'_>) -> Result<(), Fault> {
        let crud = sealight::sdl::parse_directive_use("@crud", site.span())?;
        site.ty().unwrap().directives.push(crud);
        Ok(())
    }
}

#[tokio::test]
async fn a_guard_holds_where_another_directive_adds_crud() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema("type Tag @guard @resource { id: ID! }").directive(Resource).test().await;
    refuse(&api, [("mutation { deleteManyTags(where: {}) { count } }", "Unauthenticated.")]).await;
}

#[tokio::test]
async fn leaving_out_first_does_not_get_around_the_largest_page() {
    let scratch = Scratch::with_fixture().await;
    let settings = sealight::Settings::from_toml("pagination.max_count = 2").unwrap();
    let api = scratch.schema("type Country @crud { id: Int! }").settings(settings).test().await;
    refuse(&api, [("{ countries { id } }", "More than 2 rows match")]).await;
    expect(
        &api,
        [
            ("{ countries(skip: 1) { id } }", json!({ "countries": [{ "id": 2 }, { "id": 3 }] })),
            (
                "{ it: countriesConnection { pageInfo { endCursor hasNextPage } } }",
                json!({ "it": { "pageInfo": { "endCursor": "2", "hasNextPage": true } } }),
            ),
        ],
    )
    .await;
}

#[tokio::test]
async fn a_node_is_selected_by_the_id_that_it_shows() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema("type Country @crud @node { id: ID! }").test().await;
    expect(
        &api,
        [(r#"{ country(where: { id: "Q291bnRyeToy" }) { id } }"#, json!({ "country": { "id": "Q291bnRyeToy" } }))],
    )
    .await;
}
