//! Where `@inject` reaches, and that nothing overrides it.

use serde_json::json;

use super::count;
use crate::support::Scratch;

const SCHEMA: &str = r#"
    type Query { comments: [Comment!]! @all }
    type Mutation {
      byColumn(input: CommentInput! @spread): Comment @create @inject(context: "user.id", name: "user_id")
      byConnect(input: CommentInput! @spread): Comment @create @inject(context: "user.id", name: "user.connect")
      byNest(input: CommentInput! @spread): Comment @create @inject(context: "user.id", name: "more.user_id")
      forEach(inputs: [CommentInput!]!): [Comment!] @createMany @inject(context: "user.id", name: "inputs.*.user_id")
      forAll(inputs: [CommentInput!]!): [Comment!] @createMany @inject(context: "user.id", name: "user_id")
      post(title: String! = "t", comments: Comments, replies: [CommentInput!] @create(relation: "comments")): Post
        @create
        @inject(context: "user.id", name: "comments.create.*.user_id")
        @inject(context: "user.id", name: "replies.*.user_id")
      me(id: ID, more: MoreOfUser @nest, roles: Roles): User
        @update
        @inject(context: "user.id", name: "id")
        @inject(context: "user.name", name: "roles.connect.*.note")
      stock(sku: String, name: String! = "n"): Product @upsert @inject(context: "user.name", name: "id")
    }
    input CommentInput {
      reply: String! = "r"
      user_id: ID
      userId: ID
      user: Author
      more: More @nest
      author: UserInput @create(relation: "user")
    }
    input More { userId: ID, user: Author }
    input Author { connect: ID, disconnect: Boolean, create: UserInput }
    input UserInput { name: String! = "n", email: String! }
    input Comments { create: [CommentInput!] }
    input MoreOfUser { id: ID, name: String }
    input Roles { connect: [RoleLink!] }
    input RoleLink { id: ID!, note: String }
    type Post { comments: [Comment!]! @hasMany }
    type Comment { user_id: ID user: User @belongsTo }
    type User { id: ID! name: String! roles: [Role!]! @belongsToMany }
    type Role { id: ID! }
    type Product { sku: ID! }"#;

#[tokio::test]
async fn no_way_to_name_an_owner_overrides_the_injected_one() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let mut addresses = 0..;
    let own = json!({ "user_id": "3" });
    for attempt in [
        "user_id: 1",
        "userId: 1",
        "user: { connect: 1 }",
        "user: { disconnect: true }",
        "user: null, more: null",
        r#"user: { create: { email: "ADDRESS" } }"#,
        "more: { userId: 1 }",
        "more: { user: { connect: 1 } }",
        r#"author: { email: "ADDRESS" }"#,
    ] {
        let mut input = || format!("{{ {} }}", attempt.replace("ADDRESS", &addresses.next().unwrap().to_string()));
        let mut fields = Vec::new();
        fields.extend(
            ["byColumn", "byConnect", "byNest"]
                .map(|it| (format!("{it}(input: {}) {{ user_id }}", input()), own.clone())),
        );
        fields.extend(
            ["forEach", "forAll"]
                .map(|it| (format!("{it}(inputs: [{}, {{}}]) {{ user_id }}", input()), json!([own, own]))),
        );
        let nested =
            format!("post(comments: {{ create: [{}] }}, replies: [{}]) {{ comments {{ user_id }} }}", input(), input());
        fields.push((nested, json!({ "comments": [own, own] })));
        for (field, expected) in fields {
            let response = api.query(format!("mutation {{ it: {field} }}")).acting_as(3).await;
            assert_eq!(response.json(), &json!({ "data": { "it": expected } }), "{field}");
        }
    }
    let response = api.query("mutation { post { comments { user_id } } }").acting_as(3).await;
    response.assert_data(json!({ "post": { "comments": [] } }));
}

#[tokio::test]
async fn an_injected_key_or_pivot_value_cannot_be_replaced() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    let query = r#"mutation {
      me(id: 1, more: { id: 99, name: "Em" }, roles: { connect: [{ id: 4, note: "mine" }] }) { id name }
      stock(sku: "other") { sku }
      again: stock(sku: "other") { sku }
    }"#;
    let expected = json!({ "me": { "id": "5", "name": "Em" }, "stock": { "sku": "Emi" }, "again": { "sku": "Emi" } });
    api.query(query).acting_as(5).await.assert_data(expected);
    assert_eq!(count(&scratch, "role_user where user_id = 5 and note = 'Emi'").await, 1);
}
