//! All integration tests, in one binary. They run on SQLite, or on the server that `SEALIGHT_TEST_SERVER` names.
#![allow(clippy::unwrap_used, reason = "a panic is how a test fails")]

mod authorization;
mod blog;
mod cli;
mod conformance;
mod crud;
mod engine;
mod extension;
mod federation;
mod http;
mod manual;
mod models;
mod reading;
mod serving;
mod support;
mod writing;
