//! How many statements an operation takes, and what they select.

use sealight::testing::TestResponse;
use serde_json::json;

use crate::support::Scratch;

const SCHEMA: &str = r#"
    type Query {
      users(first: Int @limit): [User!]! @all
      post(id: ID! @eq): Post @find
      images(id: [ID!] @in): [Image!]! @all
    }
    type User {
      name: String!
      email: String!
      profile: Profile @hasOne
      posts: [Post!]! @hasMany
      page: [Post!]! @hasMany(relation: "posts", type: PAGINATOR)
      roles: [Role!]! @belongsToMany
      postCount: Int! @count(relation: "posts")
    }
    type Post {
      headline: String! @rename(attribute: "title")
      slug: String
      body: String
      views: Int!
      user: User @belongsTo
      images: [Image!]! @morphMany
    }
    type Profile { bio: String }
    type Role { name: String! }
    type Image { url: String! imageable: Imageable @morphTo }
    union Imageable = User | Post"#;

/// Those of some telling columns that any statement mentions.
fn mentioned(response: &TestResponse) -> Vec<&'static str> {
    let columns = ["title", "slug", "body", "views", "name", "email", "password", "url"];
    columns.into_iter().filter(|it| response.assert_ok().statements().iter().any(|sql| sql.contains(it))).collect()
}

#[tokio::test]
async fn two_thousand_parents_take_as_many_statements_as_two() {
    let scratch = Scratch::with_fixture().await;
    let rows = |row: fn(u32) -> String| Vec::from_iter((100..2095).map(row)).join(",");
    let users = rows(|id| format!("({id}, 'User {id}', '{id}@example.com')"));
    let posts = rows(|id| format!("({id}, {id}, 'Post {id}')"));
    scratch.run(&format!("insert into users (id, name, email) values {users}")).await;
    scratch.run(&format!("insert into posts (id, user_id, title) values {posts}")).await;

    let api = scratch.schema(SCHEMA).test().await;
    let query = "query($first: Int) { users(first: $first) {
        profile { bio } roles { name } postCount page(first: 1) { data { headline } paginatorInfo { total } }
        posts { user { name } images { imageable { __typename } } }
    } }";
    let few = api.query(query).variables(json!({ "first": 2 })).await;
    let many = api.query(query).variables(json!({ "first": 2000 })).await;
    many.assert_ok().assert_statements(few.assert_ok().statements().len());
    assert!(few.statements().len() <= 10);
    assert_eq!(
        many.data()["users"][1999],
        json!({
            "profile": null, "roles": [], "postCount": 1,
            "page": { "data": [{ "headline": "Post 2094" }], "paginatorInfo": { "total": 1 } },
            "posts": [{ "user": { "name": "User 2094" }, "images": [] }],
        })
    );
}

#[tokio::test]
async fn only_the_needed_columns_are_selected() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).test().await;
    for (query, columns) in [
        ("{ post(id: 1) { headline } }", &["title"][..]),
        ("{ post(id: 1) { __typename } }", &[]),
        ("{ post(id: 1) { user { email } } }", &["email"]),
        (
            "{ post(id: 1) { slug } ...More } fragment More on Query { post(id: 1) { ... { views } } }",
            &["slug", "views"],
        ),
        ("{ users { page(first: 1) { a: data { slug } b: data { body } } } }", &["slug", "body"]),
        ("{ images { imageable { ... on Post { headline } ... on User { name } } } }", &["title", "name"]),
        ("{ images { imageable { ... on Post { slug } } } }", &["slug"]),
    ] {
        let query = query.replace("images {", "images(id: [1, 2]) {");
        assert_eq!(mentioned(&api.query(query.as_str()).await), columns, "{query}");
    }
}
