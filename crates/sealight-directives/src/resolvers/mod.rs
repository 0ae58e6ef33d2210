//! Fields that the application's own code resolves.

pub(crate) mod field;
pub(crate) mod named;
mod strays;
