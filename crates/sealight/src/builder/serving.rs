use sea_orm::DatabaseConnection;
use sealight_core::Context;
use sealight_directives::{NamedSubscription, RateLimit, RateLimiter, Subscription};

use super::Builder;

/// # Serving
impl Builder {
    /// Adds a read replica. Queries take turns among the replicas; mutations and subscriptions use only the primary.
    pub fn replica(mut self, db: DatabaseConnection) -> Self {
        self.blueprint.replicas.push(db);
        self
    }

    /// Gives its steps to the subscription with a name like `"Subscription.postCreated"`, or to those whose
    /// `@subscription(class:)` is this name.
    pub fn subscription(self, name: &str, steps: impl Subscription) -> Self {
        self.register(name, NamedSubscription::new(steps))
    }

    /// Names code for `@throttle(name:)` that gives the limits for a request, which may be none.
    pub fn rate_limiter<L: IntoIterator<Item = RateLimit>>(
        self,
        name: &str,
        limits: impl Fn(&Context) -> L + Send + Sync + 'static,
    ) -> Self {
        self.register(name, RateLimiter::new(limits))
    }
}
