//! A write of one statement, which on PostgreSQL is spared the round trips for BEGIN and COMMIT.

use std::time::Duration;

use super::{Changes, Db};
use crate::{DbError, Dialect, Query, Row};

impl Db {
    /// Like [`insert`](Self::insert), for a write that nothing will follow in its transaction. If nothing has come
    /// before it either, it may commit by itself. Its outcome must then be awaited, as that of a commit must.
    /// The row may have just the columns that `shown` selects.
    #[doc(hidden)]
    pub async fn insert_alone(&self, shown: &Query, mut changes: Changes) -> Result<Row, DbError> {
        let model = shown.model();

        // On SQLite the transaction is also the place in the queue, and on MySQL a second statement reads the row.
        let is_single = self.dialect() == Dialect::Postgres && !model.has_hooks() && self.judge().is_none();
        match &self.transaction {
            Some(transaction) if is_single && !self.pool.has_lost_connections() && transaction.skip() => {
                changes.complete_new_row(model);
                let mut sql = self.sql();
                sql.push(&self.pool.mark).insert(model, &[changes]);
                self.outside_transaction().returning(sql, shown).await?.pop().ok_or_else(super::insert::lost)
            }
            _ => Box::pin(self.insert(model, changes)).await,
        }
    }

    /// Whether [`insert_alone`](Self::insert_alone) has taken the place of the transaction.
    #[doc(hidden)]
    pub fn is_committing(&self) -> bool {
        self.transaction.as_ref().is_some_and(|transaction| transaction.is_skipped())
    }

    /// Has the server cancel that insert if it has run for `age`.
    ///
    /// The driver does not tell which session runs a statement, so this finds it by the mark in its text. That also
    /// cancels any other such insert of this `Db` that is as old. Each then fails, and has written nothing.
    #[doc(hidden)]
    pub async fn cancel_overdue(&self, age: Duration) {
        #[cfg(feature = "postgres")]
        if self.is_committing() {
            use sea_orm::sqlx::{self, ConnectOptions, Connection};
            const CANCEL: &str = "SELECT pg_cancel_backend(pid) FROM pg_stat_activity
                WHERE state = 'active'
                AND starts_with(query, $1) AND query_start < now() - make_interval(secs => $2)";
            // The pool's own connections may all be stuck behind the same lock.
            let cancel = async {
                let mut connection =
                    self.pool.primary.connection().get_postgres_connection_pool().connect_options().connect().await?;
                sqlx::query(CANCEL).bind(&self.pool.mark).bind(age.as_secs_f64()).execute(&mut connection).await?;
                connection.close().await
            };
            if let Err(error) = cancel.await {
                tracing::warn!(%error, "could not cancel an insert that has run out of time");
            }
        }
        #[cfg(not(feature = "postgres"))]
        let _ = age;
    }
}
