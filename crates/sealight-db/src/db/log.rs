//! A record of the statements that a request has run.

use std::{
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

/// Collects the SQL of a request that has it among its extensions. Clones share their entries.
#[derive(Clone, Debug, Default)]
pub struct StatementLog(Arc<Mutex<Vec<LoggedStatement>>>);

/// One statement, without its bound values. `BEGIN` and `COMMIT` are not logged.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct LoggedStatement {
    /// The text.
    pub sql: String,
    /// The time from sending it to its last row.
    pub duration: Duration,
}

impl StatementLog {
    /// The statements so far, in the order in which they finished.
    pub fn statements(&self) -> Vec<LoggedStatement> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub(super) fn push(&self, sql: String, duration: Duration) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).push(LoggedStatement { sql, duration });
    }
}
