//! Runs statements, on the pool or in a transaction.

mod changes;
mod connection;
mod insert;
mod log;
mod read;
mod related;
mod transaction;
mod uninterrupted;
mod write;

use std::sync::Arc;

use sea_orm::DatabaseConnection;
use tokio::sync::{Mutex, Semaphore};

use self::transaction::Transaction;
pub use self::{
    changes::Changes,
    log::{LoggedStatement, StatementLog},
    related::Related,
};
use crate::{Dialect, Filter, Model, sql::Sql};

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

struct Pool {
    connection: DatabaseConnection,
    dialect: Dialect,
    most_rows: u64,
    /// SQLite has one writer at a time. Queueing here is fair, and its own busy handler is not.
    sqlite_writer: Arc<Mutex<()>>,
}

struct Request {
    rules: Option<Box<dyn RowRules>>,
    statements: Semaphore,
}

/// Says which rows a request may see at all.
pub trait RowRules: Send + Sync {
    /// The condition that is added wherever `model` is read, without the global scopes named in `lifted`.
    fn filter(&self, model: &Model, lifted: &[String]) -> Filter;
}

/// Enough for sibling fields to overlap, and too few for one request to take the whole pool.
const STATEMENTS_AT_ONCE: usize = 4;

impl Db {
    /// A read that finds more than `most_rows` fails, so that none can fill the memory.
    pub fn new(connection: DatabaseConnection, most_rows: u64) -> Self {
        let dialect = Dialect::of(&connection).unwrap_or_default();
        let most_rows = most_rows.min(u32::MAX.into());
        let pool = Pool { connection, dialect, most_rows, sqlite_writer: Arc::default() };
        Self { pool: Arc::new(pool), request: None, transaction: None, log: None }
    }

    /// The database for one request, whose reads obey `rules`.
    pub fn for_request(&self, rules: Option<Box<dyn RowRules>>) -> Self {
        let request = Request { rules, statements: Semaphore::new(STATEMENTS_AT_ONCE) };
        Self { request: Some(Arc::new(request)), transaction: None, ..self.clone() }
    }

    /// The same database, with each statement noted in `log`.
    pub fn logged_to(&self, log: Option<StatementLog>) -> Self {
        Self { log, ..self.clone() }
    }

    /// The same connection or transaction, without the request's row rules.
    pub fn unrestricted(&self) -> Self {
        Self { request: None, ..self.clone() }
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
