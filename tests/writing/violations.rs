//! Constraints that the database enforces, as errors for the client.

use sealight::sql::Dialect;
use serde_json::json;

use super::{count, with_tables};

const TABLES: &str = "
    create table shelves (id KEY, name varchar(5) not null unique, width integer check (width > 0));
    create table books (id KEY, shelf_id bigint, title varchar(20) not null,
        foreign key (shelf_id) references shelves (id) on delete restrict);
    insert into shelves (name) values ('oak'), ('ash');
    insert into books (shelf_id, title) values (1, 'Tides')";

const SCHEMA: &str = "
    type Query { shelves: [Shelf!]! @all }
    type Mutation {
      addShelf(name: String, width: Int, books: [BookInput!] @create): Shelf @create
      renameShelf(id: ID!, name: String): Shelf @update
      removeShelf(id: ID! @whereKey): Shelf @delete
      addBook(shelf_id: ID, title: String): Book @create
    }
    input BookInput { title: String }
    type Shelf { id: ID! books: [Book!]! @hasMany }
    type Book { id: ID! }";

#[tokio::test]
async fn each_violation_has_its_code_and_a_message_without_sql() {
    let scratch = with_tables(TABLES).await;
    let api = scratch.schema(SCHEMA).test().await;
    let unique = ("UNIQUE_VIOLATION", "Another row already has this value.");
    let foreign = ("FOREIGN_KEY_VIOLATION", "The change would leave a row pointing at one that does not exist.");
    let missing = ("NOT_NULL_VIOLATION", "A required value is missing.");
    let mut cases = vec![
        (r#"addShelf(name: "oak")"#, unique),
        (r#"renameShelf(id: 2, name: "oak")"#, unique),
        (r#"addBook(shelf_id: 9, title: "Fog")"#, foreign),
        ("removeShelf(id: 1)", foreign),
        ("addShelf(width: 3)", missing),
        ("addShelf(name: null)", missing),
        ("renameShelf(id: 2, name: null)", missing),
        (r#"addShelf(name: "elm", books: [{ title: "Fog" }, { title: null }])"#, missing),
        (r#"addShelf(name: "elm", width: 0)"#, ("CHECK_VIOLATION", "A value is not allowed.")),
    ];
    // SQLite does not limit the length of text.
    if scratch.dialect != Dialect::Sqlite {
        cases.push((r#"addShelf(name: "mahogany")"#, ("VALUE_TOO_LONG", "A value is too long.")));
    }
    for (field, (code, message)) in cases {
        let response = api.query(format!("mutation {{ {field} {{ id }} }}")).await;
        let error = &response.json()["errors"][0];
        assert_eq!((&error["message"], &error["extensions"]), (&json!(message), &json!({ "code": code })), "{field}");
    }
    assert_eq!((count(&scratch, "shelves").await, count(&scratch, "books").await), (2, 1));
}

#[tokio::test]
async fn a_foreign_key_that_is_checked_at_the_commit_is_a_violation_too() {
    let scratch = with_tables("create table shelves (id KEY, name text, width integer)").await;
    // It cannot say which default a key got.
    if scratch.is_mysql_itself().await {
        return;
    }
    let deferred = "deferrable initially deferred";
    let deferred = scratch.pick([deferred, deferred, ""]);
    scratch
        .run(&format!(
            "create table books (id bigint primary key default 1, shelf_id bigint, title text,
               foreign key (shelf_id) references shelves (id) {deferred})"
        ))
        .await;
    let api = scratch.schema(SCHEMA).test().await;
    api.query("mutation { addBook(shelf_id: 9) { id } }").await.assert_error_code("FOREIGN_KEY_VIOLATION");
    api.query("mutation { addBook { id } }").await.assert_data(json!({ "addBook": { "id": "1" } }));
}

#[tokio::test]
async fn a_transaction_that_sqlite_rolls_back_by_itself_leaves_the_connection_usable() {
    let trigger = "create trigger no_fog before insert on books when new.title = 'Fog'
        begin select raise(rollback, 'no fog'); end";
    let tables = TABLES.replace("KEY", "integer primary key");
    let api = sealight::testing::in_memory(&format!("{tables}; {trigger}")).await.schema(SCHEMA).test().await;
    api.query(r#"mutation { addBook(title: "Fog") { id } }"#).await.assert_error_code("INTERNAL_SERVER_ERROR");
    api.query(r#"mutation { addBook(title: "Sun") { id } }"#).await.assert_data(json!({ "addBook": { "id": "2" } }));
}
