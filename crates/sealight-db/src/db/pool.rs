//! The connections that all requests share, and statements outside a transaction.

use std::{
    hash::{BuildHasher, RandomState},
    sync::{
        Arc,
        atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed},
    },
    time::Instant,
};

use sea_orm::{DatabaseConnection, DbErr};
use tokio::sync::Mutex;

use super::{server::Server, uninterrupted::uninterrupted};
use crate::{Dialect, error::is_lost_connection};

/// More than a pool is likely to hold. After a restart of the server, each of them fails once.
pub(super) const DEAD_CONNECTIONS: u32 = 128;
/// For so long after one connection was found dead, others may be too.
const WARY_SECONDS: u64 = 60;

pub(super) struct Pool {
    pub primary: Arc<Server>,
    replicas: Vec<Arc<Server>>,
    replica_turns: AtomicUsize,
    pub dialect: Dialect,
    pub most_rows: u64,
    /// SQLite has one writer at a time. Queueing here is fair, and its own busy handler is not.
    pub sqlite_writer: Arc<Mutex<()>>,
    /// A comment by which the server can tell this pool's statements from any other's.
    pub mark: String,
    start: Instant,
    /// In seconds from the start.
    wary_until: AtomicU64,
}

impl Pool {
    pub(super) fn new(connection: DatabaseConnection, replicas: Vec<DatabaseConnection>, most_rows: u64) -> Self {
        Self {
            dialect: Dialect::of(&connection).unwrap_or_default(),
            primary: Server::new(connection).into(),
            replicas: replicas.into_iter().map(|replica| Server::new(replica).into()).collect(),
            replica_turns: AtomicUsize::new(0),
            most_rows: most_rows.min(u32::MAX.into()),
            sqlite_writer: Arc::default(),
            mark: format!("/* sealight {:016x} */ ", RandomState::new().hash_one(())),
            start: Instant::now(),
            wary_until: AtomicU64::new(0),
        }
    }

    pub(super) fn next_replica(&self) -> Option<usize> {
        (!self.replicas.is_empty()).then(|| self.replica_turns.fetch_add(1, Relaxed) % self.replicas.len())
    }

    pub(super) fn note_lost_connection(&self) {
        self.wary_until.store(self.start.elapsed().as_secs() + WARY_SECONDS, Relaxed);
    }

    pub(super) fn has_lost_connections(&self) -> bool {
        self.start.elapsed().as_secs() < self.wary_until.load(Relaxed)
    }

    /// Connections are not tested before use, so a read that meets a dead one is sent again.
    pub(super) async fn run<S: Clone, T: Send + 'static, Fut: Future<Output = Result<T, DbErr>> + Send + 'static>(
        &self,
        replica: Option<usize>,
        is_read: bool,
        statement: S,
        send: impl Fn(Arc<Server>, S) -> Fut,
    ) -> Result<T, DbErr> {
        let server = replica.filter(|_| is_read).map_or(&self.primary, |at| &self.replicas[at]);
        let (mut statement, mut dead) = (statement, 0);
        loop {
            let spare =
                (is_read && dead < DEAD_CONNECTIONS && self.dialect != Dialect::Sqlite).then(|| statement.clone());
            let sent = send(server.clone(), statement);
            let outcome = if self.dialect == Dialect::MySql { uninterrupted(sent).await } else { sent.await };
            if !outcome.as_ref().is_err_and(is_lost_connection) {
                return outcome;
            }
            self.note_lost_connection();
            let Some(spare) = spare else { return outcome };
            (statement, dead) = (spare, dead + 1);
        }
    }
}
