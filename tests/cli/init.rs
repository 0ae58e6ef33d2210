//! `init`.

use std::fs;

use serde_json::{Value as Json, json};

use super::project::{Project, failure, success};
use crate::support::Scratch;

fn data(project: &Project, operation: &str) -> Json {
    serde_json::from_str::<Json>(&success(&mut project.command(&["query", operation]))).unwrap()["data"].take()
}

/// The statements quote names as the standard does.
async fn project_with(sql: &str) -> Project {
    let scratch = Scratch::new().await;
    scratch.run(&sql.replace('"', scratch.pick(["\"", "\"", "`"]))).await;
    Project::empty(scratch)
}

#[tokio::test]
async fn the_schema_has_relations_but_no_secrets_and_no_mutations() {
    let project = Project::empty(Scratch::with_fixture().await);
    success(&mut project.command(&["init"]));
    let printed = success(&mut project.command(&["print-schema"]));
    assert!(!printed.contains("password") && !printed.contains("Mutation"), "{printed}");
    for field in ["country: Country", "profile: Profile", "posts: [Post!]!", "roles: [Role!]!", "parent: Category"] {
        assert!(printed.contains(field), "{field} is not in:\n{printed}");
    }
    let user = &data(&project, "{ user(id: 1) { posts { user { id } } } }")["user"];
    assert_eq!(user["posts"][0], json!({ "user": { "id": "1" } }));
}

#[tokio::test]
async fn mutations_are_written_on_request() {
    let project = Project::empty(Scratch::with_fixture().await);
    success(&mut project.command(&["init", "--mutations"]));
    let id = data(&project, r#"mutation { createVideo(title: "Tides") { id } }"#)["createVideo"]["id"].take();
    let change =
        format!(r#"mutation {{ updateVideo(id: {id}, title: "Ebb") {{ id }} deleteVideo(id: {id}) {{ title }} }}"#);
    assert_eq!(data(&project, &change), json!({ "updateVideo": { "id": id }, "deleteVideo": { "title": "Ebb" } }));
}

#[tokio::test]
async fn awkward_names_and_keys_give_a_schema_that_works() {
    let project = project_with(
        r#"create table "2 Ships" (land varchar(2), nr integer, "HEAD LINE" text, "größe" integer, api_token text not null,
             primary key (land, nr));
           create table subscriptions (id integer primary key, land varchar(2), nr integer,
             foreign key (land, nr) references "2 Ships" (land, nr));
           create table news (id integer primary key, subscription_id integer, subscription text);
           create table follows (fan_id integer, star_id integer, primary key (fan_id, star_id),
             foreign key (fan_id) references news (id), foreign key (star_id) references news (id));
           create table log (line text);
           create table migrations (id integer primary key);
           insert into "2 Ships" values ('no', 7, 'Ahoy', 3, 'x');
           insert into subscriptions values (1, 'no', 7);
           insert into news values (1, 1, null), (2, null, null);
           insert into follows values (1, 2)"#,
    )
    .await;
    success(&mut project.command(&["init", "--mutations"]));
    assert_eq!(
        data(&project, "{ news(id: 1) { stars { id } fans { id } subscriptionRow { _2ship { HEAD_LINE } } } }"),
        json!({ "news": { "stars": [{ "id": "2" }], "fans": [], "subscriptionRow": { "_2ship": { "HEAD_LINE": "Ahoy" } } } })
    );
    let printed = success(&mut project.command(&["print-schema"]));
    assert!(!printed.contains("api_token") && !printed.contains("Migration"), "{printed}");
}

#[tokio::test]
async fn nothing_is_written_if_a_file_exists() {
    let project = Project::new().await;
    let root = project.folder().join("graphql/schema.graphql");
    let before = fs::read(&root).unwrap();
    failure(&mut project.command(&["init"]), &["schema.graphql", "exists"]);
    assert_eq!(fs::read(&root).unwrap(), before);
    assert!(!project.folder().join("graphql/models").exists());
}

#[tokio::test]
async fn an_empty_database_is_reported() {
    failure(&mut Project::empty(Scratch::new().await).command(&["init"]), &["no table"]);
}

#[tokio::test]
async fn a_shared_key_is_a_relation_and_a_dot_in_a_name_is_no_path() {
    let project = project_with(
        r#"create table ships (id integer primary key);
           create table hulls (ship_id integer primary key, "max.depth" integer, foreign key (ship_id) references ships (id));
           insert into ships values (4), (5)"#,
    )
    .await;
    success(&mut project.command(&["init", "--mutations"]));
    data(&project, "mutation { createHull(ship_id: 5, max_depth: 9) { ship_id } }");
    assert_eq!(
        data(&project, "{ ship(id: 5) { hull { max_depth } } }"),
        json!({ "ship": { "hull": { "max_depth": 9 } } })
    );
}
