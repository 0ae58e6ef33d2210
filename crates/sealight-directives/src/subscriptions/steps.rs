//! The application's code behind a subscription.

use std::sync::Arc;

use futures_util::future::BoxFuture;
use sealight_core::{Call, Data, Error, Result};

/// The steps of one subscription. Each runs with the subscriber's own call: its arguments, its user and its rules.
#[expect(unused_variables, reason = "the defaults let everything pass")]
pub trait Subscription: Send + Sync + 'static {
    /// Whether the client may subscribe at all. It is asked again for each event, like a guard.
    fn authorize(&self, call: &Call) -> impl Future<Output = Result<bool>> + Send {
        async { Ok(true) }
    }

    /// Whether this subscriber gets the event. It is asked only about rows that pass the field's own filters.
    fn filter(&self, call: &Call, event: &Data) -> impl Future<Output = Result<bool>> + Send {
        async { Ok(true) }
    }

    /// The field's value for the event.
    fn resolve(&self, call: &Call, event: Data) -> impl Future<Output = Result<Data>> + Send {
        async { Ok(event) }
    }
}

pub(super) trait Steps: Send + Sync {
    fn authorize<'s>(&'s self, call: &'s Call) -> BoxFuture<'s, Result<()>>;
    fn deliver<'s>(&'s self, call: &'s Call, event: Data) -> BoxFuture<'s, Result<Data>>;
}

impl<S: Subscription> Steps for S {
    fn authorize<'s>(&'s self, call: &'s Call) -> BoxFuture<'s, Result<()>> {
        Box::pin(async move { Subscription::authorize(self, call).await?.then_some(()).ok_or_else(Error::forbidden) })
    }

    fn deliver<'s>(&'s self, call: &'s Call, event: Data) -> BoxFuture<'s, Result<Data>> {
        Box::pin(async move {
            Steps::authorize(self, call).await?;
            if self.filter(call, &event).await? { self.resolve(call, event).await } else { Err(Error::skip_event()) }
        })
    }
}

/// What `@subscription` and a name such as `Subscription.postCreated` find.
#[derive(Clone)]
pub struct NamedSubscription(pub(super) Arc<dyn Steps>);

impl NamedSubscription {
    /// Wraps the steps for the registry.
    pub fn new(steps: impl Subscription) -> Self {
        Self(Arc::new(steps))
    }
}
