//! [GraphQL over WebSocket](https://github.com/enisdenjo/graphql-ws/blob/master/PROTOCOL.md), the protocol
//! `graphql-transport-ws`.

mod connection;
mod messages;
mod operations;

use std::sync::Arc;

use axum::{
    extract::{FromRequestParts, WebSocketUpgrade},
    http::{Extensions, HeaderMap, header, request::Parts},
};
use futures_util::future::BoxFuture;
use sealight_core::{Error, Result};
use serde_json::Value as Json;

use super::{
    body::text,
    cross_site,
    reply::{Refusal, Reply},
};
use crate::Sealight;

/// The default is 128 KiB for each socket, and most of them only listen.
const READ_BUFFER_BYTES: usize = 4096;

pub(crate) type InitHook = Arc<dyn Fn(Json, Extensions) -> BoxFuture<'static, Result<Extensions>> + Send + Sync>;

impl Sealight {
    /// Has `hook` see the payload of each WebSocket's `connection_init`, which is null if there is none. It gets the
    /// extensions of the HTTP request, and gives those for all operations on the socket. Its error closes the socket.
    ///
    /// ```
    /// use sealight::{Sealight, SignedIn};
    ///
    /// # async fn user_of(token: &str) -> sealight::Result<i64> { Ok(1) }
    /// fn app(api: Sealight) -> axum::Router {
    ///     let api = api.on_connection_init(|payload, mut extensions| async move {
    ///         if let Some(token) = payload["token"].as_str() {
    ///             extensions.insert(SignedIn::with_key(user_of(token).await?));
    ///         }
    ///         Ok(extensions)
    ///     });
    ///     api.router()
    /// }
    /// ```
    #[must_use]
    pub fn on_connection_init<Fut: Future<Output = Result<Extensions>> + Send + 'static>(
        self,
        hook: impl Fn(Json, Extensions) -> Fut + Send + Sync + 'static,
    ) -> Self {
        Self { init_hook: Some(Arc::new(move |payload, extensions| Box::pin(hook(payload, extensions)))), ..self }
    }
}

pub(super) fn is_asked_for(headers: &HeaderMap) -> bool {
    text(headers, header::UPGRADE).eq_ignore_ascii_case("websocket")
}

pub(super) async fn upgrade(api: &Sealight, mut head: Parts) -> Result<Reply, Refusal> {
    cross_site::check_socket(&head, &api.settings().http)?;
    let upgrade = WebSocketUpgrade::from_request_parts(&mut head, &()).await;
    let upgrade = upgrade.map_err(|rejection| Refusal(rejection.status(), Error::bad_input(rejection.body_text())))?;
    let (api, most_bytes) = (api.clone(), api.settings().limits.body_bytes);
    // An HTTP server forgets a connection once it is upgraded, so shutting down has to wait for it here.
    let tracked = api.tasks.token();
    let upgrade = upgrade.protocols(["graphql-transport-ws"]).read_buffer_size(READ_BUFFER_BYTES);
    Ok(upgrade.max_message_size(most_bytes).max_frame_size(most_bytes).on_upgrade(async move |socket| {
        connection::serve(&api, socket, head.extensions).await;
        drop(tracked);
    }))
}
