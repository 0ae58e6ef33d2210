//! `query`.

use std::fs::File;

use serde_json::{Value as Json, json};

use super::project::{Project, success};

fn parsed(text: &str) -> Json {
    serde_json::from_str(text).unwrap()
}

#[tokio::test]
async fn an_operation_runs_with_its_variables_and_user() {
    let project = Project::new().await;
    let text = "query A { users { name } } mutation B($name: String!) { addUser(name: $name) { name } }";
    let add = ["query", text, "--operation-name", "B", "--variables", r#"{"name": "Cleo"}"#];
    assert_eq!(parsed(&success(&mut project.command(&add))), json!({ "data": { "addUser": { "name": "Cleo" } } }));

    project.write("me.graphql", "\u{feff}{ me { name } }\r\n");
    let input = File::open(project.folder().join("me.graphql")).unwrap();
    let answer = success(project.command(&["query", "--user", "3"]).stdin(input));
    assert_eq!(parsed(&answer), json!({ "data": { "me": { "name": "Cleo" } } }));
}

#[tokio::test]
async fn errors_are_printed_and_set_the_status() {
    let output = Project::new().await.command(&["query", "{ me { name } }"]).output().unwrap();
    assert_eq!(output.status.code(), Some(1));
    assert_eq!(parsed(&String::from_utf8_lossy(&output.stdout))["errors"][0]["message"], "Unauthenticated.");
}

#[tokio::test]
async fn explain_shows_each_statement() {
    let output = Project::new().await.command(&["query", "--explain", "{ users { name } }"]).output().unwrap();
    let said = String::from_utf8(output.stderr).unwrap();
    let [statement, total] = said.lines().collect::<Vec<_>>()[..] else { panic!("{said}") };
    assert!(statement.contains(" ms  SELECT ") && statement.contains("users"), "{statement}");
    assert_eq!(total, "1 statement");
}
