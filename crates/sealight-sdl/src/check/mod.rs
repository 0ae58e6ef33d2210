//! Checks of a merged document.

mod directives;
mod literals;
mod locations;
pub(crate) mod standard;
mod types;

pub use directives::check_directives;
pub use types::check_types;
