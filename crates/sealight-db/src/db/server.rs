//! The primary database, or a replica.

use sea_orm::{ConnectionTrait, DatabaseConnection, DbErr, Statement};

use crate::{ColumnType, Value, decode};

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

            pub(super) async fn cells(&self, statement: Statement, types: &[ColumnType]) -> Result<Vec<Value>, DbErr> {
                match &self.driver {
                    $(#[cfg(feature = $feature)] Driver::$Driver(leases) => leases.cells(statement, types).await,)*
                    Driver::Other => decode::cells(&self.connection.query_all_raw(statement).await?, types),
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
