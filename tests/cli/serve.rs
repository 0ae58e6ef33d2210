//! How `serve` starts and stops.

use std::net::TcpListener;

use serde_json::json;

use super::{
    project::{Project, failure, success},
    server::{Server, answer},
};

#[tokio::test]
async fn it_answers_as_soon_as_it_has_printed_its_address() {
    let project = Project::new().await;
    let server = Server::start(&mut project.command(&["serve"]));
    let added = answer(server.query(r#"mutation { addUser(name: "Chloé") { name } }"#)).await;
    assert_eq!(added, (200, json!({ "data": { "addUser": { "name": "Chloé" } } })));
    let users = json!([{ "name": "Ada" }, { "name": "Bram" }, { "name": "Chloé" }]);
    assert_eq!(answer(server.query("{ users { name } }")).await, (200, json!({ "data": { "users": users } })));
}

/// Read from the help, because the port may be in use on the machine that runs the tests.
#[tokio::test]
async fn the_default_address_is_loopback() {
    let help = success(&mut Project::new().await.command(&["serve", "--help"]));
    assert!(help.contains("[default: 127.0.0.1:4000]"), "{help}");
}

#[tokio::test]
async fn the_port_is_not_touched_until_the_schema_is_built() {
    let project = Project::new().await;
    let taken = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = taken.local_addr().unwrap().to_string();
    let mut serve = project.command(&["serve"]);
    failure(serve.env("SEALIGHT_LISTEN", &address), &["cannot listen on", &address]);
    project.write("graphql/schema.graphql", "type Query { users: [Usr!]! @all }");
    assert!(!failure(&mut serve, &["schema.graphql:1"]).contains("listen"));
}

#[cfg(unix)]
mod stopping {
    use std::{io::Read, net::TcpStream, process::Command};

    use sea_orm::{ConnectionTrait, TransactionTrait};

    use super::*;
    use crate::{cli::server::finish, http::socket::Socket};

    const BODY: &str = r#"{"query": "mutation { addUser(name: \"Emi\") { name } }"}"#;

    /// A request whose body the server is waiting for.
    fn under_way(server: &Server) -> TcpStream {
        let mut stream = server.begin(&format!("Content-Length: {}\r\nExpect: 100-continue", BODY.len()));
        let mut interim = [0; 25];
        stream.read_exact(&mut interim).unwrap();
        assert_eq!(&interim, b"HTTP/1.1 100 Continue\r\n\r\n");
        stream
    }

    fn signal(server: &Server, name: &str) {
        success(Command::new("sh").args(["-c", &format!("kill -s {name} {}", server.process.id())]));
    }

    #[tokio::test]
    async fn a_signal_lets_the_requests_under_way_finish() {
        let project = Project::new().await;
        let mut server = Server::start(&mut project.command(&["serve"]));
        let request = under_way(&server);
        signal(&server, "TERM");
        assert!(server.next_line().starts_with("Stopping"));
        assert_eq!(finish(request, BODY), (200, json!({ "data": { "addUser": { "name": "Emi" } } })));
        assert!(server.process.wait().unwrap().success());
    }

    #[tokio::test]
    async fn a_signal_closes_the_subscriptions_and_waits_for_async_work() {
        let project = Project::new().await;
        let schema = "type Query { users: [User!]! @all }  type User { name: String! }
            type Mutation { later(name: String!): Boolean! @create(model: \"User\") @async }
            type Subscription { said: String }";
        project.write("graphql/schema.graphql", schema);
        let mut server = Server::start(&mut project.command(&["serve"]));
        let mut socket = Socket::acknowledged(server.address, json!({})).await;
        let events = server.query("subscription { said }").header("Accept", "text/event-stream").send().await.unwrap();
        // The work cannot end before this transaction does, which holds its row's unique name or SQLite's one lock.
        project
            .scratch
            .run("alter table users add column tag varchar(9) default 'new'; update users set tag = name")
            .await;
        project.scratch.run("create unique index tags on users (tag)").await;
        let obstacle = project.scratch.db.begin().await.unwrap();
        obstacle.execute_unprepared("insert into users (name) values ('Dara')").await.unwrap();
        let later = answer(server.query(r#"mutation { later(name: "Emi") }"#)).await;
        assert_eq!(later, (200, json!({ "data": { "later": true } })));

        signal(&server, "TERM");
        assert_eq!(socket.next().await["close"], 1001);
        drop(socket);
        assert_eq!(events.text().await.unwrap(), ":\n\n");
        obstacle.rollback().await.unwrap();
        assert!(server.process.wait().unwrap().success());
        let added = project.scratch.db.execute_unprepared("delete from users where name = 'Emi'").await.unwrap();
        assert_eq!(added.rows_affected(), 1);
    }

    #[tokio::test]
    async fn a_request_that_never_ends_is_given_up() {
        let project = Project::new().await;
        let mut server = Server::start(&mut project.command(&["serve", "--shutdown-seconds", "0"]));
        let _request = under_way(&server);
        signal(&server, "TERM");
        assert!(server.next_line().starts_with("Stopping") && server.next_line().starts_with("Giving up"));
        assert!(server.process.wait().unwrap().success());
    }

    #[tokio::test]
    async fn a_second_signal_does_not_wait_for_them() {
        let project = Project::new().await;
        let mut server = Server::start(&mut project.command(&["serve"]));
        let mut request = under_way(&server);
        signal(&server, "INT");
        assert!(server.next_line().starts_with("Stopping"));
        signal(&server, "INT");
        assert_eq!(request.read(&mut [0]).unwrap(), 0, "the connection is closed without an answer");
        assert!(server.process.wait().unwrap().success());
    }
}

#[tokio::test]
async fn watching_follows_the_files_and_keeps_the_last_good_schema() {
    let project = Project::new().await;
    project
        .write("graphql/schema.graphql", "type Query { users: [User!]! @all } type User { id: ID! }\n#import more/*");
    project.write("graphql/more/empty.graphql", "");
    let mut server = Server::start(&mut project.command(&["serve", "--watch"]));
    let names = json!({ "data": { "users": [{ "name": "Ada" }, { "name": "Bram" }] } });

    project.write("graphql/more/name.graphql", "extend type User { nmae: String }");
    let report: String =
        std::iter::repeat_with(|| server.next_line()).take(50).take_while(|it| !it.starts_with("Still")).collect();
    assert!(report.contains("name.graphql:1"), "{report}");
    let ids = json!({ "data": { "users": [{ "id": "1" }, { "id": "2" }] } });
    assert_eq!(answer(server.query("{ users { id } }")).await, (200, ids));

    project.write("graphql/more/name.graphql", "extend type User { name: String }");
    assert_eq!(server.next_line(), "Reloaded the schema.\n");
    assert_eq!(answer(server.query("{ users { name } }")).await, (200, names));

    project.write("sealight.toml", "limits.depth = 1");
    assert_eq!(server.next_line(), "Reloaded the schema.\n");
    assert_eq!(answer(server.query("{ users { name } }")).await.1["errors"][0]["extensions"]["code"], "LIMIT_EXCEEDED");
}
