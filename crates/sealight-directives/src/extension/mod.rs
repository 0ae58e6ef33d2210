//! Directives that hand over to the application's code, or depend on its settings.

pub(crate) mod bind;
pub(crate) mod complexity;
pub(crate) mod event;
pub(crate) mod feature;
pub(crate) mod method;
pub(crate) mod middleware;
pub(crate) mod namespace;
