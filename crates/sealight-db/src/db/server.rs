//! The primary database, or a replica.

use futures_util::future::BoxFuture;
use sea_orm::{ConnectionTrait, DatabaseConnection, DbBackend, DbErr, Statement};

use crate::{
    ColumnType, Value,
    decode::{self, bundle},
};

type Cells<'s> = BoxFuture<'s, Result<Vec<Value>, DbErr>>;

macro_rules! drivers {
    ($($feature:literal: $Driver:ident, $Variant:ident, $pool:ident;)*) => {
        enum Driver {
            $(#[cfg(feature = $feature)] $Driver(super::lease::Leases<sea_orm::sqlx::$Driver>),)*
            Other,
        }

        impl Server {
            pub(super) fn new(connection: DatabaseConnection) -> Self {
                let driver = match &connection.inner {
                    $(#[cfg(feature = $feature)]
                    sea_orm::DatabaseConnectionType::$Variant(_) => {
                        Driver::$Driver(super::lease::Leases::new(connection.$pool()))
                    })*
                    _ => Driver::Other,
                };
                Self { connection, driver }
            }

            /// For transactions, and for the statements of SeaORM.
            pub(super) fn connection(&self) -> &DatabaseConnection {
                match &self.driver {
                    $(#[cfg(feature = $feature)] Driver::$Driver(leases) => leases.make_room(),)*
                    Driver::Other => {}
                }
                &self.connection
            }

            /// Boxed, so that a request's future does not carry that of every driver.
            fn cells_by_row<'s>(&'s self, statement: Statement, types: &'s [ColumnType]) -> Cells<'s> {
                match &self.driver {
                    $(#[cfg(feature = $feature)] Driver::$Driver(leases) => Box::pin(leases.cells(statement, types)),)*
                    Driver::Other => {
                        Box::pin(async { decode::cells(&self.connection.query_all_raw(statement).await?, types) })
                    }
                }
            }
        }
    };
}

pub(super) struct Server {
    connection: DatabaseConnection,
    driver: Driver,
}

impl Server {
    pub(super) async fn cells(&self, statement: Statement, types: &[ColumnType]) -> Result<Vec<Value>, DbErr> {
        if statement.db_backend == DbBackend::Sqlite
            && let Some(sql) = bundle::statement(&statement.sql, types.len())
        {
            let bundled = Statement { sql, values: statement.values.clone(), db_backend: statement.db_backend };
            // Row by row there is no limit on the size of all together, and an error is that of the statement itself.
            let answer = self.cells_by_row(bundled, &[ColumnType::Unknown]).await;
            if matches!(answer, Err(DbErr::ConnectionAcquire(_))) {
                return answer;
            }
            if let Some(cells) = answer.ok().and_then(|answer| bundle::cells(answer.first()?, types)) {
                return Ok(cells);
            }
        }
        self.cells_by_row(statement, types).await
    }
}

drivers! {
    "mysql": MySql, SqlxMySqlPoolConnection, get_mysql_connection_pool;
    "postgres": Postgres, SqlxPostgresPoolConnection, get_postgres_connection_pool;
    "sqlite": Sqlite, SqlxSqlitePoolConnection, get_sqlite_connection_pool;
}
