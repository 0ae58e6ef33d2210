//! The primary database, or a replica.

use sea_orm::{ConnectionTrait, DatabaseConnection, DbErr, QueryResult, Statement};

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

            /// For transactions, and for statements that return no rows.
            pub(super) fn connection(&self) -> &DatabaseConnection {
                match &self.driver {
                    $(#[cfg(feature = $feature)] Driver::$Driver(leases) => leases.make_room(),)*
                    Driver::Other => {}
                }
                &self.connection
            }

            pub(super) async fn query_all(&self, statement: Statement) -> Result<Vec<QueryResult>, DbErr> {
                match &self.driver {
                    $(#[cfg(feature = $feature)] Driver::$Driver(leases) => leases.query_all(statement).await,)*
                    Driver::Other => self.connection.query_all_raw(statement).await,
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
