//! The `sealight` binary.

mod check;
mod database;
mod directives;
mod environment;
mod init;
mod project;
mod public_keys;
mod query;
mod requests;
mod sanctum;
mod serve;
mod serve_operations;
mod server;
mod tokens;
