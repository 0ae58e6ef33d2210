//! Subscriptions, and the broadcasts that feed them.

pub(crate) mod broadcast;
mod delivery;
pub(crate) mod steps;
pub(crate) mod subscription;
