//! A transaction that begins with its first statement, and rolls back unless it is committed.

use std::{
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering},
    },
    time::Duration,
};

use sea_orm::{
    ConnectionTrait, DatabaseTransaction, DbBackend, DbErr, ExecResult, QueryResult, SqliteTransactionMode, Statement,
    TransactionOptions, TransactionTrait,
};
use tokio::sync::{Mutex, OwnedMappedMutexGuard, OwnedMutexGuard};

use super::{Db, Pool, pool::DEAD_CONNECTIONS, uninterrupted::uninterrupted};
use crate::{ColumnType, DbError, Dialect, Value, decode};

/// For a SQLite connection that has no busy timeout of its own.
const BUSY_PAUSE: Duration = Duration::from_millis(5);

#[derive(Default)]
pub(super) struct Transaction {
    state: Arc<Mutex<State>>,
    /// PostgreSQL answers the COMMIT after a failed statement with a silent rollback.
    is_doomed: AtomicBool,
    is_skipped: AtomicBool,
}

#[derive(Default)]
enum State {
    #[default]
    Waiting,
    Open(Open),
    Ended,
}

struct Open {
    transaction: DatabaseTransaction,
    _turn: Option<OwnedMutexGuard<()>>,
}

impl Db {
    /// The same database inside a new transaction, which ends with [`commit`](Self::commit) or
    /// [`roll_back`](Self::roll_back), and costs nothing until a statement runs.
    #[doc(hidden)]
    pub fn in_transaction(&self) -> Self {
        Self { transaction: Some(Arc::default()), ..self.clone() }
    }

    /// Commits the transaction.
    #[doc(hidden)]
    pub async fn commit(&self) -> Result<(), DbError> {
        if self.transaction.as_ref().is_some_and(|transaction| transaction.is_doomed()) {
            self.roll_back().await;
            return Err(DbError::internal("a statement of the transaction failed, so it was rolled back"));
        }
        let Some(open) = self.end().await else { return Ok(()) };
        Ok(uninterrupted(async move {
            let Open { transaction, _turn } = open;
            transaction.commit().await
        })
        .await?)
    }

    /// Undoes the transaction.
    #[doc(hidden)]
    pub async fn roll_back(&self) {
        let Some(open) = self.end().await else { return };
        let rollback = uninterrupted(async move {
            let Open { transaction, _turn } = open;
            if transaction.get_database_backend() == DbBackend::Sqlite {
                // SQLite may have rolled back by itself, for a full disk or a trigger. ROLLBACK would then fail, and
                // sqlx would never let the connection begin again. A savepoint opens a transaction if there is none.
                transaction.execute_unprepared("SAVEPOINT rolling_back").await?;
            }
            transaction.rollback().await
        });
        // The database undoes the work of a connection that is lost.
        if let Err(error) = rollback.await {
            tracing::debug!(%error, "could not roll back");
        }
    }

    async fn end(&self) -> Option<Open> {
        match std::mem::replace(&mut *self.transaction.as_ref()?.state.lock().await, State::Ended) {
            State::Open(open) => Some(open),
            _ => None,
        }
    }
}

impl Open {
    /// Nothing has been written yet, so it is safe to try again, until the request's deadline drops this.
    async fn begin(pool: &Pool) -> Result<Self, DbErr> {
        let mut dead = 0;
        loop {
            match Self::try_begin(pool).await {
                Err(error) if is_conflict(&error) => tokio::time::sleep(BUSY_PAUSE).await,
                // On a server, BEGIN fails only if the connection was lost while it was idle. The pool then drops it.
                Err(DbErr::Query(_)) if pool.dialect != Dialect::Sqlite && dead < DEAD_CONNECTIONS => {
                    pool.note_lost_connection();
                    dead += 1;
                }
                outcome => return outcome,
            }
        }
    }

    async fn try_begin(pool: &Pool) -> Result<Self, DbErr> {
        let turn = match pool.dialect {
            Dialect::Sqlite => Some(pool.sqlite_writer.clone().lock_owned().await),
            _ => None,
        };
        let connection = pool.primary.connection().clone();
        let options = TransactionOptions {
            sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
            ..Default::default()
        };
        uninterrupted(
            async move { Ok(Self { transaction: connection.begin_with_options(options).await?, _turn: turn }) },
        )
        .await
    }
}

impl Transaction {
    pub(super) async fn open(&self, pool: &Pool) -> Result<Held, DbErr> {
        let mut state = self.state.clone().lock_owned().await;
        if matches!(*state, State::Waiting) {
            *state = State::Open(Box::pin(Open::begin(pool)).await?);
        }
        let open = OwnedMutexGuard::try_map(state, |state| match state {
            State::Open(open) => Some(&mut open.transaction),
            _ => None,
        });
        open.map(Held).map_err(|_| DbErr::Custom("the field's transaction has ended".into()))
    }

    pub(super) fn note_failure(&self, dialect: Dialect, error: &DbErr) {
        // MySQL undoes the whole transaction on a deadlock, and would commit each later statement by itself.
        let is_fatal = dialect == Dialect::Postgres || is_conflict(error);
        self.is_doomed.fetch_or(is_fatal, Ordering::Relaxed);
    }

    /// Ends the transaction if it has not begun, and says whether it did.
    pub(super) fn skip(&self) -> bool {
        let Some(mut state) = self.state.try_lock().ok().filter(|it| matches!(**it, State::Waiting)) else {
            return false;
        };
        *state = State::Ended;
        self.is_skipped.store(true, Ordering::Relaxed);
        true
    }

    pub(super) fn is_skipped(&self) -> bool {
        self.is_skipped.load(Ordering::Relaxed)
    }

    pub(super) fn doom(&self) {
        self.is_doomed.store(true, Ordering::Relaxed);
    }

    pub(super) fn is_doomed(&self) -> bool {
        self.is_doomed.load(Ordering::Relaxed)
    }
}

/// The open transaction, for one statement. That runs to its end even if the request is dropped; the rollback follows.
pub(super) struct Held(OwnedMappedMutexGuard<State, DatabaseTransaction>);

impl Held {
    pub(super) async fn execute_raw(self, statement: Statement) -> Result<ExecResult, DbErr> {
        uninterrupted(async move { self.0.execute_raw(statement).await }).await
    }

    pub(super) async fn execute_unprepared(self, sql: &str) -> Result<ExecResult, DbErr> {
        let sql = sql.to_owned();
        uninterrupted(async move { self.0.execute_unprepared(&sql).await }).await
    }

    pub(super) async fn query_one_raw(self, statement: Statement) -> Result<Option<QueryResult>, DbErr> {
        uninterrupted(async move { self.0.query_one_raw(statement).await }).await
    }

    pub(super) async fn query_all_raw(self, statement: Statement) -> Result<Vec<QueryResult>, DbErr> {
        uninterrupted(async move { self.0.query_all_raw(statement).await }).await
    }

    pub(super) async fn cells(self, statement: Statement, types: &[ColumnType]) -> Result<Vec<Value>, DbErr> {
        decode::cells(&self.query_all_raw(statement).await?, types)
    }

    pub(super) async fn begin_with_options(self, options: TransactionOptions) -> Result<DatabaseTransaction, DbErr> {
        self.0.begin_with_options(options).await
    }
}

fn is_conflict(error: &DbErr) -> bool {
    matches!(DbError::from(error.clone()), DbError::Conflict(_))
}
