//! The schema that is being served, which `--watch` replaces.

use axum::{Router, extract::Request};
use sealight::Sealight;
use tokio::sync::watch::Sender;
use tower_service::Service;

#[derive(Clone)]
pub(super) struct Current(Sender<(Sealight, Router)>);

impl Current {
    pub(super) fn new(served: (Sealight, Router)) -> Self {
        Self(Sender::new(served))
    }

    pub(super) fn api(&self) -> Sealight {
        self.0.borrow().0.clone()
    }

    pub(super) fn router(&self) -> Router {
        self.0.borrow().1.clone()
    }

    /// A router that asks for the current one at each request, so that open connections see a new schema too.
    pub(super) fn following(&self) -> Router {
        let current = self.clone();
        Router::new().fallback(async move |request: Request| current.router().call(request).await)
    }

    /// Requests under way finish with the old schema. Its subscriptions end, so that their clients subscribe again.
    pub(super) fn replace(&self, served: (Sealight, Router)) {
        self.0.send_replace(served).0.end_subscriptions();
    }
}
