//! Server-sent events, in the
//! [distinct connections mode](https://github.com/enisdenjo/graphql-sse/blob/master/PROTOCOL.md) of graphql-sse.

use std::{convert::Infallible, future::ready, time::Duration};

use axum::{
    body::{Body, Bytes},
    http::{HeaderName, HeaderValue, StatusCode, header},
};
use futures_util::{StreamExt, stream};
use sealight_core::{Request, Response, Result};

use super::{
    accept::Format,
    reply::{self, Reply},
    responses::Responses,
};
use crate::Sealight;

const KEEP_ALIVE: &[u8] = b":\n\n";
/// A browser's `EventSource` ignores an event without data.
const COMPLETE: &[u8] = b"event: complete\ndata:\n\n";

/// Events are resolved only as the connection takes them, so a client that does not read costs no memory.
pub(super) async fn answer(api: &Sealight, request: Result<Request>) -> Reply {
    let mut reply = match Responses::start(api, request).await {
        Responses::One(response) if reply::status(&response, Format::EventStream) != StatusCode::OK => {
            return reply::of(response, Format::EventStream);
        }
        Responses::One(mut response) => {
            let headers = std::mem::take(response.headers_mut());
            let mut reply = Reply::new(Body::from([&next(response), COMPLETE].concat()));
            *reply.headers_mut() = headers;
            reply
        }
        Responses::Many(responses) => {
            let pause = Duration::from_secs_f64(api.settings().http.keep_alive_seconds);
            let events = stream::unfold(Some((api.clone(), responses)), move |state| async move {
                let (api, mut responses) = state?;
                match tokio::time::timeout(pause, responses.next()).await {
                    Ok(Some(response)) => Some((next(response), Some((api, responses)))),
                    // Without `complete`, the client subscribes again, to another instance.
                    Ok(None) => (!api.is_closing()).then_some((COMPLETE.into(), None)),
                    Err(_) => Some((KEEP_ALIVE.into(), Some((api, responses)))),
                }
            });
            // The first comment makes proxies pass the head on.
            Reply::new(Body::from_stream(stream::once(ready(KEEP_ALIVE.into())).chain(events).map(Ok::<_, Infallible>)))
        }
    };
    let headers = reply.headers_mut();
    headers.insert(header::CONTENT_TYPE, HeaderValue::from_static("text/event-stream; charset=utf-8"));
    headers.insert(header::CACHE_CONTROL, HeaderValue::from_static("no-store"));
    headers.insert(HeaderName::from_static("x-accel-buffering"), HeaderValue::from_static("no"));
    reply
}

fn next(response: Response) -> Bytes {
    [b"event: next\ndata: ", &response.into_bytes()[..], b"\n\n"].concat().into()
}
