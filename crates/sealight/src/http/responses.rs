//! An operation on a transport that can carry several responses.

use futures_util::{FutureExt, Stream, StreamExt, stream::BoxStream};
use sealight_core::{Request, Response, Result};

use crate::Sealight;

pub(super) enum Responses {
    /// Of a query, a mutation, or anything that is refused.
    One(Response),
    Many(BoxStream<'static, Response>),
}

impl Responses {
    pub(super) async fn start(api: &Sealight, request: Result<Request>) -> Self {
        let mut responses = match request {
            Ok(request) => api.engine.subscribe(request).await,
            Err(error) => return Self::One(Response::refusal(&error)),
        };
        // Only a subscription does not know its length.
        if responses.size_hint() == (1, Some(1))
            && let Some(response) = responses.next().await
        {
            return Self::One(response);
        }
        Self::Many(responses)
    }
}

impl Sealight {
    pub(super) fn is_closing(&self) -> bool {
        self.engine.closing().now_or_never().is_some()
    }
}
