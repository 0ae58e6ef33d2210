//! Faults, the texts they point into, and the report that shows them.

mod fault;
mod report;
mod sources;
#[cfg(test)]
mod tests;

pub use fault::{Fault, Faults};
pub use report::SchemaError;
pub use sources::Sources;
