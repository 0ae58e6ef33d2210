//! `check` and `print-schema`, and the files that every command reads.

use super::project::{Project, failure, success};

#[tokio::test]
async fn a_sound_schema_passes() {
    let project = Project::new().await;
    assert_eq!(success(&mut project.command(&["check"])), "The schema is sound.\n");
}

#[tokio::test]
async fn every_fault_is_reported_with_its_file_and_line() {
    let project = Project::new().await;
    project.write("api/root.graphql", "#import user.graphql\ntype Query {\n  user(nmae: String @eq): User @find\n}");
    project.write("api/user.graphql", "type User {\n  id: ID!\n  name: String\n  age: Int\n}");
    for command in ["check", "print-schema"] {
        let mentions = ["root.graphql:3", "user(nmae: String @eq)", "`name`", "user.graphql:4", "has 2 faults"];
        let said = failure(&mut project.command(&[command, "--schema", "api/root.graphql"]), &mentions);
        assert!(!said.contains('\x1b'), "a pipe gets no colours");
    }
}

#[tokio::test]
async fn the_printed_schema_has_the_generated_types_and_no_server_directives() {
    let project = Project::new().await;
    project.write(
        "graphql/schema.graphql",
        r#"type Query { users(name: String @eq @trim): [User!]! @paginate @guard }
           type User { nick: String @rename(attribute: "name") @deprecated(reason: "Too informal.") }"#,
    );
    let printed = success(&mut project.command(&["print-schema"]));
    assert!(printed.contains("type UserPaginator {"), "{printed}");
    let with_directives: Vec<_> = printed.lines().filter(|line| line.contains('@')).collect();
    assert_eq!(with_directives, [r#"  nick: String @deprecated(reason: "Too informal.")"#]);
}

#[tokio::test]
async fn a_missing_file_is_named() {
    let project = Project::new().await;
    let said = failure(&mut project.command(&["check", "--schema", "absent.graphql"]), &["absent.graphql"]);
    assert!(said.ends_with("has 1 fault\n"), "{said}");
    failure(&mut project.command(&["check", "--config", "absent.toml"]), &["absent.toml"]);
}

#[tokio::test]
async fn bad_settings_are_reported_with_their_file_and_line() {
    let project = Project::new().await;
    for (line, cause) in [
        ("dept = 3", "did you mean `depth`?"),
        ("depth = 'three'", "invalid type"),
        ("depth 3", "`=`"),
        ("depth =\u{a0}3", "U+00A0"),
    ] {
        project.write("sealight.toml", &format!("[limits]\n{line}\n"));
        failure(&mut project.command(&["check"]), &["sealight.toml", "line 2", cause]);
    }
}

#[tokio::test]
async fn settings_come_from_the_option_then_the_variable_then_the_usual_file() {
    let project = Project::new().await;
    for (file, table) in [("sealight.toml", "usual"), ("b.toml", "by_variable"), ("c.toml", "by_option")] {
        project.write(file, &format!("models.User.table = '{table}'"));
    }
    let mut check = project.command(&["check"]);
    failure(&mut check, &["usual"]);
    failure(check.env("SEALIGHT_CONFIG", "b.toml"), &["by_variable"]);
    failure(check.args(["--config", "c.toml"]), &["by_option"]);
}

#[tokio::test]
async fn without_a_database_the_usage_is_shown() {
    let output = Project::new().await.command(&["check"]).env_remove("DATABASE_URL").output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--database <URL>"));
}

#[tokio::test]
async fn the_php_of_a_lighthouse_application_is_listed_by_file_and_line() {
    let project = Project::new().await;
    project.write(
        "graphql/schema.graphql",
        r#"scalar Email @scalar(class: "App\\Scalars\\Email")
        type Query {
          hello: String
          feed: [User!]! @field(resolver: "App\\GraphQL\\Feed@latest")
          users(name: String @rules(apply: ["App\\Rules\\Polite"])): [User!]! @all
          active: [User!]! @all(scopes: ["active"])
          first: User @first @canModel(ability: "viewAny")
        }
        type User { name: Email @upperCase
          initials: String @method }"#,
    );
    let said = failure(&mut project.command(&["check"]), &[]);
    let (_, list) = said.split_once("These need a counterpart in Rust:\n").unwrap();
    assert_eq!(
        list.lines().map(|line| line.trim().trim_start_matches("graphql/schema.graphql:")).collect::<Vec<_>>(),
        [
            r"1: the scalar App\Scalars\Email",
            "3: the resolver Query.hello",
            r"4: the resolver App\GraphQL\Feed@latest",
            r"5: the rule App\Rules\Polite",
            "6: the scope User::active",
            "7: the policy User::viewAny",
            "9: the directive @upperCase",
            "10: the method User::initials",
        ]
    );
}

#[tokio::test]
async fn a_subscription_that_lighthouse_finds_by_its_name_is_listed() {
    let project = Project::new().await;
    project.write(
        "graphql/schema.graphql",
        "type Query { user: User @first } type User { id: ID }\ntype Subscription { userAdded: User }",
    );
    let printed = success(&mut project.command(&["check"]));
    assert!(printed.ends_with("graphql/schema.graphql:2: the subscription UserAdded\n"), "{printed}");
}

#[tokio::test]
async fn the_settings_are_read_however_they_were_saved() {
    let project = Project::new().await;
    let text = "\u{feff}# Größe\r\n  models.User.table = 'größen'  \r\n";
    for bytes in [text.into(), text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()] {
        std::fs::write(project.folder().join("sealight.toml"), bytes).unwrap();
        failure(&mut project.command(&["check"]), &["no table `größen`"]);
    }
    std::fs::write(project.folder().join("sealight.toml"), b"# Gr\xF6\xDFe").unwrap();
    failure(&mut project.command(&["check"]), &["sealight.toml", "Windows-1252"]);
}
