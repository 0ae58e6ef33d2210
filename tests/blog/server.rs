//! An application on a loopback port, and a client for it.

use axum::Router;
use serde_json::{Value, json};
use tokio::net::TcpListener;

use crate::support::Scratch;

pub(super) const GUEST: Option<&str> = None;
pub(super) const ALICE: Option<&str> = Some("sample-alice");
pub(super) const BOB: Option<&str> = Some("sample-bob");

/// Runs until the test's runtime ends.
pub(super) struct Server {
    origin: String,
    client: reqwest::Client,
}

impl Server {
    pub(super) async fn start(app: Router) -> Self {
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let origin = format!("http://{}", listener.local_addr().unwrap());
        tokio::spawn(axum::serve(listener, app).into_future());
        Self { origin, client: reqwest::Client::builder().no_proxy().build().unwrap() }
    }

    pub(super) async fn blog(scratch: &Scratch) -> Self {
        Self::start(blog::app(scratch.db.clone()).await.unwrap_or_else(|error| panic!("{error}"))).await
    }

    pub(super) async fn get(&self, path: &str) -> reqwest::Response {
        self.client.get(format!("{}{path}", self.origin)).send().await.unwrap()
    }

    /// The whole response to an operation.
    pub(super) async fn ask(&self, token: Option<&str>, query: &str) -> Value {
        let mut request = self.client.post(format!("{}/graphql", self.origin)).json(&json!({ "query": query }));
        if let Some(token) = token {
            request = request.bearer_auth(token);
        }
        request.send().await.unwrap().error_for_status().unwrap().json().await.unwrap()
    }

    /// The data of an operation that must have no errors.
    pub(super) async fn data(&self, token: Option<&str>, query: &str) -> Value {
        let mut response = self.ask(token, query).await;
        assert_eq!(response.get("errors"), None, "{query}");
        response["data"].take()
    }
}
