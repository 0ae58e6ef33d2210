//! The schema that is being served, which `--watch` replaces.

use axum::{Router, extract::Request};
use sealight::Sealight;
use tokio::sync::watch::Sender;
use tower_service::Service;

#[derive(Clone)]
pub(super) struct Current {
    served: Sender<(Sealight, Router)>,
    /// They may still have work that requests put off.
    retired: Sender<Vec<Sealight>>,
}

impl Current {
    pub(super) fn new(served: (Sealight, Router)) -> Self {
        Self { served: Sender::new(served), retired: Sender::default() }
    }

    pub(super) fn api(&self) -> Sealight {
        self.served.borrow().0.clone()
    }

    pub(super) fn router(&self) -> Router {
        self.served.borrow().1.clone()
    }

    /// A router that asks for the current one at each request, so that open connections see a new schema too.
    pub(super) fn following(&self) -> Router {
        let current = self.clone();
        Router::new().fallback(async move |request: Request| current.router().call(request).await)
    }

    /// Requests under way finish with the old schema. Its subscriptions end, so that their clients subscribe again.
    pub(super) fn replace(&self, served: (Sealight, Router)) {
        let (old, _) = self.served.send_replace(served);
        old.end_subscriptions();
        self.retired.send_modify(|retired| retired.push(old));
    }

    pub(super) async fn shut_down(&self) {
        for api in self.retired.send_replace(Vec::new()).into_iter().chain([self.api()]) {
            api.shut_down().await;
        }
    }
}
