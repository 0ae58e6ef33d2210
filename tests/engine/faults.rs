//! The report on a faulty schema. It is the same on every database.

use insta::assert_snapshot;
use sealight::BuildError;

use crate::support::Scratch;

#[tokio::test]
async fn faults_in_the_schema_itself_are_reported_together() {
    let sdl = r#"type Query {
  posts(status: Status = DRAFTS @eq): [Post!]! @all
  post(id: ID! @eq): Post @fnd
  users: [User!]! @all(scope: ["admin"])
  page: [User!]! @paginate(defaultCount: "ten")
  hello: Strng @field(resolver: "Hello")
  greeting: String @field(resolver: "App\\Helo")
  nothing: String
  both: [User!]! @all @first
}
type Post @eq { id: ID! day: Day }
type User implements Named { id: ID! }
interface Named { name: String }
enum Status { DRAFT }
scalar Day @scalar(class: "Dat")
extend type Usr { age: Int }
type User { email: String }"#;
    let scratch = Scratch::with_fixture().await;
    let report = scratch.schema(sdl).resolver("Hello", |_| async { Ok("Hello") }).faults().await;
    assert_snapshot!(report);
}

#[tokio::test]
async fn faults_against_the_database_are_reported_together() {
    let sdl = r#"type Query {
  posts(titel: String @eq): [Post!]! @all(scopes: ["publishd"])
  comments: [Coment!]! @all
  count: Int @count(model: "Usr")
}
type Mutation {
  addTag(nam: String!): Tag @create
}
type Post {
  id: ID!
  bodi: String
  headline: String @rename(attribute: "tilte")
  published: [Boolean]
  videos: [Video!]! @hasMany
  commentCount: Int @count(relation: "coments")
  comments: [Comment!]! @hasMany
}
type Coment { id: ID! }
type Comment { id: ID! }
type Video { id: ID! }
type Tag { id: ID! }"#;
    let scratch = Scratch::with_fixture().await;
    let settings = super::settings("models.Post.scopes.published = { column = 'published', value = true }");
    let report = scratch.schema(sdl).settings(settings).faults().await;
    assert_snapshot!(report);
}

#[tokio::test]
async fn one_mistake_is_one_fault() {
    let types = "type Post { id: ID! title: String } type User { id: ID! }";
    let scratch = Scratch::with_fixture().await;
    let mut cascades = Vec::new();
    for (sdl, mention) in [
        ("type Query { a: [Psot!]! @all }", "Psot"),
        ("type Query { a: [Psot!]! @paginate }", "Psot"),
        ("type Query { a: [Psot!]! @paginate(type: CONNECTION) }", "Psot"),
        ("type Query { a(id: ID @eq): Psot @find }", "Psot"),
        ("type Query { a(id: Idd @eq): Post @find }", "Idd"),
        ("type Query { a: [Post!]! @al }", "@al"),
        ("type Query { a: [Post!]! @all a: [Post!]! @paginate }", "twice"),
        ("type Query { a(id: ID, id: ID @eq): [Post!]! @all }", "twice"),
        ("type Query { a(o: _ @ordrBy(columns: [\"id\"])): [Post!]! @all }", "ordrBy"),
        ("type Query { a(o: _ @orderBy(colums: [\"id\"])): [Post!]! @all }", "colums"),
        ("type Query { a: [Post!]! @paginate(type: SIMPEL) }", "SIMPEL"),
        ("type Query { a: [Post!]! @all } type Mutation { b(in: Inptu @spread): Post @create }", "Inptu"),
        (
            "type Query { a: [Post!]! @all } type Mutation { b(name: String @renam(attribute: \"title\")): Post @create }",
            "renam",
        ),
        ("type Query { a(name: String @renam(attribute: \"title\") @eq): [Post!]! @all }", "renam"),
        ("type Query { a: [Post!]! @all } extend type Post { author: Usr @belongsTo }", "Usr"),
        ("type Query { a: [Post!]! @all } extend type Post { user: User @belongTo }", "belongTo"),
        ("type Query { a: [Post!]! @all } extend type Post { createdAt: Day } scalar Day", "Day"),
        ("type Query { a: [Page!]! @all b: Page @first } type Page { id: ID user: User @belongsTo }", "Page"),
        ("type Query { a: [Page!]! @paginate } type Page @model(class: \"Pots\") { user: User @belongsTo }", "Pots"),
        ("type Query { a: [Page!]! @all } type Page @modle(class: \"Post\") { id: ID }", "modle"),
        ("type Query { a: [Image!]! @all } type Image { imageable: Ownr @morphTo }", "Ownr"),
    ] {
        let Err(BuildError::Schema(error)) = scratch.schema(sdl).schema(types).build().await else { panic!("{sdl}") };
        if !matches!(error.faults(), [only] if only.message().contains(mention)) {
            cascades.push(format!("{sdl}\n{error}"));
        }
    }
    assert!(cascades.is_empty(), "{}", cascades.join("\n\n"));
}
