//! The two halves of a [subscription](https://spec.graphql.org/September2025/#sec-Subscription): its stream of events,
//! and the response to each.

use std::panic::AssertUnwindSafe;

use futures_util::{FutureExt, stream::BoxStream};

use super::{Batch, Call, Resolved, Run, Writer};
use crate::{Data, Error, Response, Result, error::SkippedEvent, plan::EntryKind};

impl Run<'_> {
    pub(crate) async fn open(&self) -> Result<BoxStream<'static, Result<Data>>> {
        let Some(EntryKind::Field(plan)) = self.operation.root.entries.first().map(|entry| &entry.kind) else {
            return Err(Error::bad_input("A subscription must select one field."));
        };
        let steps = async {
            let mut call = Call::new(self.context.clone(), plan.clone(), vec![Data::root()].into(), None);
            self.admit(plan, &mut call).await?;
            plan.field.events.as_ref().ok_or_else(|| Error::internal("the field has no events"))?.open(&call).await
        };
        let outcome = self.budget.deadline.bound(AssertUnwindSafe(steps).catch_unwind()).await?;
        outcome.unwrap_or_else(|panic| Err(Error::from_panic(&*panic)))
    }

    /// `None` if the event is not for this subscriber.
    pub(crate) async fn respond_to(&self, event: Data) -> Option<Response> {
        let root = self.group(Batch { plan: &self.operation.root, objects: vec![event], weights: vec![1] }, true).await;
        match root.as_ref().map(|root| root.fields.first()) {
            Ok(Some(Resolved::Failed(error))) if error.downcast_ref::<SkippedEvent>().is_some() => None,
            _ => Some(Writer::new(self.context.schema()).response(root.as_ref())),
        }
    }
}
