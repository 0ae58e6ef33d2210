//! The router, on a real port.

mod batches;
mod cross_site;
mod event_streams;
mod persisted;
mod requests;
mod served;
pub(crate) mod socket;
mod sockets;
mod uploads;
