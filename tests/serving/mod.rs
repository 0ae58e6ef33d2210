//! Subscriptions, caching, throttling, several instances and tracing.

mod backlog;
mod cache;
mod cache_clearing;
mod cache_control;
mod cache_privacy;
mod deferred;
mod event_filters;
mod instances;
mod post;
mod redis;
mod replicas;
mod spans;
mod stored;
mod subscribers;
mod subscriptions;
mod throttle;

use std::{
    sync::atomic::{AtomicU64, Ordering::SeqCst},
    time::Duration,
};

use futures_util::{StreamExt, stream::BoxStream};
use sealight::{Call, Request, Response, Result, testing::TestApi};
use serde_json::Value as Json;

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(60);

struct Subscriber(BoxStream<'static, Response>);

impl Subscriber {
    async fn new(api: &TestApi, request: impl Into<Request>) -> Self {
        Self(api.api().subscribe(request).await)
    }

    /// The next response, or null once the subscription has ended.
    async fn next(&mut self) -> Json {
        let response = tokio::time::timeout(PATIENCE, self.0.next()).await.expect("no event has come");
        response.map(Response::into_json).unwrap_or_default()
    }

    /// The value of the root field in each of the next responses, which have no errors.
    async fn values(&mut self, count: usize) -> Json {
        let mut values = Vec::new();
        for _ in 0..count {
            let response = self.next().await;
            assert!(response["errors"].is_null(), "{response:#}");
            values.extend(response["data"].as_object().expect("the subscription has ended").values().cloned());
        }
        values.into()
    }

    async fn error_code(&mut self) -> Json {
        self.next().await["errors"][0]["extensions"]["code"].clone()
    }
}

async fn eventually(holds: impl AsyncFn() -> bool) {
    let polling = async {
        while !holds().await {
            tokio::time::sleep(Duration::from_millis(20)).await;
        }
    };
    tokio::time::timeout(PATIENCE, polling).await.expect("it has not come to hold");
}

/// A resolver that gives 1, 2, 3 and so on.
fn counter() -> impl Fn(Call) -> std::future::Ready<Result<u64>> + Send + Sync {
    let calls = AtomicU64::new(0);
    move |_| std::future::ready(Ok(calls.fetch_add(1, SeqCst) + 1))
}
