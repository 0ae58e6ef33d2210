//! Keeps a connection for the next statement. sqlx tests each one that comes back to its pool, with a round trip
//! that costs about as much as a simple statement does.

use std::{
    sync::{Arc, Mutex, MutexGuard, PoisonError},
    time::{Duration, Instant},
};

use futures_util::TryStreamExt;
use sea_orm::{
    ConnAcquireErr, DbErr, RuntimeErr, Statement, Values,
    sqlx::{self, AssertSqlSafe, ColumnIndex, Database, Either, Executor, IntoArguments, Pool, pool::PoolConnection},
};
use sea_query_sqlx::SqlxValues;
use tokio::sync::Semaphore;

use crate::{
    ColumnType, Value,
    decode::{self, Decoding},
};

/// How long a connection may lie here unused.
const IDLE: Duration = Duration::from_millis(10);
/// After so long, even a busy connection goes back, for other code that shares the pool.
const TERM: Duration = Duration::from_millis(100);

pub(super) struct Leases<Driver: Database> {
    pool: Pool<Driver>,
    /// Without a queue, a newcomer would take an idle lease before those who wait for the pool.
    queue: Semaphore,
    idle: Arc<Mutex<Idle<Driver>>>,
}

struct Idle<Driver: Database> {
    leases: Vec<(PoolConnection<Driver>, Instant)>,
    has_sweeper: bool,
    /// How many connections Sealight itself is about to ask the pool for.
    wanted: u32,
}

/// Returns the idle leases when it is dropped, which also happens if its runtime stops first.
struct Sweeper<Driver: Database>(Arc<Mutex<Idle<Driver>>>);

impl<Driver: Database> Leases<Driver> {
    pub(super) fn new(pool: &Pool<Driver>) -> Self {
        let queue = Semaphore::new((pool.options().get_max_connections() as usize).min(Semaphore::MAX_PERMITS));
        let idle = Arc::new(Mutex::new(Idle { leases: Vec::new(), has_sweeper: false, wanted: 0 }));
        Self { pool: pool.clone(), queue, idle }
    }

    /// After a failure or an interruption, the connection goes back to the pool, which tests it.
    pub(super) async fn cells(&self, statement: Statement, types: &[ColumnType]) -> Result<Vec<Value>, DbErr>
    where
        for<'c> &'c mut Driver::Connection: Executor<'c, Database = Driver>,
        SqlxValues: IntoArguments<Driver>,
        Driver: decode::Driver,
        usize: ColumnIndex<Driver::Row>,
    {
        let _turn = self.queue.acquire().await;
        let idle = lock(&self.idle).leases.pop();
        let (mut connection, since) = match idle {
            Some(lease) => lease,
            None => (Box::pin(self.pool.acquire()).await.map_err(not_acquired)?, Instant::now()),
        };
        let values = SqlxValues(statement.values.unwrap_or(Values(Vec::new())));
        let mut rows = (&mut *connection).fetch_many(sqlx::query_with(AssertSqlSafe(statement.sql), values));
        // Each row is dropped before the next is read, so that the driver can use its buffer again.
        let mut decoding = Decoding::<Driver>::new(types);
        while let Some(item) = rows.try_next().await.map_err(|it| DbErr::Query(RuntimeErr::SqlxError(it.into())))? {
            if let Either::Right(row) = &item {
                decoding.push(row)?;
            }
        }
        drop(rows);
        if since.elapsed() < TERM {
            self.keep(connection, since);
        }
        Ok(decoding.cells)
    }

    /// Lets whoever is about to ask the pool itself have an idle connection, or else the next that is done.
    pub(super) fn make_room(&self) {
        let (most, mut idle) = (self.pool.options().get_max_connections(), lock(&self.idle));
        if self.pool.num_idle() == 0 && idle.leases.pop().is_none() {
            idle.wanted = most.min(idle.wanted + 1);
        }
    }

    fn keep(&self, connection: PoolConnection<Driver>, since: Instant) {
        let mut idle = lock(&self.idle);
        if idle.wanted > 0 {
            idle.wanted -= 1;
            return;
        }
        idle.leases.push((connection, since));
        if !std::mem::replace(&mut idle.has_sweeper, true) {
            drop(idle);
            let sweeper = Sweeper(self.idle.clone());
            tokio::spawn(async move {
                tokio::time::sleep(IDLE).await;
                drop(sweeper);
            });
        }
    }
}

impl<Driver: Database> Drop for Sweeper<Driver> {
    fn drop(&mut self) {
        let mut idle = lock(&self.0);
        idle.has_sweeper = false;
        idle.leases.clear();
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

fn not_acquired(error: sqlx::Error) -> DbErr {
    match error {
        sqlx::Error::PoolTimedOut => DbErr::ConnectionAcquire(ConnAcquireErr::Timeout),
        sqlx::Error::PoolClosed => DbErr::ConnectionAcquire(ConnAcquireErr::ConnectionClosed),
        error => DbErr::Conn(RuntimeErr::SqlxError(error.into())),
    }
}
