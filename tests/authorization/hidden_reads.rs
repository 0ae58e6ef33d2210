//! On every path that reads, a row that a rule hides is like one that does not exist.

use sea_orm::{ColumnTrait, Condition, EntityTrait, QueryFilter};
use sealight::{Builder, testing::TestApi};
use serde_json::{Value as Json, json};

use super::{
    assert_mentions,
    teams::{self, comment, post},
};

const SCHEMA: &str = r#"
    type Query {
      posts(
        where: _ @whereConditions
        orderBy: _ @orderBy(relations: [{ relation: "comments" }, { relation: "tags" }, { relation: "user", columns: ["title"] }])
        hasTags: _ @whereHasConditions(relation: "tags")
        unscoped: Boolean @withoutGlobalScopes(names: ["titled", "SoftDeletingScope"])
        or: Int @builder(method: "orViews")
      ): [Post!]! @all @softDeletes
      users(where: _ @whereConditions): [User!]! @all
      images: [Image!]! @all
      tags: [Tag!]! @all
      links: [PostTag!]! @all
      find(id: ID! @whereKey): Post @find
      first(title: String! @eq): Post @first
      articles: [Article!]! @all
      pages: [Post!]! @paginate
      simple: [Post!]! @paginate(type: SIMPLE)
      relay: [Post!]! @paginate(type: CONNECTION)
      keyset: [Post!]! @paginate(type: KEYSET)
      count: Int! @count(model: "Post")
      sum: Int @aggregate(model: "Post", column: "views", function: SUM)
      mine: [Post!]! @all @whereAuth(relation: "user")
      selected: [Post!]!
      exists(id: ID! @rules(apply: ["exists:posts,id"])): Boolean @field(resolver: "yes")
      bound(id: ID! @bind(class: "Post")): Boolean @field(resolver: "yes")
    }
    type User {
      id: ID!
      posts(limit: Int @limit): [Post!]! @hasMany
      pages: [Post!]! @hasMany(relation: "posts", type: PAGINATOR)
      profile: Profile @hasOne
      comments: [Comment!]! @hasManyThrough
      lastComment: Comment @hasOneThrough(relation: "comment") @orderBy(column: "id", direction: DESC)
      image: Image @morphOne
      tags: [Tag!]! @morphToMany
      postCount: Int! @count(relation: "posts")
      commentCount: Int! @count(relation: "comments")
      posts_count: Int! @withCount(relation: "posts")
      views: Int @aggregate(relation: "posts", column: "views", function: MAX)
    }
    type Post @node {
      title: String!
      user: User @belongsTo
      parent: Post @belongsTo(foreignKey: "parent_id")
      children: [Post!]! @hasMany(foreignKey: "parent_id")
      comments: [Comment!]! @hasMany
      images: [Image!]! @morphMany
      tags: [Tag!]! @belongsToMany
      tagEdges: [Tag!]! @belongsToMany(relation: "tags", type: CONNECTION)
      tagCount: Int! @count(relation: "tags")
      related: Int!
    }
    type Article @model(class: "Post") { id: ID! }
    type Profile { id: ID! }
    type Comment { id: ID! }
    type Tag { id: ID! users: [User!]! @morphToMany }
    type PostTag { title: String }
    type Image { imageable: Imageable @morphTo }
    union Imageable = User | Post"#;

const READS: &[&str] = &[
    "{ posts { title } }",
    "{ posts(trashed: ONLY) { title } }",
    "{ posts(unscoped: true) { title } }",
    "{ posts(or: 500) { title } }",
    r#"{ posts(where: { OR: [{ column: "team", value: 2 }, { column: "team", value: 1 }] }) { title } }"#,
    "{ find(id: 2) { title } }",
    r#"{ first(title: "b") { title } }"#,
    "{ articles { id } }",
    "{ links { title } }",
    "{ pages(first: 1) { paginatorInfo { total } } }",
    "{ pages(first: 2) { data { title } } }",
    "{ simple(first: 3) { paginatorInfo { hasMorePages } } }",
    "{ relay(first: 2) { pageInfo { total } edges { node { title } } } }",
    "{ keyset(first: 2) { edges { node { title } } } }",
    "{ count }",
    "{ sum }",
    "{ mine { title } }",
    "{ selected { title } }",
    "{ exists(id: 2) }",
    "{ bound(id: 2) }",
    r#"{ node(id: "UG9zdDoy") { id } }"#,
    r#"{ posts(where: { HAS: { relation: "comments", amount: 2 }, AND: [{ column: "id", value: 1 }] }) { title } }"#,
    r#"{ posts(where: { HAS: { relation: "parent" }, AND: [{ column: "id", value: 3 }] }) { title } }"#,
    r#"{ users(where: { HAS: { relation: "posts.comments", condition: { column: "title", value: "c" } } }) { id } }"#,
    r#"{ posts(hasTags: { column: "title", value: "b" }) { title } }"#,
    r#"{ posts(hasTags: { column: "title", value: "c" }) { title } }"#,
    r#"{ posts(where: { column: "id", operator: IN, value: [1, 3] },
         orderBy: [{ comments: { aggregate: COUNT }, order: ASC }]) { title } }"#,
    r#"{ posts(where: { column: "id", operator: IN, value: [1, 3, 4] },
         orderBy: [{ user: { aggregate: MAX, column: TITLE }, order: ASC }]) { title } }"#,
    "{ find(id: 4) { user { id } } }",
    "{ find(id: 3) { parent { title } } }",
    "{ find(id: 1) { children { title } } }",
    "{ find(id: 1) { images { __typename } } }",
    "{ find(id: 1) { tags { id } } }",
    "{ find(id: 1) { tagEdges(first: 1) { pageInfo { total } } } }",
    "{ find(id: 1) { tagCount } }",
    "{ find(id: 1) { related } }",
    "{ find(id: 1) { tags { users { id } } } }",
    "{ images { imageable { ... on Post { title } } } }",
];

/// Each is asked of two users at once, since a batch takes other SQL than one parent does.
const OF_USERS: &[&str] = &[
    "posts { title }",
    "posts(limit: 2) { title }",
    "pages(first: 1, page: 2) { data { title } }",
    "pages(first: 1) { paginatorInfo { total } }",
    "profile { id }",
    "comments { id }",
    "lastComment { id }",
    "image { __typename }",
    "tags { id }",
    "postCount",
    "commentCount",
    "posts_count",
    "views",
];

fn with_code(builder: Builder) -> Builder {
    builder
        .global_scope(post::Entity, "titled", |_| post::Column::Title.ne(""))
        .query_builder(post::Entity, "orViews", |select, _, views| {
            let views = post::Column::Views.eq(views.parse::<i64>()?);
            Ok(select.filter(Condition::any().add(views).add(post::Column::Views.eq(10))))
        })
        .resolver("yes", |_| async { Ok(true) })
        .resolver("Query.selected", |_| async { Ok(post::Entity::find()) })
        .resolver("Post.related", |call| async move { Ok(call.related::<comment::Model>("comments").await?.len()) })
}

async fn answers(api: &TestApi, reads: &[String]) -> Vec<Json> {
    let mut answers = Vec::new();
    for read in reads {
        answers.push(api.query(read.as_str()).acting_as(1).await.json().clone());
    }
    answers
}

#[tokio::test]
async fn each_read_answers_as_if_the_hidden_rows_were_gone() {
    let scratch = teams::database().await;
    let of_users = |it| format!(r#"{{ users(where: {{ column: "team", value: 1 }}) {{ {it} }} }}"#);
    let reads: Vec<_> = READS.iter().map(ToString::to_string).chain(OF_USERS.iter().map(of_users)).collect();
    let open = with_code(teams::schema(&scratch, SCHEMA));
    let (ruled, open) = (teams::with_row_rules(open.clone()).test().await, open.test().await);

    let (hidden, shown) = (answers(&ruled, &reads).await, answers(&open, &reads).await);
    scratch.run(&teams::RULED.map(|table| format!("delete from {table} where team = 2;")).concat()).await;
    let gone = answers(&open, &reads).await;

    let mut wrong = Vec::new();
    for (at, read) in reads.iter().enumerate() {
        if hidden[at] != gone[at] {
            wrong.push(format!("{read}\n  gives {}\n  and not {}", hidden[at], gone[at]));
        } else if shown[at] == gone[at] || shown[at].get("errors").is_some() {
            wrong.push(format!("{read}\n  meets no hidden row: {}", shown[at]));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[tokio::test]
async fn each_request_has_its_own_rules_although_the_plan_is_shared() {
    let scratch = teams::database().await;
    let sdl = "type Query { posts: [Post!]! @all } type Post { id: Int }";
    let api = teams::with_row_rules(teams::schema(&scratch, sdl)).test().await;
    let posts = || api.query("{ posts { id } }");
    posts().acting_as(1).await.assert_data(json!({ "posts": [{ "id": 1 }, { "id": 3 }, { "id": 4 }] }));
    posts().acting_as(2).await.assert_data(json!({ "posts": [{ "id": 2 }] }));
    posts().await.assert_data(json!({ "posts": [] }));
}

#[tokio::test]
async fn all_rules_of_a_model_hold_and_one_without_alternatives_hides_everything() {
    let scratch = teams::database().await;
    let api = teams::schema(&scratch, "type Query { posts: [Post!]! @all } type Post { id: Int }")
        .row_rule(post::Entity, |_| Condition::any().add(post::Column::Team.eq(1)).add(post::Column::Team.eq(3)))
        .row_rule(post::Entity, |context| {
            Condition::any().add_option(context.user_id::<i64>().map(|id| post::Column::UserId.eq(id)))
        });
    let api = api.test().await;
    api.query("{ posts { id } }").acting_as(1).await.assert_data(json!({ "posts": [{ "id": 1 }] }));
    api.query("{ posts { id } }").await.assert_data(json!({ "posts": [] }));
}

#[tokio::test]
async fn the_schema_cannot_offer_to_lift_a_row_rule() {
    let scratch = teams::database().await;
    let sdl =
        r#"type Query { posts(all: Boolean @withoutGlobalScopes(names: ["*"])): [Post!]! @all } type Post { id: ID }"#;
    assert_mentions(&teams::with_row_rules(teams::schema(&scratch, sdl)).faults().await, ["has no global scope `*`"]);
}
