//! Subscriptions, and the broadcasts that feed them.

pub(crate) mod broadcast;
pub(crate) mod subscription;
