//! The `sealight` binary.

mod check;
mod database;
mod project;
mod requests;
mod serve;
mod server;
mod tokens;
