//! How many statements `@createMany` takes.

use sealight::testing::TestResponse;
use serde_json::{Value as Json, json};

use super::{count, with_tables};
use crate::support::Scratch;

const SCHEMA: &str = r#"
    type Query { posts: [Post!]! @all }
    type Mutation {
      addPosts(inputs: [PostInput!]!): [Post!] @createMany @inject(context: "user.id", name: "inputs.*.user_id")
      addCategories(inputs: [CategoryInput!]!): [Category!] @createMany
    }
    input PostInput {
      title: String!
      slug: String @rules(apply: ["unique:posts"])
      views: Int @rules(apply: ["exists:users,id"])
      category: Connect
      comments: Comments
      images: Images
    }
    input Connect { connect: ID }
    input Comments { create: [CommentInput!] }
    input CommentInput { reply: String, user: Connect }
    input Images { create: [ImageInput!] }
    input ImageInput { url: String! }
    input CategoryInput { name: String!, children: Categories }
    input Categories { create: [CategoryInput!] }
    type Post {
      id: ID!
      title: String!
      category: Category @belongsTo
      comments: [Comment!]! @hasMany
      images: [Image!]! @morphMany
    }
    type Category { id: ID! children: [Category!]! @hasMany(foreignKey: "parent_id") }
    type Comment { id: ID! reply: String! user: User @belongsTo }
    type Image { url: String! }
    type User { id: ID! }"#;

async fn add_posts(scratch: &Scratch, selection: &str, inputs: impl Iterator<Item = Json>) -> TestResponse {
    let query = format!("mutation($inputs: [PostInput!]!) {{ addPosts(inputs: $inputs) {{ {selection} }} }}");
    let mut settings = Scratch::settings();
    settings.limits.seconds = 600.0;
    let api = scratch.schema(SCHEMA).settings(settings).test().await;
    api.query(query).variables(json!({ "inputs": Json::from_iter(inputs) })).acting_as(4).await
}

#[tokio::test]
async fn ten_thousand_rows_with_rules_owners_and_injected_values_take_a_few_statements() {
    let scratch = Scratch::with_fixture().await;
    let item = |n: usize| json!({ "title": format!("t{n}"), "slug": format!("s{n}"), "views": n % 5 + 1, "category": { "connect": n % 2 + 1 } });
    let response = add_posts(&scratch, "id title", (0..10_000).map(item)).await;
    let expected = (0..10_000).map(|n| json!({ "id": (n + 11).to_string(), "title": format!("t{n}") }));
    assert!(response.assert_ok().data()["addPosts"] == Json::from_iter(expected));
    assert!(response.statements().len() <= 15, "{}", response.statements().len());
    assert_eq!(count(&scratch, "posts where user_id = 4 and category_id = 2").await, 5_000);
}

#[tokio::test]
async fn new_children_share_statements_and_keep_the_order_of_their_keys() {
    let scratch = Scratch::with_fixture().await;
    let item = |n: usize| {
        let comments =
            [json!({ "reply": format!("a{n}"), "user": { "connect": 2 } }), json!({ "reply": format!("b{n}") })];
        json!({ "title": "t", "comments": { "create": comments }, "images": { "create": [{ "url": n.to_string() }] } })
    };
    let response = add_posts(&scratch, "comments { id reply } images { url }", (0..200).map(item)).await;
    let expected = (0..200).map(|n| {
        let comment =
            |at: usize, letter| json!({ "id": (11 + 2 * n + at).to_string(), "reply": format!("{letter}{n}") });
        json!({ "comments": [comment(0, 'a'), comment(1, 'b')], "images": [{ "url": n.to_string() }] })
    });
    response.assert_data(json!({ "addPosts": Json::from_iter(expected) }));
    assert!(response.statements().len() <= 12, "{}", response.statements().len());

    let faulty = [item(0), json!({ "title": "t", "comments": { "create": [{ "reply": null }] } })];
    add_posts(&scratch, "id", faulty.into_iter()).await.assert_error_code("NOT_NULL_VIOLATION");
    assert_eq!(count(&scratch, "posts").await, 210);
}

#[tokio::test]
async fn children_in_the_table_of_their_parents_are_numbered_depth_first() {
    let scratch = Scratch::with_fixture().await;
    let item = r#"{ name: "parent", children: { create: [{ name: "child" }] } }"#;
    let query = format!("mutation {{ addCategories(inputs: [{item}, {item}]) {{ id children {{ id }} }} }}");
    scratch.schema(SCHEMA).test().await.query(query).await.assert_data(json!({ "addCategories": [
        { "id": "6", "children": [{ "id": "7" }] },
        { "id": "8", "children": [{ "id": "9" }] },
    ] }));
}

#[allow(unreachable_pub, reason = "SeaORM needs them public")]
mod note {
    use sea_orm::{ActiveValue::Set, entity::prelude::*};

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "notes")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub body: String,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    #[sea_orm::prelude::async_trait::async_trait]
    impl ActiveModelBehavior for ActiveModel {
        async fn before_save<C: ConnectionTrait>(mut self, db: &C, _: bool) -> Result<Self, DbErr> {
            self.body = Set(format!("{} after {}", self.body.as_ref(), Entity::find().count(db).await?));
            Ok(self)
        }
    }
}

#[tokio::test]
async fn hooks_see_each_row_and_those_before_it() {
    let scratch = with_tables("create table notes (id KEY, body varchar(20) not null)").await;
    let builder = scratch.schema(
        "type Query { notes: [Note!]! @all }
         type Mutation { add(inputs: [NoteInput!]!): [Note!] @createMany }
         input NoteInput { body: String! }
         type Note { body: String! }",
    );
    let query = r#"mutation { add(inputs: [{ body: "a" }, { body: "b" }]) { body } }"#;
    let response = builder.clone().entity(note::Entity).test().await.query(query).await;
    response.assert_data(json!({ "add": [{ "body": "a after 0" }, { "body": "b after 1" }] }));

    let response = builder.entity_without_hooks(note::Entity).test().await.query(query).await;
    response.assert_data(json!({ "add": [{ "body": "a" }, { "body": "b" }] }));
    assert_eq!(response.statements().iter().filter(|sql| sql.starts_with("INSERT")).count(), 1);
}
