//! The spellings of Lighthouse 3.

use blog::entities::user;
use sea_orm::{ColumnTrait, QueryFilter, QuerySelect};
use sealight::{Json, Result, Search, SearchEngine, Subscription, Value, sql::Model, testing};
use serde_json::json;

use crate::{
    authorization::{assert_mentions, teams},
    support::Scratch,
};

#[allow(unreachable_pub, reason = "the derives need public types")]
mod post {
    use sea_orm::entity::prelude::*;

    #[derive(Clone, Debug, PartialEq, DeriveEntityModel)]
    #[sea_orm(table_name = "posts")]
    pub struct Model {
        #[sea_orm(primary_key)]
        pub id: i64,
        pub views: i32,
    }

    #[derive(Clone, Copy, Debug, EnumIter, DeriveRelation)]
    pub enum Relation {}

    impl ActiveModelBehavior for ActiveModel {}
}

struct Plain;

impl Subscription for Plain {}

impl SearchEngine for Plain {
    async fn search(&self, _: Search<'_>) -> Result<Vec<Value>> {
        Ok(vec![4.into()])
    }

    fn covers(&self, _: &Model, index: Option<&str>) -> bool {
        index == Some("my.index")
    }
}

async fn api(scratch: &Scratch) -> testing::TestApi {
    scratch
        .schema(include_str!("older.graphql"))
        .settings(teams::settings("pagination.amount_argument = 'count'\norder_by.column_field = 'field'"))
        .query_builder(user::Entity, "MyClass@limit", |select, _, limit| Ok(select.limit(limit.parse::<u64>()?)))
        .query_builder(post::Entity, "Blog@visiblePosts", |select, _, _| Ok(select.filter(post::Column::Views.gt(900))))
        .scope(user::Entity, "verified", |_| user::Column::Id.eq(5))
        .method(user::Entity, "getSummary", |user, _| Ok(user.email.clone()))
        .policy(post::Entity, "view", |_, post| post.views > 0)
        .model_policy(post::Entity, "create", |call| call.user().is_some())
        .complexity("Analyzer@posts", |below, _| below)
        .listener("Created", |_| async { Ok(()) })
        .resolver("Statistics@seven", |_| async { Ok(7) })
        .resolver("NodeResolver@employee", |call| async move { Ok(Json(json!({ "name": call.arg::<String>("id")? }))) })
        .type_resolver("UnionResolver@person", |_, _| Ok("User"))
        .type_resolver("Titled@resolveType", |_, _| Ok("Post"))
        .subscription("PostUpdatedSubscription", Plain)
        .search_engine(Plain)
        .test()
        .await
}

#[tokio::test]
async fn the_older_forms_read() {
    let scratch = Scratch::with_fixture().await;
    let api = api(&scratch).await;
    let ids = |ids: &[u8]| serde_json::Value::from_iter(ids.iter().map(|id| json!({ "id": id.to_string() })));
    let query = r#"{
        me { id rank createdAt summary jobs { name } profile { id } posts(not: "published") { id } paged(count: 1) { data { id } } }
        users(limit: 1) { name }
        verified { name }
        userByAge(age: 25) { name }
        post(id: 1) { writer { name } }
        posts(count: 5, excludeIds: [3], created_at: 2021, orderBy: [{ field: "views", order: DESC }]) { data { id } }
        visible { edges { node { id } } }
        found(count: 5, search: "tides") { data { id } }
        within(published_on: { from: "2020-01-01", to: "2020-12-31" }) { id }
        withinPair(after: "2020-01-01", before: "2020-12-31") { id }
        outside(during: { from: "2020-01-01", to: "2022-12-31" }) { id }
        outsidePair(from: "2020-01-01", to: "2022-12-31") { id }
        prime temperature todos
        person { __typename }
        titled { __typename }
        user: node(id: "VXNlcjoy") { ... on User { name } }
        employee: node(id: "RW1wbG95ZWU6RW1p") { ... on Employee { name } }
    }"#;
    api.query(query).acting_as(1).await.assert_data(json!({
        "me": {
            "id": "VXNlcjox", "rank": "ADMIN", "createdAt": "2020-01-01 10:00:00", "summary": "ada@example.com",
            "jobs": [{ "name": "admin" }, { "name": "editor" }, { "name": "reader" }],
            "profile": { "id": "1" }, "posts": ids(&[3]), "paged": { "data": ids(&[1]) },
        },
        "users": [{ "name": "Ada" }],
        "verified": [{ "name": "Emi" }],
        "userByAge": { "name": "Bram" },
        "post": { "writer": { "name": "Ada" } },
        "posts": { "data": ids(&[6, 4]) },
        "visible": { "edges": [{ "node": { "id": "6" } }] },
        "found": { "data": ids(&[4]) },
        "within": ids(&[1, 2]), "withinPair": ids(&[1, 2]), "outside": ids(&[8, 10]), "outsidePair": ids(&[8, 10]),
        "prime": 7, "temperature": 7, "todos": 7,
        "person": { "__typename": "User" }, "titled": { "__typename": "Post" },
        "user": { "name": "Bram" }, "employee": { "name": "Emi" },
    }));
    api.query("{ post(id: 3) { id } }").await.assert_error_code("FORBIDDEN");
    let long = api.query(r#"{ posts(count: 1, slug: "long") { data { id } } }"#).await;
    assert_eq!(long.errors()[0]["extensions"]["validation"], json!({ "slug": ["Too long."] }));
}

#[tokio::test]
async fn the_older_forms_write() {
    let scratch = Scratch::with_fixture().await;
    let api = api(&scratch).await;
    let writes = r#"mutation {
        createUser(name: " Finn ", email: "finn@example.com", password: "secret") { name password }
        updateUser(id: 2, name: "Bo") { name }
        upsertUser(id: 123, name: "Gus", email: "gus@example.com") { name }
        createFlat(input: { title: "a" }) { title }
        createOwn(input: { title: "b" }) { writer { name } }
        createEntry(input: { title: "c" }) { title }
        updatePost(id: 1, input: { title: "d" }) { title }
        updateByKeyName(sku: "007", name: "e") { name }
        updateById(id: "7", name: "f") { name }
        deletePost(id: 1) { title }
        deletePosts(id: [2, 3]) { id }
        deleteGlobal(id: "VXNlcjo0") { name }
    }"#;
    let response = api.query(writes).acting_as(1).await;
    response.assert_ok().assert_data_includes(json!({
        "createUser": { "name": "Finn" }, "updateUser": { "name": "Bo" }, "upsertUser": { "name": "Gus" },
        "createFlat": { "title": "a" }, "createOwn": { "writer": { "name": "Ada" } }, "createEntry": { "title": "c" },
        "updatePost": { "title": "d" }, "updateByKeyName": { "name": "e" }, "updateById": { "name": "f" },
        "deletePost": { "title": "d" }, "deletePosts": [{ "id": "2" }, { "id": "3" }],
        "deleteGlobal": { "name": "Dara O'Neil" },
    }));
    assert!(response.data()["createUser"]["password"].as_str().unwrap().starts_with("$2"));
    api.query(r#"mutation { attach(email: ["a@example.com", "b"]) }"#)
        .await
        .assert_validation_keys(["email", "email.1"]);
}

#[tokio::test]
async fn an_example_that_is_no_graphql_is_told_what_to_write() {
    for (sdl, advice) in [
        (r#"type Query { total: Int @field("Statistics@total") }"#, r#"write `@field(resolver: "Statistics@total")`"#),
        (
            r#"type Query { active @field(resolver: "User@active") }"#,
            "the field `active` needs a type: write `active: TYPE`",
        ),
        (r#"type Query { a(n: Int @builder(method: "App\MyClass@limit")): Int }"#, r"write `\\` for a backslash"),
    ] {
        assert_mentions(&testing::without_database().schema(sdl).faults().await, [advice]);
    }
}
