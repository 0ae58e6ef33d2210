//! Writes, nested operations and validation.

mod bulk;
mod children;
mod concurrency;
mod custom_rules;
mod database_rules;
mod injection;
mod interruptions;
mod keys;
mod messages;
mod pivots;
mod sanitizing;
mod schema_faults;
mod validators;
mod violations;

use sea_orm::{ConnectionTrait, Statement};
use sealight::testing::TestResponse;
use serde_json::Value as Json;

use crate::support::Scratch;

/// A database with these tables. `KEY` stands for a numbered primary key.
async fn with_tables(sql: &str) -> Scratch {
    let scratch = Scratch::new().await;
    let key = ["integer primary key autoincrement", "bigserial primary key", "bigint auto_increment primary key"];
    scratch.run(&sql.replace("KEY", scratch.pick(key))).await;
    scratch
}

/// How many rows a table has, which a `where` may follow.
async fn count(scratch: &Scratch, rows: &str) -> i64 {
    let statement = Statement::from_string(scratch.db.get_database_backend(), format!("select count(*) from {rows}"));
    scratch.db.query_one_raw(statement).await.unwrap().unwrap().try_get_by_index(0).unwrap()
}

/// The messages of the first error, by argument.
fn failures(response: &TestResponse) -> &Json {
    &response.json()["errors"][0]["extensions"]["validation"]
}

#[track_caller]
fn assert_mentions<'t>(report: &str, texts: impl IntoIterator<Item = &'t str>) {
    for text in texts {
        assert!(report.contains(text), "the report does not say {text:?}:\n{report}");
    }
}
