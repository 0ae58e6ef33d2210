//! Many writers at once.

use std::time::Duration;

use futures_util::future::join_all;
use sea_orm::{ConnectionTrait, Database, TransactionTrait};
use sealight::{Sealight, sql::Dialect, testing::TestApi};

use super::{count, with_tables};
use crate::support::Scratch;

const TABLES: &str = "
    create table shelves (id KEY, name varchar(20) unique, room varchar(20), width integer);
    create table books (id KEY, shelf_id bigint, title varchar(20))";

const SCHEMA: &str = r#"
    type Query { shelves: [Shelf!]! @all }
    type Mutation {
      add(name: String! @rules(apply: ["unique:shelves"]), books: [BookInput!] @create): Shelf @create
      byKey(id: ID!, width: Int): Shelf @upsert
      byName(name: String!, width: Int): Shelf @upsert(identifyingColumns: ["name"])
      byRoom(room: String!, width: Int): Shelf @upsert(identifyingColumns: ["room"])
      byNames(inputs: [ShelfInput!]!): [Shelf!] @upsertMany(identifyingColumns: ["name"])
    }
    input ShelfInput { name: String! }
    input BookInput { title: String }
    type Shelf { id: ID! books: [Book!]! @hasMany }
    type Book { id: ID! }"#;

/// Two servers on one database, each with its own pool. The pools are small, to spare the server's connections.
async fn servers(scratch: &Scratch) -> [TestApi; 2] {
    let server = async || {
        let db = Database::connect(sealight::connect_options(&scratch.url).max_connections(6).clone()).await.unwrap();
        Sealight::builder(db).settings(Scratch::settings()).schema(SCHEMA).test().await
    };
    [server().await, server().await]
}

async fn all_at_once(servers: &[TestApi; 2], writers: usize, field: impl Fn(usize) -> String) {
    let send =
        |n: usize| tokio::spawn(servers[n % 2].query(format!("mutation {{ {} {{ id }} }}", field(n))).into_future());
    for response in join_all((0..writers).map(send)).await {
        response.unwrap().assert_ok();
    }
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn writers_that_read_first_all_get_their_turn() {
    let scratch = with_tables(TABLES).await;
    let add = |n| format!(r#"add(name: "s{n}", books: [{{ title: "a" }}, {{ title: "b" }}])"#);
    all_at_once(&servers(&scratch).await, 100, add).await;
    assert_eq!((count(&scratch, "shelves").await, count(&scratch, "books").await), (100, 200));
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn upserts_of_one_key_end_with_one_row() {
    let scratch = with_tables(TABLES).await;
    let servers = servers(&scratch).await;
    for round in 0..3 {
        all_at_once(&servers, 40, |n| format!("byKey(id: {}, width: {n})", 1000 * (round + 1))).await;
        all_at_once(&servers, 40, |n| format!(r#"byName(name: "n{round}", width: {n})"#)).await;
        // No index guards this column.
        all_at_once(&servers, 40, |n| format!(r#"byRoom(room: "r{round}", width: {n})"#)).await;
    }
    assert_eq!(count(&scratch, "shelves").await, 9);
}

#[tokio::test(flavor = "multi_thread", worker_threads = 4)]
async fn bulk_upserts_of_different_keys_do_not_fail_each_other() {
    let scratch = with_tables(TABLES).await;
    let items = |n| String::from_iter((0..20).map(|item| format!(r#"{{ name: "{item}-{n}" }}"#)));
    all_at_once(&servers(&scratch).await, 12, |n| format!("byNames(inputs: [{}])", items(n))).await;
    assert_eq!(count(&scratch, "shelves").await, 240);
}

#[tokio::test]
async fn a_writer_on_sqlite_outwaits_the_busy_timeout_of_its_connection() {
    let scratch = with_tables(TABLES).await;
    if scratch.dialect != Dialect::Sqlite {
        return;
    }
    let mut options = sealight::connect_options(&scratch.url);
    options.map_sqlx_sqlite_opts(|it| it.busy_timeout(Duration::ZERO));
    let api = Sealight::builder(Database::connect(options).await.unwrap()).schema(SCHEMA).test().await;
    let other = scratch.db.begin().await.unwrap();
    other.execute_unprepared("insert into shelves (name) values ('ash')").await.unwrap();
    let write = tokio::spawn(api.query(r#"mutation { add(name: "oak") { id } }"#).into_future());
    tokio::time::sleep(Duration::from_millis(200)).await;
    other.commit().await.unwrap();
    write.await.unwrap().assert_ok();
}
