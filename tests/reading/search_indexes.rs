//! How `@search` finds its index, and what it says if there is none.

use super::{AssertIds, settings};
use crate::support::Scratch;

/// The statements in a report, as a person would copy them.
#[track_caller]
pub(super) fn suggested(report: &str) -> String {
    let (_, rest) = report.split_once("these statements create one:").unwrap_or_else(|| panic!("{report}"));
    rest.split("\n\n").next().unwrap().to_owned()
}

#[tokio::test]
async fn the_suggested_statements_create_an_index_that_stays_current() {
    let scratch = Scratch::new().await;
    scratch
        .run(
            "create table notes (id integer primary key, title varchar(80), body text, hidden text);
             create table parts (code varchar(9) primary key, id integer, title text);
             insert into notes values (1, 'Lantern', null, 'private'), (2, 'Anchor', 'lantern', null);
             insert into parts values ('b', 1, 'Wick'), ('a', 2, 'Lens');",
        )
        .await;
    let notes =
        "type Query { notes(q: String @search): [Note!]! @all } type Note { id: Int title: String body: String }";
    let report = scratch.schema(notes).faults().await;
    assert!(report.contains("table `notes` has no full-text index"), "{report}");
    scratch.run(&suggested(&report)).await;
    let api = scratch.schema(notes).test().await;
    api.query(r#"{ notes(q: "lantern anchor") { id } }"#).await.assert_ids(&[2]);
    api.query(r#"{ notes(q: "private") { id } }"#).await.assert_ids(&[]);

    scratch
        .run(
            "insert into notes values (3, 'Lantern', null, null);
             update notes set body = 'chain' where id = 2;
             delete from notes where id = 1;
             insert into notes values (1, 'Buoy', null, null);",
        )
        .await;
    api.query(r#"{ a: notes(q: "lantern") { id } b: notes(q: "chain") { id } }"#).await.assert_ids(&[3, 2]);

    let parts = r#"type Query { parts(q: String @search(within: "by name")): [Part!]! @all } type Part { id: Int }"#;
    scratch.run(&suggested(&scratch.schema(parts).faults().await)).await;
    scratch.schema(parts).test().await.query(r#"{ parts(q: "lens") { id } }"#).await.assert_ids(&[2]);
}

#[tokio::test]
async fn within_chooses_among_indexes_that_a_person_wrote() {
    let scratch = Scratch::new().await;
    scratch.run("create table notes (id integer primary key, title text, body text)").await;
    scratch.run("insert into notes values (1, 'lantern', 'anchors'), (2, 'anchors', 'lantern')").await;
    scratch
        .run(scratch.pick([
            "create virtual table titles using FTS5 ( -- for the search box, not (yet) for more
               [title], body UNINDEXED, content = notes, content_rowid = \"id\", prefix = '2,3');
             create virtual table bodies using fts5(body, tokenize = 'porter', content = 'notes');
             insert into titles (titles) values ('rebuild'); insert into bodies (bodies) values ('rebuild');",
            "create index titles on notes using gist (to_tsvector('simple', title));
             alter table notes add words tsvector generated always as (to_tsvector('english', body)) stored;
             create index bodies on notes using gin (words);",
            "create fulltext index titles on notes (title); create fulltext index bodies on notes (body);",
        ]))
        .await;
    let schema = |arguments: &str| {
        scratch.schema(&format!("type Query {{ notes({arguments}): [Note!]! @all }} type Note {{ id: Int }}"))
    };
    let api = schema(r#"title: String @search(within: "titles"), body: String @search(within: "bodies")"#).test().await;
    api.query(r#"{ a: notes(title: "anchors") { id } b: notes(body: "anchors") { id } }"#).await.assert_ids(&[2, 1]);
    // The index's own stemming applies to the search too. MySQL has none.
    api.query(r#"{ notes(body: "anchoring") { id } }"#).await.assert_ids(scratch.pick([&[1], &[1], &[]]));

    for (arguments, fault) in [
        ("q: String @search", "several full-text indexes: `bodies`, `titles`"),
        (r#"q: String @search(within: "title")"#, "did you mean `titles`?"),
        ("q: [String] @search", "`@search` needs text"),
    ] {
        let report = schema(arguments).faults().await;
        assert!(report.contains(fault), "{report}");
    }
}

#[tokio::test]
async fn a_secret_column_is_neither_searched_nor_suggested() {
    let scratch = Scratch::new().await;
    scratch.run("create table users (id integer primary key, name text, password text, pin text)").await;
    scratch.run("insert into users values (1, 'Keeper', 'lantern', 'anchor')").await;
    scratch
        .run(scratch.pick([
            "create virtual table users_search using fts5(name, password, content = users);
             create virtual table pins using fts5(pin, content = users);",
            "create index users_search on users using gin (to_tsvector('simple', name || ' ' || password));
             alter table users add words tsvector generated always as (to_tsvector('simple', pin)) stored;
             create index pins on users using gin (words);",
            "create fulltext index users_search on users (name, password); create fulltext index pins on users (pin);",
        ]))
        .await;
    let schema = |within: &str| {
        let query = format!("type Query {{ users(q: String @search{within}): [User!]! @all }}");
        let builder = scratch.schema(&query).schema("type User { id: Int name: String password: String pin: String }");
        builder.settings(settings("models.User.secret_columns = ['pin']"))
    };
    let report = schema(r#"(within: "users_search")"#).faults().await;
    assert!(report.contains("`users_search` holds the secret column `users.password`"), "{report}");
    let report = schema("").faults().await;
    assert!(report.contains("`pins` holds the secret column `users.pin`"), "{report}");

    scratch.run(&suggested(&report)).await;
    let query = r#"{ a: users(q: "keeper") { id } b: users(q: "lantern") { id } c: users(q: "anchor") { id } }"#;
    schema("").test().await.query(query).await.assert_ids(&[1]);
}
