//! A connection pool with the settings that suit a GraphQL server.

use std::time::Duration;

use sea_orm::{ConnectOptions, Database, DatabaseConnection, DbErr, RuntimeErr};

const CONNECTIONS: u32 = 16;

/// Connects with [`connect_options`]. The error does not show the URL, because of its password.
pub async fn connect(url: &str) -> Result<DatabaseConnection, DbErr> {
    let options = connect_options(url);
    let url = options.get_url().to_owned();
    Database::connect(options).await.map_err(|error| match error {
        DbErr::Conn(RuntimeErr::Internal(reason)) if !url.is_empty() => {
            DbErr::Conn(RuntimeErr::Internal(reason.replace(&url, "…")))
        }
        other => other,
    })
}

/// Options for a pool of 16 connections. Any SeaORM connection works, but SeaORM's defaults cost a round trip for
/// each statement, and give SQLite a single connection. These also put a SQLite file into WAL mode.
pub fn connect_options(url: &str) -> ConnectOptions {
    let url = match url.trim().split_once("://") {
        Some(("mariadb", rest)) => format!("mysql://{rest}"),
        // After `//`, SeaORM takes a relative path for a host, which cannot have spaces.
        Some(("sqlite", path)) => format!("sqlite:{path}"),
        _ => url.trim().to_owned(),
    };
    let mut options = ConnectOptions::new(&url);
    options.max_connections(CONNECTIONS).test_before_acquire(false).sqlx_logging(false);
    // A connection that has been idle may have died with a restart of the database.
    options.test_before_acquire_if_idle_for(Duration::from_secs(1));
    options.acquire_timeout(Duration::from_secs(30));
    if url.starts_with("sqlite:") && (url.contains(":memory:") || url.contains("mode=memory")) {
        // The database lives only as long as its connection.
        options.max_connections(1).min_connections(1).idle_timeout(None).max_lifetime(None);
    }
    #[cfg(feature = "sqlite")]
    if !url.contains("mode=ro") && !url.contains("immutable=") {
        use sea_orm::sqlx::sqlite::SqliteJournalMode;
        options
            .map_sqlx_sqlite_opts(|it| it.journal_mode(SqliteJournalMode::Wal).busy_timeout(Duration::from_secs(30)));
    }
    options
}
