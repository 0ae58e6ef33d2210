//! `.env` and shell completions.

use std::fs;

use super::project::{Project, failure, success};

#[tokio::test]
async fn the_env_file_is_read_however_it_was_saved() {
    let project = Project::new().await;
    let text = format!("# Größe\r\n  DATABASE_URL = \"{}\"  \r\n", project.url());
    let utf16: Vec<_> = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [text.clone().into_bytes(), format!("\u{feff}{text}").into_bytes(), utf16] {
        fs::write(project.folder().join(".env"), bytes).unwrap();
        success(project.command(&["check"]).env_remove("DATABASE_URL"));
    }
}

#[tokio::test]
async fn a_variable_that_is_set_wins() {
    let project = Project::new().await;
    project.write(".env", "DATABASE_URL=sqlite://absent.db");
    success(&mut project.command(&["check"]));
}

#[tokio::test]
async fn a_bad_line_is_named_but_not_shown() {
    let project = Project::new().await;
    for line in [&b"A=\"hunter2"[..], b"A='hunter2", b"A=hunter2\0", b"A=hunter2\xF6"] {
        fs::write(project.folder().join(".env"), [b"FIRST=1\n", line, b"\n"].concat()).unwrap();
        let said = failure(&mut project.command(&["check"]), &[".env", "line 2"]);
        assert!(!said.contains("hunter2"), "{said}");
    }
}

#[tokio::test]
async fn completions_know_the_options() {
    let project = Project::new().await;
    for shell in ["bash", "zsh", "fish"] {
        let script = success(project.command(&["completions", shell]).env_remove("DATABASE_URL"));
        assert!(script.contains("print-schema") && script.contains("explain"), "{shell}");
    }
}

#[tokio::test]
async fn a_laravel_application_names_its_own_database() {
    let project = Project::new().await;
    let file = project.folder().join("a$b \"c\".db");
    let db = sealight::connect(&format!("sqlite://{}?mode=rwc", file.display())).await.unwrap();
    sea_orm::ConnectionTrait::execute_unprepared(&db, "create table users (id integer primary key, name text)")
        .await
        .unwrap();
    project.write(
        ".env",
        "APP_NAME=My Shop\nTITLE=\"${APP_NAME}\"\nDB_CONNECTION=sqlite\nDB_DATABASE=a$b \"c\".db\nSEALIGHT_CONFIG=",
    );
    success(project.command(&["check"]).env_remove("DATABASE_URL"));
}
