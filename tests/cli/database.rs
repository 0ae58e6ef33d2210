//! Databases that cannot be opened, and SQLite's files.

use std::fs;

use sea_orm::{ConnectionTrait, Database};
use tokio::net::TcpSocket;

use super::project::{Project, failure, success};

const PASSWORD: &str = "open-sesame";

#[tokio::test]
async fn an_unreachable_server_is_named_without_its_password() {
    let project = Project::new().await;
    // Bound but not listening, so the port is closed and nobody else can take it.
    let socket = TcpSocket::new_v4().unwrap();
    socket.bind(([127, 0, 0, 1], 0).into()).unwrap();
    let address = socket.local_addr().unwrap().to_string();
    for scheme in ["postgres", "postgresql", "mysql", "mariadb"] {
        let url = format!("{scheme}://ada:{PASSWORD}@{address}/blog");
        let said =
            failure(&mut project.command(&["check", "--database", &url]), &["cannot connect", &address, "refused"]);
        assert!(!said.contains(PASSWORD), "{said}");
    }
}

#[tokio::test]
async fn an_unreadable_url_is_explained_without_its_password() {
    let project = Project::new().await;
    for (url, cause) in [
        (format!("postgres://ada:{PASSWORD}#1@127.0.0.1:0/blog"), "percent-encoded"),
        (format!("postgres://localhost:0/{PASSWORD}@127.0.0.1:0/blog"), "percent-encoded"),
        (format!("mysql://ada:{PASSWORD}@127.0.0.1:port/blog"), "invalid port"),
        (format!("oracle://ada:{PASSWORD}@127.0.0.1:0/blog"), "must start with"),
        ("blog.db".into(), "sqlite://"),
    ] {
        let said = failure(&mut project.command(&["check", "--database", &url]), &["URL", cause]);
        assert!(!said.contains(PASSWORD), "{said}");
        assert!(!success(project.command(&["check", "--help"]).env("DATABASE_URL", url)).contains(PASSWORD));
    }
}

#[tokio::test]
async fn a_missing_sqlite_file_is_named_and_not_created() {
    let project = Project::new().await;
    let mut serve = project.command(&["serve", "--listen", "127.0.0.1:0", "--database", "sqlite://absent.db"]);
    failure(&mut serve, &["the SQLite file absent.db", "(os error 2)"]);
    assert!(!project.folder().join("absent.db").exists());
}

#[tokio::test]
async fn a_file_of_another_kind_is_no_database() {
    let project = Project::new().await;
    project.write("dump.sql", &"select 1;\n".repeat(100));
    failure(&mut project.command(&["check", "--database", "sqlite://dump.sql"]), &["dump.sql", "not a database"]);
}

#[tokio::test]
async fn checking_leaves_a_sqlite_file_as_it_is() {
    let project = Project::new().await;
    let file = project.folder().join("my blog.db");
    let db = Database::connect(format!("sqlite:{}?mode=rwc", file.display())).await.unwrap();
    db.execute_unprepared("create table users (id integer primary key, name text not null)").await.unwrap();
    db.close().await.unwrap();
    let before = fs::read(&file).unwrap();
    for command in ["check", "print-schema"] {
        success(&mut project.command(&[command, "--database", "sqlite://my blog.db"]));
        assert!(fs::read(&file).unwrap() == before, "{command} changed the file");
    }
}

#[tokio::test]
async fn a_url_in_the_wrong_place_is_shown_without_its_password() {
    let (project, url) = (Project::new().await, format!("postgres://ada:{PASSWORD}@127.0.0.1:0/blog"));
    let misspelt = format!("postgres://127.0.0.1:0/blog?pasword={PASSWORD}");
    let in_query = format!("postgres://127.0.0.1:0/blog?password={PASSWORD}");
    for arguments in
        [&["check", &url][..], &["check", &in_query], &["check", "--schema", &url], &["check", "--database", &misspelt]]
    {
        let said = String::from_utf8(project.command(arguments).output().unwrap().stderr).unwrap();
        assert!(said.contains("127.0.0.1:0") && !said.contains(PASSWORD), "{said}");
    }
}
