//! `directives`, and `print-schema --federation`.

use std::process::Command;

use sealight::{directive::Directive, testing};

use super::project::{Project, failure, success};

fn printed() -> String {
    success(Command::new(env!("CARGO_BIN_EXE_sealight")).arg("directives").env_remove("DATABASE_URL"))
}

fn definitions(sdl: &str, name: &str) -> usize {
    let rests = sdl.lines().filter_map(|line| line.strip_prefix("directive @")?.strip_prefix(name));
    rests.filter(|rest| rest.starts_with(['(', ' '])).count()
}

#[test]
fn every_directive_of_lighthouse_is_defined_once() {
    let sdl = printed();
    let names = include_str!("../conformance/directives.txt").lines();
    assert_eq!(Vec::from_iter(names.filter(|name| definitions(&sdl, name) != 1)), [""; 0]);
    assert_eq!(sdl, testing::without_database().directives_sdl().unwrap());
}

struct Defined(&'static str);

impl Directive for Defined {
    fn definition(&self) -> &str {
        self.0
    }
}

#[test]
fn the_library_adds_the_applications_own_directives() {
    let own = "\"Shouts.\"\ndirective @trim(\n  \"How much.\"\n  by: Volume = LOUD\n) repeatable on OBJECT | ENUM\n";
    let definition = format!("{own} enum Volume {{ LOUD }}").leak();
    let sdl = testing::without_database().directive(Defined(definition)).directives_sdl().unwrap();
    assert!(sdl.contains(own) && sdl.contains("enum Volume {\n  LOUD\n}\n"), "{sdl}");
    assert_eq!(definitions(&sdl, "trim"), 1);

    let error = testing::without_database().directive(Defined("directive @odd on")).directives_sdl().unwrap_err();
    assert!(error.to_string().contains("directive @odd on"), "{error}");
}

#[tokio::test]
async fn only_a_subgraph_is_printed_as_one() {
    let project = Project::new().await;
    failure(&mut project.command(&["print-schema", "--federation"]), &["no subgraph"]);
    let schema = "type User @key(fields: \"id\") {\n  id: ID!\n}\n";
    project.write("graphql/schema.graphql", schema);
    assert_eq!(success(&mut project.command(&["print-schema", "--federation"])), schema);
}
