//! The two halves of a [subscription](https://spec.graphql.org/September2025/#sec-Subscription): its stream of events,
//! and the response to each.

use std::panic::AssertUnwindSafe;

use futures_util::{FutureExt, stream::BoxStream};

use super::{Batch, Call, Resolved, Run, Writer};
use crate::{Data, Error, Next, Response, Result, error::SkippedEvent, plan::EntryKind};

/// What an event comes to for one subscriber.
pub(crate) enum Delivery {
    Skipped,
    Answered(Response),
    /// The subscriber may not have the field at all.
    Refused(Response),
}

impl Run<'_> {
    pub(crate) async fn open(&self) -> Result<BoxStream<'static, Result<Data>>> {
        let Some(EntryKind::Field(plan)) = self.operation.root.entries.first().map(|entry| &entry.kind) else {
            return Err(Error::bad_input("A subscription must select one field."));
        };
        let steps = async {
            let mut call = Call::new(self.context.clone(), plan.clone(), vec![Data::root()].into(), None);
            self.admit(plan, &mut call).await?;
            let call = Next::without_resolver(call).await?;
            plan.field.events.as_ref().ok_or_else(|| Error::internal("the field has no events"))?.open(&call).await
        };
        let outcome = self.budget.deadline.bound(AssertUnwindSafe(steps).catch_unwind()).await?;
        outcome.unwrap_or_else(|panic| Err(Error::from_panic(&*panic)))
    }

    pub(crate) async fn respond_to(&self, event: Data) -> Delivery {
        let root = self.group(Batch { plan: &self.operation.root, objects: vec![event], weights: vec![1] }, true).await;
        let response = || Writer::new(self.context.schema()).response(root.as_ref());
        let Ok(Some(Resolved::Failed(error))) = root.as_ref().map(|root| root.fields.first()) else {
            return Delivery::Answered(response());
        };
        match error.extensions().get("code").and_then(|code| code.as_str()) {
            _ if error.downcast_ref::<SkippedEvent>().is_some() => Delivery::Skipped,
            Some("UNAUTHENTICATED" | "FORBIDDEN") => Delivery::Refused(response()),
            _ => Delivery::Answered(response()),
        }
    }
}
