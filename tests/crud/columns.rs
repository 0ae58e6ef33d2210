//! What the kind of a column, and the directives on its field, make of the inputs.

use serde_json::json;

use super::{expect, members, refuse, with_tables};
use crate::support::Scratch;

#[tokio::test]
async fn json_is_written_but_not_compared() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"
        type User @crud { id: ID! settings: Settings theme: String @rename(attribute: "settings.theme") }
        type Settings { theme: Theme! size: Int }
        enum Theme { DARK @enum(value: "dark") LIGHT @enum(value: "light") }
        type Post @crud { id: ID! keywords: [String!] }"#;
    let api = scratch.schema(sdl).test().await;
    expect(&api, [
        ("mutation { updateUser(where: {id: 3}, data: {settings: {theme: DARK, size: 9}}) { theme settings { theme size } } }",
            json!({"updateUser": {"theme": "dark", "settings": {"theme": "DARK", "size": 9}}})),
        (r#"mutation { updatePost(where: {id: 3}, data: {keywords: ["a", "b"]}) { keywords } }"#,
            json!({"updatePost": {"keywords": ["a", "b"]}})),
    ]).await;
    assert_eq!(members(&api, "UserOrderByInput").await, "id_ASC id_DESC");
    assert!(!members(&api, "PostWhereInput").await.contains("keywords"));
}

#[tokio::test]
async fn a_field_keeps_its_name_where_another_would_have_a_filter_of_that_name() {
    let scratch = with_tables(
        "create table visits (id KEY, logged integer, logged_in integer); insert into visits (logged, logged_in) values (1, 2), (2, 1)",
    )
    .await;
    let api = scratch.schema("type Visit @crud { id: ID! logged: Int logged_in: Int }").test().await;
    expect(&api, [("{ visits(where: {logged_in: 1}) { id } }", json!({"visits": [{"id": "2"}]}))]).await;
}

#[tokio::test]
async fn an_update_may_leave_out_what_is_required_but_not_clear_it() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type Profile @crud { id: ID! bio: String! website: String @rules(apply: ["required"]) }"#;
    let api = scratch.schema(sdl).test().await;
    let kept = json!({"updateProfile": {"bio": "New."}});
    expect(&api, [(r#"mutation { updateProfile(where: {id: 1}, data: {bio: "New."}) { bio } }"#, kept)]).await;
    refuse(
        &api,
        [
            ("mutation { updateProfile(where: {id: 1}, data: {bio: null}) { id } }", "\"bio\" cannot be null"),
            ("mutation { updateManyProfiles(where: {}, data: {bio: null}) { count } }", "\"bio\" cannot be null"),
            ("mutation { updateProfile(where: {id: 1}, data: {website: null}) { id } }", "not valid"),
            (r#"mutation { createProfile(data: {bio: "New."}) { id } }"#, "not valid"),
        ],
    )
    .await;
}

#[tokio::test]
async fn a_hidden_field_that_is_dropped_serves_validation_alone() {
    let scratch = Scratch::with_fixture().await;
    let sdl = r#"type User @crud {
        id: ID! password: String @hidden @hash @rules(apply: ["confirmed"]) password_confirmation: String @hidden @drop
    }"#;
    let api = scratch.schema(sdl).test().await;
    let update = |again| {
        format!(
            r#"mutation {{ updateUser(where: {{id: 1}}, data: {{password: "a", password_confirmation: "{again}"}}) {{ id }} }}"#
        )
    };
    api.query(update("b").as_str()).await.assert_validation_keys(["data.password"]);
    api.query(update("a").as_str()).await.assert_ok();
}

#[tokio::test]
async fn a_global_id_selects_its_row() {
    let scratch = Scratch::with_fixture().await;
    let api = scratch.schema("type Role @crud { id: ID! @globalId name: String! }").test().await;
    expect(
        &api,
        [(
            r#"{ role(where: {id: "Um9sZToy"}) { id } roles(where: {id_in: ["Um9sZToz"]}) { name } }"#,
            json!({"role": {"id": "Um9sZToy"}, "roles": [{"name": "reader"}]}),
        )],
    )
    .await;
}
