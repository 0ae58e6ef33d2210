//! What can go wrong in a statement, sorted into what a client caused and the rest.

use sea_orm::DbErr;

/// The failure of a read or write.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum DbError {
    /// The database refused a value. The message holds no SQL and suits a client.
    #[error("{0}")]
    Violation(Violation, #[source] DbErr),
    /// A value does not fit its column. The message suits a client.
    #[error("{0}")]
    InvalidValue(String),
    /// A statement would return more rows than one response may hold.
    #[error("more than {0} rows match")]
    TooManyRows(u64),
    /// The transaction lost a deadlock or waited too long for a lock; it may succeed if it is run again.
    #[error("the transaction lost against a concurrent one")]
    Conflict(#[source] DbErr),
    /// The request's [`RowRules`](crate::RowRules) do not permit the write. It holds their reason.
    #[error("the write is not permitted")]
    Refused(Box<dyn std::any::Any + Send + Sync>),
    /// Anything else. The message is not for clients.
    #[error(transparent)]
    Other(DbErr),
}

/// A kind of constraint that a write can break.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Violation {
    /// A unique index or primary key.
    #[error("Another row already has this value.")]
    Unique,
    /// A foreign key, from either side.
    #[error("The change would leave a row pointing at one that does not exist.")]
    ForeignKey,
    /// A column that must have a value.
    #[error("A required value is missing.")]
    NotNull,
    /// A column's length.
    #[error("A value is too long.")]
    TooLong,
    /// A check constraint.
    #[error("A value is not allowed.")]
    Check,
    /// A column's type or range.
    #[error("A value does not fit its column.")]
    Type,
}

impl DbError {
    pub(crate) fn internal(message: impl Into<String>) -> Self {
        Self::Other(DbErr::Custom(message.into()))
    }
}

impl From<DbErr> for DbError {
    fn from(error: DbErr) -> Self {
        #[cfg(feature = "driver")]
        match driver::classify(&error) {
            Some(driver::Cause::Violation(violation)) => return Self::Violation(violation, error),
            Some(driver::Cause::Conflict) => return Self::Conflict(error),
            None => {}
        }
        Self::Other(error)
    }
}

/// Whether the server has closed the connection, as it does when it restarts.
pub(crate) fn is_lost_connection(error: &DbErr) -> bool {
    match error {
        #[cfg(feature = "driver")]
        DbErr::Exec(sea_orm::RuntimeErr::SqlxError(error)) | DbErr::Query(sea_orm::RuntimeErr::SqlxError(error)) => {
            let state = error.as_database_error().and_then(|error| error.code()).unwrap_or_default();
            matches!(**error, sea_orm::sqlx::Error::Io(_)) || matches!(&*state, "57P01" | "57P02" | "57P05" | "08S01")
        }
        _ => false,
    }
}

#[cfg(feature = "driver")]
mod driver {
    use sea_orm::{DbErr, RuntimeErr, sqlx::error::ErrorKind};

    use super::Violation;

    pub(super) enum Cause {
        Violation(Violation),
        Conflict,
    }

    pub(super) fn classify(error: &DbErr) -> Option<Cause> {
        let (DbErr::Exec(RuntimeErr::SqlxError(error)) | DbErr::Query(RuntimeErr::SqlxError(error))) = error else {
            return None;
        };
        let error = error.as_database_error()?;
        #[cfg(feature = "mysql")]
        if let Some(error) = error.try_downcast_ref::<sea_orm::sqlx::mysql::MySqlDatabaseError>() {
            match error.number() {
                1364 => return Some(Cause::Violation(Violation::NotNull)),
                1265 | 1267 | 1270 | 1271 | 1366 | 3988 => return Some(Cause::Violation(Violation::Type)),
                // A lock was not granted in time, or a row has changed since the transaction's snapshot.
                1205 | 1020 => return Some(Cause::Conflict),
                _ => {}
            }
        }
        let violation = match (error.kind(), error.code().as_deref().unwrap_or_default()) {
            (ErrorKind::UniqueViolation, _) => Violation::Unique,
            (ErrorKind::ForeignKeyViolation, _) | (_, "23001") => Violation::ForeignKey,
            // SQLite reports ON DELETE RESTRICT as it does a trigger's RAISE.
            (_, "1811") if error.message().starts_with("FOREIGN KEY") => Violation::ForeignKey,
            (ErrorKind::NotNullViolation, _) => Violation::NotNull,
            (ErrorKind::CheckViolation, _) | (_, "23P01") => Violation::Check,
            (_, "40001" | "40P01" | "55P03") => return Some(Cause::Conflict),
            // The forms of SQLITE_BUSY.
            (_, "5" | "261" | "517" | "773") => return Some(Cause::Conflict),
            (_, "22001" | "54000") => Violation::TooLong,
            (_, state) if state.len() == 5 && state.starts_with("22") => Violation::Type,
            _ => return None,
        };
        Some(Cause::Violation(violation))
    }
}
