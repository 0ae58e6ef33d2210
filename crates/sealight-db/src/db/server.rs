//! The primary database, or a replica.

use futures_util::future::BoxFuture;
use sea_orm::{ConnectionTrait, DatabaseConnection, DbErr, Statement};

use crate::{ColumnType, Value, decode};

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
            pub(super) fn cells<'s>(&'s self, statement: Statement, types: &'s [ColumnType]) -> Cells<'s> {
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

drivers! {
    "mysql": MySql, SqlxMySqlPoolConnection, get_mysql_connection_pool;
    "postgres": Postgres, SqlxPostgresPoolConnection, get_postgres_connection_pool;
    "sqlite": Sqlite, SqlxSqlitePoolConnection, get_sqlite_connection_pool;
}
