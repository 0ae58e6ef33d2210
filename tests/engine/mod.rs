//! Building and running a schema: faults, hooks, statements and limits.

mod arguments;
mod damaged_schemas;
mod directives;
mod errors;
mod executor;
mod faults;
mod hooks;
mod library;
mod limits;
mod mistakes;
mod plans;
mod resolvers;
mod rollback;
mod scalars;
mod sources;
mod stack;
mod statements;

use sealight::{Settings, testing::TestResponse};
use serde_json::{Value as Json, json};

/// The default settings with these lines of TOML.
fn settings(toml: &str) -> Settings {
    Settings::from_toml(toml).unwrap()
}

/// The path and the code of each error.
fn failures(response: &TestResponse) -> Json {
    response.errors().iter().map(|error| json!([error["path"], error["extensions"]["code"]])).collect()
}
