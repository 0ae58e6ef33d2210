//! The `sealight` binary.

mod check;
mod database;
mod directives;
mod project;
mod requests;
mod serve;
mod serve_operations;
mod server;
mod tokens;
