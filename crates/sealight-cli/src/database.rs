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

const ENCODING: &str = " (a password's special characters must be percent-encoded)";

#[derive(Clone, Copy)]
pub(crate) enum Purpose {
    Serve,
    /// Reads the catalog, and leaves a SQLite file's journal mode as it is.
    Inspect,
}

pub(crate) async fn open(url: &str, purpose: Purpose) -> Result<DatabaseConnection, Failure> {
    reach(url.trim()).await?;
    let mut options = sealight::connect_options(url);
    if let Purpose::Inspect = purpose {
        options = ConnectOptions::new(options.get_url());
        options.sqlx_logging(false);
    }
    Database::connect(options)
        .await
        .map_err(|error| Failure::Connect { place: "the database".into(), reason: error.to_string() })
}

/// Connects once, because a pool would retry until its time is up and then forget the cause.
async fn reach(url: &str) -> Result<(), Failure> {
    if has_broken_password(url) {
        return Err(Failure::Url(format!("it has an `@` after its host, where it must be `%40`{ENCODING}")));
    }
    match url.split_once(':').unwrap_or_default() {
        ("postgres" | "postgresql", _) => {
            let options: PgConnectOptions = parse(url)?;
            let place = format!("PostgreSQL at {}:{}", options.get_host(), options.get_port());
            attempt(options.connect(), place).await
        }
        ("mysql" | "mariadb", _) => {
            let options: MySqlConnectOptions = parse(url)?;
            let place = format!("MySQL at {}:{}", options.get_host(), options.get_port());
            attempt(options.connect(), place).await
        }
        ("sqlite", _) => {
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
            })
        }
        _ if std::env::var("DB_CONNECTION").is_ok_and(|name| url.starts_with(&format!("{name}://"))) => {
            Err(Failure::Url("DB_CONNECTION must be pgsql, mysql, mariadb or sqlite".into()))
        }
        _ => Err(Failure::Url("it must start with postgres://, mysql:// or sqlite://".into())),
    }
}

/// A bare `/`, `?` or `#` ends a password early, and its parts would then be shown as a host, a port or a database.
fn has_broken_password(url: &str) -> bool {
    let rest = url.split_once("://").filter(|(scheme, _)| *scheme != "sqlite").unwrap_or_default().1;
    rest.split_once(['/', '?', '#']).is_some_and(|(authority, beyond)| authority.contains(':') && beyond.contains('@'))
}

fn parse<Options: FromStr<Err = sqlx::Error>>(url: &str) -> Result<Options, Failure> {
    url.parse().map_err(|error| {
        let hint = if url.contains('@') { ENCODING } else { "" };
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
