//! Opens the database that a URL names. No message from here may hold the URL, because of its password.

use std::{str::FromStr, time::Duration};

use sea_orm::{
    ConnectOptions, Database, DatabaseConnection,
    sqlx::{
        self, ConnectOptions as _, Connection, mysql::MySqlConnectOptions, postgres::PgConnectOptions,
        sqlite::SqliteConnectOptions,
    },
};

use crate::error::Failure;

const PATIENCE: Duration = Duration::from_secs(10);

#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Serve,
    /// Reads the catalog, and leaves a SQLite file's journal mode as it is.
    Inspect,
}

pub(crate) async fn open(url: &str, purpose: Purpose) -> Result<DatabaseConnection, Failure> {
    let url = reach(url.trim()).await?;
    let mut options = match purpose {
        Purpose::Serve => sealight::connect_options(&url),
        Purpose::Inspect => ConnectOptions::new(&url),
    };
    options.sqlx_logging(false);
    // SeaORM quotes a URL that it cannot read.
    Database::connect(options).await.map_err(|error| Failure::Connect {
        place: "the database".into(),
        reason: error.to_string().replace(&url, "(hidden)"),
    })
}

/// Connects once, because a pool would retry until its time is up and then forget the cause. Returns the URL as
/// SeaORM reads it.
async fn reach(url: &str) -> Result<String, Failure> {
    match url.split_once(':').unwrap_or_default() {
        ("postgres" | "postgresql", _) => {
            let options: PgConnectOptions = parse(url)?;
            let place = format!("PostgreSQL at {}:{}", options.get_host(), options.get_port());
            attempt(options.connect(), place).await.map(|()| url.into())
        }
        ("mysql" | "mariadb", rest) => {
            let options: MySqlConnectOptions = parse(url)?;
            let place = format!("MySQL at {}:{}", options.get_host(), options.get_port());
            attempt(options.connect(), place).await.map(|()| format!("mysql:{rest}"))
        }
        ("sqlite", rest) => {
            let options: SqliteConnectOptions = parse(url)?;
            let place = format!("the SQLite file {}", options.get_filename().display());
            // SQLite notices a file of another kind only when it reads from it.
            let reading = async {
                let mut connection = options.connect().await?;
                sqlx::query("pragma schema_version").execute(&mut connection).await?;
                Ok(connection)
            };
            attempt(reading, place.clone()).await.map_err(|failure| {
                options
                    .get_filename()
                    .metadata()
                    .map_or_else(|error| Failure::Connect { place, reason: error.to_string() }, |_| failure)
            })?;
            // After `//`, SeaORM takes a relative path for a host, which cannot have spaces.
            Ok(format!("sqlite:{}", rest.strip_prefix("//").unwrap_or(rest)))
        }
        _ => Err(Failure::Url("it must start with postgres://, mysql:// or sqlite://".into())),
    }
}

fn parse<Options: FromStr<Err = sqlx::Error>>(url: &str) -> Result<Options, Failure> {
    url.parse().map_err(|error| {
        let hint = if url.contains('@') { " (a password's special characters must be percent-encoded)" } else { "" };
        Failure::Url(format!("{}{hint}", cause(error)))
    })
}

async fn attempt(
    connecting: impl Future<Output = sqlx::Result<impl Connection>>,
    place: String,
) -> Result<(), Failure> {
    let reason = match tokio::time::timeout(PATIENCE, async { connecting.await?.close().await }).await {
        Ok(Ok(())) => return Ok(()),
        Ok(Err(error)) => cause(error),
        Err(_) => format!("no answer in {} seconds", PATIENCE.as_secs()),
    };
    Err(Failure::Connect { place, reason })
}

fn cause(error: sqlx::Error) -> String {
    match error {
        sqlx::Error::Configuration(cause) => cause.to_string(),
        sqlx::Error::Database(cause) => cause.message().into(),
        sqlx::Error::Io(cause) => cause.to_string(),
        other => other.to_string(),
    }
}
