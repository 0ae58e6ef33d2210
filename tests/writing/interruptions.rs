//! A write that is cut off leaves nothing behind, and the pool goes on working.

use std::{future::poll_fn, sync::Arc, task::Poll};

use sea_orm::{ConnectionTrait, Database, DatabaseConnection, Statement, TransactionTrait};
use sealight::{
    Builder, Call, Input, Result, Row, Sealight,
    directive::{Directive, Fault, NestedWrite, WriteBinder},
    sql::Dialect,
    testing::TestApi,
};
use serde_json::json;
use tokio::{io::AsyncWriteExt, net::TcpStream, sync::Notify};

use super::{count, with_tables};
use crate::support::Scratch;

const TABLES: &str = "
    create table shelves (id KEY, name varchar(20) not null unique);
    create table books (id KEY, shelf_id bigint, title varchar(20) not null unique)";

const SCHEMA: &str = "
    type Query { shelves: [Shelf!]! @all }
    type Mutation { add(name: String!, books: Books, then: Step @step): Shelf @create }
    enum Step { HANG LOSE_CONNECTION }
    input Books { create: [BookInput!] }
    input BookInput { title: String! }
    type Shelf { name: String! books: [Book!]! @hasMany }
    type Book { title: String! }";

const WHOLE: &str = r#"mutation { add(name: "oak", books: { create: [{ title: "Tides" }] }) { name } }"#;
const HANGING: &str = r#"mutation { add(name: "oak", books: { create: [{ title: "Tides" }] }, then: HANG) { name } }"#;

/// Runs inside the transaction, once the shelf and its books are written.
#[derive(Clone, Default)]
struct Step {
    hangs: Arc<Notify>,
}

impl Directive for Step {
    fn definition(&self) -> &str {
        "directive @step on ARGUMENT_DEFINITION"
    }

    fn bind_write(&self, write: &mut WriteBinder<'_>) -> Result<(), Fault> {
        write.nest(self.clone());
        Ok(())
    }
}

impl NestedWrite for Step {
    async fn after(&self, call: &Call, value: &Input, _: &Row) -> Result<()> {
        if value.as_str() == Some("HANG") {
            self.hangs.notify_one();
            std::future::pending::<()>().await;
        }
        // The failure is swallowed, so it is for Sealight to notice that there is nothing to commit.
        let own_end = match call.db().dialect() {
            Dialect::Postgres => "select pg_terminate_backend(pg_backend_pid())",
            _ => "kill connection_id()",
        };
        drop(call.db().execute_unprepared(own_end).await);
        Ok(())
    }
}

/// With one connection, whatever an interruption does to it shows in the next request.
async fn one_connection(scratch: &Scratch) -> DatabaseConnection {
    Database::connect(sealight::connect_options(&scratch.url).max_connections(1).clone()).await.unwrap()
}

fn builder(db: &DatabaseConnection, step: &Step, seconds: f64) -> Builder {
    let mut settings = Scratch::settings();
    settings.limits.seconds = seconds;
    Sealight::builder(db.clone()).settings(settings).schema(SCHEMA).directive(step.clone())
}

async fn patient(db: &DatabaseConnection) -> TestApi {
    builder(db, &Step::default(), 60.0).test().await
}

/// The names are unique, so the write succeeds only if the interrupted one left neither rows nor locks.
async fn assert_recovered(db: &DatabaseConnection, scratch: &Scratch) {
    patient(db).await.query(WHOLE).await.assert_data(json!({ "add": { "name": "oak" } }));
    assert_eq!((count(scratch, "shelves").await, count(scratch, "books").await), (1, 1));
}

#[tokio::test]
async fn a_request_that_is_dropped_at_any_point_writes_all_or_nothing() {
    let scratch = with_tables(TABLES).await;
    let db = one_connection(&scratch).await;
    let api = patient(&db).await;
    for polls in 1.. {
        let mut request = api.query(WHOLE).into_future();
        let mut left = polls;
        let answer = poll_fn(move |context| {
            left -= 1;
            match request.as_mut().poll(context) {
                Poll::Pending if left > 0 => Poll::Pending,
                outcome => Poll::Ready(outcome),
            }
        })
        .await;
        // This waits for the only connection, and so for a commit that had begun.
        db.begin().await.unwrap().commit().await.unwrap();
        let halves = "shelves where id not in (select shelf_id from books)";
        assert_eq!(count(&scratch, halves).await, 0, "after {polls} polls");
        if let Poll::Ready(response) = answer {
            response.assert_ok();
            assert_eq!(count(&scratch, "books").await, 1);
            break;
        }
        db.execute_unprepared("delete from books; delete from shelves").await.unwrap();
    }
}

#[tokio::test]
async fn a_client_that_hangs_up_leaves_nothing_written() {
    let (scratch, step) = (with_tables(TABLES).await, Step::default());
    let db = one_connection(&scratch).await;
    let router: axum::Router = builder(&db, &step, 600.0).build().await.unwrap().router();
    let listener = tokio::net::TcpListener::bind("127.0.0.1:0").await.unwrap();
    let mut client = TcpStream::connect(listener.local_addr().unwrap()).await.unwrap();
    tokio::spawn(axum::serve(listener, router).into_future());

    let body = json!({ "query": HANGING }).to_string();
    let head = "POST /graphql HTTP/1.1\r\nHost: localhost\r\nContent-Type: application/json";
    client.write_all(format!("{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).as_bytes()).await.unwrap();
    step.hangs.notified().await;
    drop(client);
    assert_recovered(&db, &scratch).await;
}

#[tokio::test]
async fn a_timeout_leaves_nothing_written() {
    let scratch = with_tables(TABLES).await;
    let db = one_connection(&scratch).await;
    builder(&db, &Step::default(), 0.3).test().await.query(HANGING).await.assert_error_code("TIMEOUT");
    assert_recovered(&db, &scratch).await;
}

#[tokio::test]
async fn a_write_that_timed_out_on_a_lock_does_not_go_through_when_the_lock_is_freed() {
    let scratch = with_tables(TABLES).await;
    let db = one_connection(&scratch).await;
    let api = builder(&db, &Step::default(), 0.3).test().await;
    for (lock, mutation) in [
        ("insert into books (title) values ('Tides')", WHOLE),
        ("insert into shelves (name) values ('oak')", r#"mutation { add(name: "oak") { name } }"#),
    ] {
        let other = scratch.db.begin().await.unwrap();
        other.execute_unprepared(lock).await.unwrap();
        api.query(mutation).await.assert_error_code("TIMEOUT");
        other.rollback().await.unwrap();
        db.ping().await.unwrap();
    }
    assert_recovered(&db, &scratch).await;
}

#[tokio::test]
async fn a_connection_that_is_lost_in_the_middle_leaves_nothing_written() {
    let scratch = with_tables(TABLES).await;
    if scratch.dialect == Dialect::Sqlite {
        return;
    }
    let db = one_connection(&scratch).await;
    let response = patient(&db).await.query(HANGING.replace("HANG", "LOSE_CONNECTION")).await;
    response.assert_error_code("INTERNAL_SERVER_ERROR").assert_data_includes(json!({ "add": null }));
    assert_recovered(&db, &scratch).await;
}

#[tokio::test]
async fn a_connection_that_was_lost_while_idle_does_not_fail_a_write() {
    let scratch = with_tables(TABLES).await;
    if scratch.dialect == Dialect::Sqlite {
        return;
    }
    let db = one_connection(&scratch).await;
    let api = patient(&db).await;
    let own_id = scratch.pick(["", "select pg_backend_pid()::bigint", "select cast(connection_id() as signed)"]);
    let row = db.query_one_raw(Statement::from_string(db.get_database_backend(), own_id)).await.unwrap().unwrap();
    let id: i64 = row.try_get_by_index(0).unwrap();
    // A round trip of another pool gives this one the time to take its connection back.
    count(&scratch, "shelves").await;
    scratch
        .run(&scratch.pick([String::new(), format!("select pg_terminate_backend({id}, 5000)"), format!("kill {id}")]))
        .await;
    api.query(WHOLE).await.assert_ok();
}
