//! Runs statements, on the pool or in a transaction.

mod alone;
mod changes;
mod connection;
mod insert;
#[cfg(feature = "driver")]
mod lease;
mod log;
mod pool;
mod read;
mod related;
mod rules;
mod server;
mod transaction;
mod uninterrupted;
mod write;

use std::sync::Arc;

use sea_orm::DatabaseConnection;
use tokio::sync::Semaphore;

pub use self::{
    changes::Changes,
    log::{LoggedStatement, StatementLog},
    related::Related,
    rules::{RowRules, Write},
};
use self::{pool::Pool, transaction::Transaction};
use crate::{Dialect, sql::Sql};

/// The database as one request sees it. Cheap to clone.
///
/// It is also a SeaORM connection, so `post::Entity::find().all(db)` works. Inside a mutation, that runs in the
/// field's transaction.
#[derive(Clone)]
pub struct Db {
    pool: Arc<Pool>,
    request: Option<Arc<Request>>,
    transaction: Option<Arc<Transaction>>,
    log: Option<StatementLog>,
}

struct Request {
    rules: Option<Box<dyn RowRules>>,
    statements: Semaphore,
    /// The position of the replica that answers its reads.
    replica: Option<usize>,
}

/// Enough for sibling fields to overlap, and too few for one request to take the whole pool.
const STATEMENTS_AT_ONCE: usize = 4;

impl Db {
    /// A read that finds more than `most_rows` fails, so that none can fill the memory.
    #[doc(hidden)]
    pub fn new(connection: DatabaseConnection, replicas: Vec<DatabaseConnection>, most_rows: u64) -> Self {
        Self { pool: Arc::new(Pool::new(connection, replicas, most_rows)), request: None, transaction: None, log: None }
    }

    /// The database for one request, whose reads obey `rules`. With `may_lag`, one replica answers all its reads.
    #[doc(hidden)]
    pub fn for_request(&self, rules: Option<Box<dyn RowRules>>, may_lag: bool) -> Self {
        let request = Request {
            rules,
            replica: may_lag.then(|| self.pool.next_replica()).flatten(),
            statements: Semaphore::new(STATEMENTS_AT_ONCE),
        };
        Self { request: Some(Arc::new(request)), transaction: None, ..self.clone() }
    }

    /// The same database, with each statement noted in `log`.
    #[doc(hidden)]
    pub fn logged_to(&self, log: Option<StatementLog>) -> Self {
        Self { log, ..self.clone() }
    }

    /// The same connection or transaction, without the request's row rules.
    pub fn unrestricted(&self) -> Self {
        Self { request: None, ..self.clone() }
    }

    /// The same request's database, outside any transaction.
    pub fn outside_transaction(&self) -> Self {
        Self { transaction: None, ..self.clone() }
    }

    /// Whether statements run in a transaction.
    pub fn is_in_transaction(&self) -> bool {
        self.transaction.is_some()
    }

    /// The kind of database.
    pub fn dialect(&self) -> Dialect {
        self.pool.dialect
    }

    fn sql(&self) -> Sql<'_> {
        Sql::new(self.dialect(), self.request.as_ref().and_then(|request| request.rules.as_deref()))
    }
}

impl std::fmt::Debug for Db {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Db").field("dialect", &self.dialect()).finish_non_exhaustive()
    }
}
