//! A transaction that begins with its first statement, and rolls back unless it is committed.

use std::sync::{
    Arc,
    atomic::{AtomicBool, Ordering},
};

use sea_orm::{DatabaseTransaction, DbErr, SqliteTransactionMode, TransactionOptions, TransactionTrait};
use tokio::sync::{MappedMutexGuard, Mutex, MutexGuard, OwnedMutexGuard};

use super::{Db, Pool};
use crate::{DbError, Dialect};

#[derive(Default)]
pub(super) struct Transaction {
    state: Mutex<State>,
    /// PostgreSQL answers the COMMIT after a failed statement with a silent rollback.
    is_doomed: AtomicBool,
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
    pub fn in_transaction(&self) -> Self {
        Self { transaction: Some(Arc::default()), ..self.clone() }
    }

    /// The database for a write of one statement that nothing can follow. If the transaction has not begun, that
    /// statement needs none.
    pub fn for_only_statement(&self) -> Self {
        let is_waiting = |it: &&Arc<Transaction>| it.state.try_lock().is_ok_and(|it| matches!(*it, State::Waiting));
        match self.transaction.as_ref().filter(is_waiting) {
            // On SQLite the transaction is also the place in the queue, and on MySQL a second statement reads the row.
            Some(_) if self.dialect() == Dialect::Postgres => Self { transaction: None, ..self.clone() },
            _ => self.clone(),
        }
    }

    /// Commits the transaction.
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
    pub async fn roll_back(&self) {
        let Some(open) = self.end().await else { return };
        let rollback = uninterrupted(async move {
            let Open { transaction, _turn } = open;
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

impl Transaction {
    pub(super) async fn open(&self, pool: &Pool) -> Result<MappedMutexGuard<'_, DatabaseTransaction>, DbErr> {
        let mut state = self.state.lock().await;
        if matches!(*state, State::Waiting) {
            let turn = match pool.dialect {
                Dialect::Sqlite => Some(pool.sqlite_writer.clone().lock_owned().await),
                _ => None,
            };
            let connection = pool.connection.clone();
            let options = TransactionOptions {
                sqlite_transaction_mode: Some(SqliteTransactionMode::Immediate),
                ..Default::default()
            };
            let begin =
                async move { Ok(Open { transaction: connection.begin_with_options(options).await?, _turn: turn }) };
            *state = State::Open(uninterrupted(begin).await?);
        }
        let open = MutexGuard::try_map(state, |state| match state {
            State::Open(open) => Some(&mut open.transaction),
            _ => None,
        });
        open.map_err(|_| DbErr::Custom("the field's transaction has ended".into()))
    }

    pub(super) fn note_failure(&self, dialect: Dialect, error: &DbErr) {
        // MySQL undoes the whole transaction on a deadlock, and would commit each later statement by itself.
        let is_fatal = match dialect {
            Dialect::Postgres => true,
            _ => matches!(DbError::from(error.clone()), DbError::Conflict(_)),
        };
        self.is_doomed.fetch_or(is_fatal, Ordering::Relaxed);
    }

    pub(super) fn is_doomed(&self) -> bool {
        self.is_doomed.load(Ordering::Relaxed)
    }
}

/// A request can be dropped at any await. In the middle of BEGIN or COMMIT, that would leave the pool a connection
/// whose state it does not know.
async fn uninterrupted<T: Send + 'static>(
    step: impl Future<Output = Result<T, DbErr>> + Send + 'static,
) -> Result<T, DbErr> {
    tokio::spawn(step).await.map_err(|error| DbErr::Custom(error.to_string()))?
}
