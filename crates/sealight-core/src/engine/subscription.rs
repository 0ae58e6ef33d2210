//! A subscription's stream of responses.

use std::time::Instant;

use futures_util::{
    StreamExt,
    stream::{self, BoxStream},
};
use tracing::Instrument;

use super::{
    Engine,
    answer::{Accepted, Refusal, span},
};
use crate::{
    Data, OperationInfo, Response, Result,
    background::AtEnd,
    execute::{Deadline, Run, events::Delivery},
    plan::Operation,
    response::ResponseError,
};

struct Subscriber {
    engine: Engine,
    operation: Operation,
    extensions: http::Extensions,
    began_signed_in: bool,
}

type Events = BoxStream<'static, Result<Data>>;

impl Engine {
    pub(super) async fn open(&self, accepted: Accepted) -> Result<BoxStream<'static, Response>, Refusal> {
        let Accepted { operation, extensions, start, deadline } = accepted;
        let steps = async {
            let context = self.context(&operation, extensions.clone(), deadline).await?;
            let (_end, info) = (AtEnd(&context), OperationInfo { context: &context, operation: &operation, start });
            self.before(&info, deadline).await.map_err(ResponseError::only)?;
            let events = Run::new(&context, &operation, deadline).open().await.map_err(ResponseError::only)?;
            Ok::<_, Refusal>((events, context.user().is_some()))
        };
        let (events, began_signed_in) = steps.instrument(span(&operation)).await?;
        let events = events.take_until((*self.closing).clone().cancelled_owned()).boxed();
        let subscriber = Subscriber { engine: self.clone(), operation, extensions, began_signed_in };
        let responses = stream::unfold(Some((subscriber, events)), |state| async {
            let (subscriber, mut events) = state?;
            let (response, is_last) = subscriber.next(&mut events).await?;
            Some((response, (!is_last).then_some((subscriber, events))))
        });
        Ok(responses.fuse().boxed())
    }
}

impl Subscriber {
    /// The next response, and whether it is the last.
    async fn next(&self, events: &mut Events) -> Option<(Response, bool)> {
        loop {
            // A long run of events for others must not keep the thread.
            tokio::task::coop::consume_budget().await;
            let event = match events.next().await? {
                Ok(event) => event,
                Err(reason) => {
                    return Some((
                        self.engine.for_client(Response::new(None, ResponseError::only(reason)), None),
                        true,
                    ));
                }
            };
            match self.engine.or_refusal(self.answer(event)).instrument(span(&self.operation)).await {
                Ok(None) => {}
                Ok(answer) => return answer,
                // The data is null, not absent, because the subscription goes on.
                Err(failure) => return Some((failure.with_null_data(), false)),
            }
        }
    }

    /// Each event gets a new context, so that it sees the user and the rules as they are now.
    async fn answer(&self, event: Data) -> Result<Option<(Response, bool)>, Refusal> {
        let Self { engine, operation, .. } = self;
        let (start, deadline) = (Instant::now(), Deadline::after(engine.settings().limits.seconds));
        let context = engine.context(operation, self.extensions.clone(), deadline).await?;
        let (_end, info) = (AtEnd(&context), OperationInfo { context: &context, operation, start });
        let (response, is_last) = match Run::new(&context, operation, deadline).respond_to(event).await {
            Delivery::Skipped => return Ok(None),
            Delivery::Answered(response) => (response, false),
            // A sign-in that has run out cannot be renewed, so each further event would be refused too.
            Delivery::Refused(response) => (response, self.began_signed_in && context.user().is_none()),
        };
        Ok(Some((engine.after(&info, response).await, is_last)))
    }
}
