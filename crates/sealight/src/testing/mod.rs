//! Tests for schemas and directives. It needs the feature `testing`, and its failures are panics.
//!
//! ```
//! use sealight::testing::{self, Mock};
//! use serde_json::json;
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() {
//! let api = testing::without_database()
//!     .schema(r#"type Query { greet(name: String! @trim @rules(apply: ["min:2"])): String @mock }"#)
//!     .mock(Mock::value("Hello").expect_args(json!({ "name": "Ada" })).times(1))
//!     .test()
//!     .await;
//!
//! api.query(r#"{ greet(name: " Ada ") }"#).await.assert_data(json!({ "greet": "Hello" }));
//! api.query(r#"{ greet(name: "A") }"#).await.assert_validation_keys(["name"]);
//! # }
//! ```

mod mock;
mod response;

use std::sync::Arc;

use futures_util::future::BoxFuture;
use sea_orm::{ConnectionTrait, DatabaseConnection};
use sealight_db::StatementLog;

use self::mock::{Expectations, MockField};
pub use self::{mock::Mock, response::TestResponse};
use crate::{Builder, Request, Sealight, SignedIn, Value};

/// Starts a schema that has no tables.
pub fn without_database() -> Builder {
    Sealight::builder(DatabaseConnection::default())
}

/// Starts a schema over a new SQLite database in memory, in which `sql` has been run.
pub async fn in_memory(sql: &str) -> Builder {
    let db = crate::connect("sqlite::memory:").await.unwrap_or_else(|error| panic!("cannot open SQLite: {error}"));
    if let Err(error) = db.execute_unprepared(sql).await {
        panic!("cannot set up the database: {error}");
    }
    Sealight::builder(db)
}

/// # Testing
impl Builder {
    /// Builds the schema for a test. Panics with the report if it has faults.
    pub async fn test(self) -> TestApi {
        let registry = &self.blueprint.registry;
        let mocks = registry.names::<Arc<Expectations>>().filter_map(|key| registry.get::<Arc<Expectations>>(key));
        let mocks = mocks.map(Arc::unwrap_or_clone).collect();
        TestApi { api: self.directive(MockField).build().await.unwrap_or_else(|error| panic!("\n{error}")), mocks }
    }

    /// The report on a schema that is meant to have faults. Panics if it has none.
    pub async fn faults(self) -> String {
        self.directive(MockField).build().await.err().unwrap_or_else(|| panic!("the schema has no faults")).to_string()
    }
}

/// A schema under test. When it is dropped, it checks that each mock was called as expected.
#[derive(Debug)]
pub struct TestApi {
    api: Sealight,
    mocks: Vec<Arc<Expectations>>,
}

impl TestApi {
    /// An operation, which runs when it is awaited.
    pub fn query(&self, query: impl Into<Request>) -> TestRequest {
        TestRequest { api: self.api.clone(), request: query.into() }
    }

    /// The schema itself.
    pub fn api(&self) -> &Sealight {
        &self.api
    }
}

impl Drop for TestApi {
    fn drop(&mut self) {
        let unmet: Vec<_> = self.mocks.iter().flat_map(|mock| mock.unmet()).collect();
        assert!(unmet.is_empty() || std::thread::panicking(), "{}", unmet.join("\n"));
    }
}

/// An operation that has not run yet.
#[derive(Debug)]
#[must_use = "an operation runs only when it is awaited"]
pub struct TestRequest {
    api: Sealight,
    request: Request,
}

impl TestRequest {
    /// Sets the variables from a JSON object.
    pub fn variables(self, variables: serde_json::Value) -> Self {
        Self { request: self.request.variables(variables), ..self }
    }

    /// Signs in the user with this key. Reading that row is one of the request's statements.
    pub fn acting_as(self, key: impl Into<Value>) -> Self {
        self.with(SignedIn::with_key(key))
    }

    /// Adds a value as an axum layer would, such as a [`SignedIn`].
    pub fn with<T: Clone + Send + Sync + 'static>(self, value: T) -> Self {
        Self { request: self.request.with(value), ..self }
    }
}

impl IntoFuture for TestRequest {
    type Output = TestResponse;
    type IntoFuture = BoxFuture<'static, TestResponse>;

    fn into_future(self) -> Self::IntoFuture {
        Box::pin(async move {
            let log = StatementLog::default();
            let bytes = self.api.execute(self.request.with(log.clone())).await.into_bytes();
            let json =
                serde_json::from_slice(&bytes).unwrap_or_else(|error| panic!("the response is no JSON: {error}"));
            TestResponse { json, statements: log.statements().into_iter().map(|it| it.sql).collect() }
        })
    }
}
