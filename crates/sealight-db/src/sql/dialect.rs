use sea_orm::{DatabaseConnection, DatabaseConnectionType, DbBackend};

/// The kind of database.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Dialect {
    /// PostgreSQL.
    Postgres,
    /// MySQL or MariaDB.
    MySql,
    /// SQLite.
    #[default]
    Sqlite,
}

impl Dialect {
    /// `None` for a connection that leads to no database.
    pub(crate) fn of(connection: &DatabaseConnection) -> Option<Self> {
        if matches!(connection.inner, DatabaseConnectionType::Disconnected) {
            return None;
        }
        Some(match connection.get_database_backend() {
            DbBackend::Postgres => Self::Postgres,
            DbBackend::MySql => Self::MySql,
            _ => Self::Sqlite,
        })
    }

    pub(crate) fn backend(self) -> DbBackend {
        match self {
            Self::Postgres => DbBackend::Postgres,
            Self::MySql => DbBackend::MySql,
            Self::Sqlite => DbBackend::Sqlite,
        }
    }

    pub(crate) fn quote(self, identifier: &str) -> String {
        let mark = if self == Self::MySql { "`" } else { "\"" };
        format!("{mark}{}{mark}", identifier.replace(mark, &mark.repeat(2)))
    }

    pub(super) fn most_parameters(self) -> usize {
        if self == Self::Sqlite { 32_766 } else { 65_535 }
    }
}
