//! Which columns and relations a client can name.

use sealight::testing::TestApi;

use super::{AssertIds, settings};
use crate::support::Scratch;

const SCHEMA: &str = r#"
    type Query {
      users(where: _ @whereConditions, orderBy: _ @orderBy): [User!]! @all
      listed(where: _ @whereConditions(columns: ["password"])): [User!]! @all
      posts(where: _ @whereConditions, hasAuthor: _ @whereHasConditions, orderBy: _ @orderBy): [Post!]! @all
    }
    type User {
      id: Int! name: String age: Int @guard
      posts: [Post!]! @hasMany
      comments: [Comment!]! @hasMany @guard
    }
    type Post { id: Int! author: User @belongsTo }
    type Comment { id: Int! }"#;

/// Every way to name a column of `users`.
fn uses(column: &str) -> [String; 6] {
    let test = format!(r#"{{ column: "{column}", operator: IS_NULL }}"#);
    [
        format!("users(where: {{ OR: [{{ AND: [{test}] }}] }})"),
        format!(r#"users(orderBy: {{ column: "{column}", order: ASC }})"#),
        format!(r#"posts(orderBy: {{ column: "author.{column}", order: ASC }})"#),
        format!(r#"posts(where: {{ HAS: {{ relation: "author", condition: {test} }} }})"#),
        format!("posts(hasAuthor: {test})"),
        format!(r#"listed(where: {{ HAS: {{ relation: "posts.author", condition: {test} }} }})"#),
    ]
    .map(|field| format!("{{ {field} {{ id }} }}"))
}

async fn assert_open_and_closed(api: &TestApi, open: &str, closed: &[&str]) {
    for query in uses(open) {
        api.query(query.as_str()).await.assert_ok();
    }
    for query in closed.iter().flat_map(|column| uses(column)) {
        api.query(query.as_str()).await.assert_error("There is no column").assert_statements(0);
    }
}

#[tokio::test]
async fn a_secret_column_is_refused_in_every_spelling_unless_it_is_listed() {
    let scratch = Scratch::with_fixture().await;
    let more = "secret_columns = ['rank_level']\nmodels.User.secret_columns = ['settings']";
    let api = scratch.schema(SCHEMA).settings(settings(more)).test().await;
    let closed = ["password", "Password", "users.password", "password->a", "rankLevel", "settings->theme"];
    assert_open_and_closed(&api, "email", &closed).await;
    api.query(r#"{ listed(where: { column: PASSWORD, value: "unset" }) { id } }"#).await.assert_ids(&[1, 2]);
}

#[tokio::test]
async fn exposed_only_narrows_clients_to_what_unguarded_fields_show() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema(SCHEMA).settings(settings("exposed_only = true")).test().await;
    assert_open_and_closed(&api, "name", &["email", "age"]).await;
    api.query(r#"{ users(where: { HAS: { relation: "comments" } }) { id } }"#)
        .await
        .assert_error("There is no relation");
}

#[tokio::test]
async fn a_part_of_a_json_column_does_not_expose_the_rest() {
    let scratch = Scratch::with_fixture().await;
    let more = r#"extend type User { theme: String @rename(attribute: "settings.theme") settings: Look }
        type Look { theme: String }"#;
    let api = scratch.schema(SCHEMA).schema(more).settings(settings("exposed_only = true")).test().await;
    assert_open_and_closed(&api, "name", &["settings", "settings->size"]).await;
}

#[tokio::test]
async fn a_column_is_secret_however_the_table_spells_it() {
    let scratch = Scratch::new().await;
    let sql = r#"create table logins (id integer primary key, "Password" text, "rememberToken" text)"#;
    scratch.run(&sql.replace('"', scratch.pick(["\"", "\"", "`"]))).await;
    let api =
        scratch.schema("type Query { logins(by: _ @orderBy): [Login!]! @all } type Login { id: ID }").test().await;
    for column in ["Password", "rememberToken"] {
        let query = format!(r#"{{ logins(by: {{ column: "{column}", order: ASC }}) {{ id }} }}"#);
        api.query(query).await.assert_error("There is no column");
    }
}

#[tokio::test]
async fn a_relation_that_a_resolver_reads_stays_closed_to_clients() {
    let scratch = Scratch::with_fixture().await;
    let builder = scratch.schema(SCHEMA).schema("extend type User { roleCount: Int }");
    let api = builder
        .resolver("User.roleCount", |call| async move { Ok(call.related_rows("roles").await?.len()) })
        .test()
        .await;
    api.query("{ users { roleCount } }").await.assert_ok();
    api.query(r#"{ users(where: { HAS: { relation: "roles" } }) { id } }"#).await.assert_error("There is no relation");
}
