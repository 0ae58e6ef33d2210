//! Directives that govern when and how often a field runs.

pub(crate) mod deferred;
pub(crate) mod throttle;
