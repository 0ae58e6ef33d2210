//! [`Db`] as a SeaORM connection.

use std::{fmt, pin::Pin, sync::Arc, time::Instant};

use async_trait::async_trait;
use sea_orm::{
    AccessMode, ConnectionTrait, DatabaseTransaction, DbBackend, DbErr, ExecResult, IsolationLevel, QueryResult,
    Statement, TransactionError, TransactionOptions, TransactionTrait,
};
use tracing::Instrument;

use super::Db;
use crate::{ColumnType, DbError, Value, sql::Sql};

/// Runs a method of `ConnectionTrait` in the transaction if there is one, and else on the pool.
macro_rules! run {
    ($db:ident . $method:ident ($argument:expr $(, $more:expr)?), $sql:expr, $on_pool:expr) => {{
        let span = tracing::debug_span!("statement", sql = $sql);
        let logged = $db.log.as_ref().map(|log| (log, $sql.to_owned(), Instant::now()));
        let result = match &$db.transaction {
            Some(transaction) if transaction.is_doomed() => {
                Err(DbErr::Custom("an earlier statement of the transaction failed".into()))
            }
            Some(transaction) => {
                let result = transaction.open(&$db.pool).await?.$method($argument $(, $more)?).instrument(span).await;
                result.inspect_err(|error| transaction.note_failure($db.dialect(), error))
            }
            None => {
                let _turn = match &$db.request {
                    Some(request) => request.statements.acquire().await.ok(),
                    None => None,
                };
                let (replica, is_read) = ($db.request.as_ref().and_then(|it| it.replica), is_read($sql));
                $db.pool.run(replica, is_read, $argument.into(), $on_pool).instrument(span).await
            }
        };
        if let Some((log, sql, start)) = logged {
            log.push(sql, start.elapsed());
        }
        result
    }};
}

impl Db {
    /// Runs a statement, and gives the cells of its rows, row after row.
    pub(super) async fn cells(&self, sql: Sql<'_>, types: Arc<[ColumnType]>) -> Result<Vec<Value>, DbError> {
        let statement = sql.finish()?;
        Ok(run!(self.cells(statement, &types), statement.sql.as_str(), |db, it: Statement| {
            let types = types.clone();
            async move { db.cells(it, &types).await }
        })?)
    }
}

#[async_trait]
impl ConnectionTrait for Db {
    fn get_database_backend(&self) -> DbBackend {
        self.dialect().backend()
    }

    async fn execute_raw(&self, statement: Statement) -> Result<ExecResult, DbErr> {
        run!(self.execute_raw(statement), statement.sql.as_str(), |db, it: Statement| async move {
            db.connection().execute_raw(it).await
        })
    }

    async fn execute_unprepared(&self, sql: &str) -> Result<ExecResult, DbErr> {
        run!(self.execute_unprepared(sql), sql, |db, it: String| async move {
            db.connection().execute_unprepared(&it).await
        })
    }

    async fn query_one_raw(&self, statement: Statement) -> Result<Option<QueryResult>, DbErr> {
        run!(self.query_one_raw(statement), statement.sql.as_str(), |db, it: Statement| async move {
            db.connection().query_one_raw(it).await
        })
    }

    async fn query_all_raw(&self, statement: Statement) -> Result<Vec<QueryResult>, DbErr> {
        run!(self.query_all_raw(statement), statement.sql.as_str(), |db, it: Statement| async move {
            db.connection().query_all_raw(it).await
        })
    }
}

/// Only what is plainly a read may go to a replica, or be sent twice.
fn is_read(sql: &str) -> bool {
    sql.trim_start().get(..6).is_some_and(|verb| verb.eq_ignore_ascii_case("select"))
}

type Work<'t, T, E> = Pin<Box<dyn Future<Output = Result<T, E>> + Send + 't>>;

/// Inside a mutation, a transaction is a savepoint of the field's own.
#[async_trait]
impl TransactionTrait for Db {
    type Transaction = DatabaseTransaction;

    async fn begin(&self) -> Result<DatabaseTransaction, DbErr> {
        self.begin_with_options(TransactionOptions::default()).await
    }

    async fn begin_with_config(
        &self,
        isolation_level: Option<IsolationLevel>,
        access_mode: Option<AccessMode>,
    ) -> Result<DatabaseTransaction, DbErr> {
        self.begin_with_options(TransactionOptions { isolation_level, access_mode, ..Default::default() }).await
    }

    async fn begin_with_options(&self, options: TransactionOptions) -> Result<DatabaseTransaction, DbErr> {
        match &self.transaction {
            Some(transaction) => transaction.open(&self.pool).await?.begin_with_options(options).await,
            None => self.pool.primary.connection().begin_with_options(options).await,
        }
    }

    async fn transaction<F, T, E>(&self, work: F) -> Result<T, TransactionError<E>>
    where
        F: for<'t> FnOnce(&'t DatabaseTransaction) -> Work<'t, T, E> + Send,
        T: Send,
        E: fmt::Display + fmt::Debug + Send,
    {
        self.transaction_with_config(work, None, None).await
    }

    async fn transaction_with_config<F, T, E>(
        &self,
        work: F,
        isolation_level: Option<IsolationLevel>,
        access_mode: Option<AccessMode>,
    ) -> Result<T, TransactionError<E>>
    where
        F: for<'t> FnOnce(&'t DatabaseTransaction) -> Work<'t, T, E> + Send,
        T: Send,
        E: fmt::Display + fmt::Debug + Send,
    {
        let transaction = self.begin_with_config(isolation_level, access_mode).await?;
        let result = work(&transaction).await;
        if result.is_ok() {
            transaction.commit().await?
        } else {
            transaction.rollback().await?
        }
        result.map_err(TransactionError::Transaction)
    }
}
