//! A database of its own for each test.

use std::sync::atomic::{AtomicUsize, Ordering};

use sea_orm::{ConnectionTrait, Database, DatabaseConnection};
use sealight::{Builder, Sealight, Settings, sql::Dialect};
use tempfile::TempDir;

/// A PostgreSQL or MySQL server's URL, without a database. The tests create and drop their own.
const SERVER: &str = "SEALIGHT_TEST_SERVER";

/// An empty database that is dropped with this value.
pub(crate) struct Scratch {
    pub url: String,
    pub dialect: Dialect,
    pub db: DatabaseConnection,
    home: Home,
}

enum Home {
    Folder { _kept: TempDir },
    Server { admin: String, name: String },
}

impl Scratch {
    pub(crate) async fn new() -> Self {
        static NEXT: AtomicUsize = AtomicUsize::new(0);
        let (url, dialect, home) = match std::env::var(SERVER).ok().filter(|server| !server.is_empty()) {
            None => {
                let folder = tempfile::tempdir().unwrap();
                let url = format!("sqlite://{}?mode=rwc", folder.path().join("scratch.db").display());
                (url, Dialect::Sqlite, Home::Folder { _kept: folder })
            }
            Some(server) => {
                let dialect = if server.starts_with("postgres") { Dialect::Postgres } else { Dialect::MySql };
                let admin = format!("{server}/{}", if dialect == Dialect::Postgres { "postgres" } else { "mysql" });
                let name = format!("sealight_test_{}_{}", std::process::id(), NEXT.fetch_add(1, Ordering::Relaxed));
                administer(&admin, &format!("create database {name}")).await;
                (format!("{server}/{name}"), dialect, Home::Server { admin, name })
            }
        };
        Self { db: sealight::connect(&url).await.unwrap(), url, dialect, home }
    }

    /// Runs statements that are separated by semicolons.
    pub(crate) async fn run(&self, sql: &str) {
        self.db.execute_unprepared(sql).await.unwrap();
    }

    /// The one of the three that is for this database: SQLite's, PostgreSQL's, MySQL's.
    pub(crate) fn pick<T>(&self, [sqlite, postgres, mysql]: [T; 3]) -> T {
        match self.dialect {
            Dialect::Sqlite => sqlite,
            Dialect::Postgres => postgres,
            _ => mysql,
        }
    }

    /// MySQL has neither MariaDB's type for UUIDs nor its `RETURNING`.
    pub(crate) async fn is_mysql_itself(&self) -> bool {
        self.dialect == Dialect::MySql && self.db.execute_unprepared("select cast(null as uuid)").await.is_err()
    }

    pub(crate) async fn uuid_type(&self) -> &'static str {
        if self.is_mysql_itself().await { "char(36)" } else { "uuid" }
    }

    /// The settings that the fixture's rows need, and that show internal errors.
    pub(crate) fn settings() -> Settings {
        Settings::from_toml("debug = true\nmorph_prefix = 'App\\Models\\'\nhashing.rounds = 4").unwrap()
    }

    /// Starts a schema over this database, with those settings.
    pub(crate) fn schema(&self, sdl: &str) -> Builder {
        Sealight::builder(self.db.clone()).settings(Self::settings()).schema(sdl)
    }
}

async fn administer(url: &str, sql: &str) {
    let admin = Database::connect(url).await.unwrap();
    admin.execute_unprepared(sql).await.unwrap();
    admin.close().await.unwrap();
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let Home::Server { admin, name } = &self.home else { return };
        let sql = match self.dialect {
            Dialect::Postgres => format!("drop database {name} with (force)"),
            _ => format!("set lock_wait_timeout = 5, innodb_lock_wait_timeout = 5; drop database {name}"),
        };
        // The test's own runtime cannot be blocked on from inside.
        let drop_it = || tokio::runtime::Runtime::new().unwrap().block_on(administer(admin, &sql));
        std::thread::scope(|threads| drop(threads.spawn(drop_it).join()));
    }
}
