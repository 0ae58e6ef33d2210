//! Checks of a merged document.

mod directives;
mod literals;
mod locations;
pub(crate) mod standard;
#[cfg(test)]
mod tests;
mod types;

pub use directives::{check_directives, check_new_directives};
pub use types::check_types;
