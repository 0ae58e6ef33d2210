//! Policies, and the rules that hold for a model wherever it is written.

pub(crate) mod can;
mod check;
pub(crate) mod policy;
pub(crate) mod row_rule;
mod subjects;
pub(crate) mod write_rule;

use sealight_core::{Error, Result};

/// What a policy or a write rule answers: a `bool`, or a `Result` whose error the client gets.
pub trait Decision: Send + 'static {
    /// `Ok` to allow.
    fn into_result(self) -> Result<()>;
}

impl Decision for bool {
    fn into_result(self) -> Result<()> {
        if self { Ok(()) } else { Err(Error::forbidden()) }
    }
}

impl Decision for () {
    fn into_result(self) -> Result<()> {
        Ok(())
    }
}

impl<D: Decision> Decision for Result<D> {
    fn into_result(self) -> Result<()> {
        self?.into_result()
    }
}
