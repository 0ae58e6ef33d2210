//! The tables and rows in `tests/fixture`.

use sea_orm::{ConnectionTrait, DbBackend, Statement, TransactionTrait};
use sealight::sql::Dialect;

use super::Scratch;

const SQLITE: &str = include_str!("../fixture/sqlite.sql");
const POSTGRES: &str = include_str!("../fixture/postgres.sql");
const MYSQL: &str = include_str!("../fixture/mysql.sql");
const ROWS: &str = include_str!("../fixture/rows.sql");

impl Scratch {
    /// With the tables and rows in `tests/fixture`.
    pub(crate) async fn with_fixture() -> Self {
        let scratch = Self::new().await;
        scratch.run(&format!("begin; {} commit;", scratch.pick([SQLITE, POSTGRES, MYSQL]))).await;
        scratch.restore_rows().await;
        scratch
    }

    /// Puts the fixture's rows, and the counters of its keys, back as they were.
    pub(crate) async fn restore_rows(&self) {
        let wipe: String = tables().iter().rev().map(|(name, _)| format!("delete from {name};")).collect();
        match self.dialect {
            Dialect::Sqlite => {
                self.run(&format!("begin immediate; {wipe} delete from sqlite_sequence; {ROWS} commit;")).await;
            }
            Dialect::Postgres => {
                let counters: String =
                    numbered().map(|it| format!("select setval('{it}_id_seq', max(id)) from {it};")).collect();
                self.run(&format!("begin; set local synchronous_commit = off; {wipe} {ROWS} {counters} commit;")).await;
            }
            _ => self.restore_mysql(&wipe).await,
        }
    }

    /// Only `alter table` lowers a counter, and it is slow, so it is spent on the counters that have moved.
    async fn restore_mysql(&self, wipe: &str) {
        let moved = numbered().map(|it| {
            format!(
                "select '{it}' from information_schema.tables where table_schema = database() and table_name = '{it}'
                 and auto_increment > (select max(id) + 1 from {it})"
            )
        });
        let moved = Statement::from_string(DbBackend::MySql, Vec::from_iter(moved).join(" union all "));
        // MySQL 8 would answer from a cache. MariaDB has none, and skips the comment.
        let uncached = "set @unused = 0 /*!80003 , information_schema_stats_expiry = 0 */;";
        let transaction = self.db.begin().await.unwrap();
        transaction.execute_unprepared(&format!("{uncached} {wipe} {}", ROWS.replace('\\', "\\\\"))).await.unwrap();
        let moved = transaction.query_all_raw(moved).await.unwrap();
        transaction.commit().await.unwrap();
        for row in moved {
            self.run(&format!("alter table {} auto_increment = 1", row.try_get_by_index::<String>(0).unwrap())).await;
        }
    }
}

/// Each table's name and columns, parents first.
fn tables() -> Vec<(&'static str, &'static str)> {
    POSTGRES.split("create table ").skip(1).filter_map(|it| it.split_once(" (")).collect()
}

/// The tables whose key comes from a counter.
fn numbered() -> impl Iterator<Item = &'static str> {
    tables().into_iter().filter(|(_, columns)| columns.trim_start().starts_with("id bigserial")).map(|(name, _)| name)
}
