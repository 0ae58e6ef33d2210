//! The example application, over HTTP.

mod directive;
mod generated;
mod graphiql;
mod manual;
mod reading;
mod server;
mod starting;
mod writing;
