//! One socket, from its first message to its close.

use std::{convert::Infallible, panic::AssertUnwindSafe, pin::pin, time::Duration};

use axum::{
    body::Bytes,
    extract::ws::{Message, WebSocket},
    http::Extensions,
};
use futures_util::{FutureExt, SinkExt};
use sealight_core::{Error, Response};
use serde_json::Value as Json;
use tokio::time::{Instant, MissedTickBehavior, interval_at, sleep, timeout};

use super::{
    messages::{self, End, Incoming},
    operations::Operations,
};
use crate::{Sealight, http::params::Params};

/// How long a client has to answer the close.
const FAREWELL: Duration = Duration::from_secs(2);

struct Connection<'a> {
    api: &'a Sealight,
    socket: WebSocket,
    extensions: Extensions,
    operations: Operations,
    is_acknowledged: bool,
    stall: Duration,
}

pub(super) async fn serve(api: &Sealight, socket: WebSocket, extensions: Extensions) {
    let stall = Duration::from_secs_f64(api.settings().http.stall_seconds);
    let mut connection =
        Connection { api, socket, extensions, operations: Operations::new(), is_acknowledged: false, stall };
    let Err(end) = connection.run().await;
    tracing::debug!(reason = ?end, "a WebSocket is closed");
    let Connection { mut socket, operations, .. } = connection;
    drop(operations);
    let farewell = async {
        drop(socket.send(Message::Close(end.frame())).await);
        // To close with input unread would reset the connection, and the client might never see the reason.
        while let Some(Ok(_)) = socket.recv().await {}
    };
    drop(timeout(FAREWELL, farewell).await);
}

impl Connection<'_> {
    async fn run(&mut self) -> Result<Infallible, End> {
        self.socket.protocol().ok_or(End::WrongProtocol)?;
        let (api, settings) = (self.api, &self.api.settings().http);
        let mut init_time = pin!(sleep(Duration::from_secs_f64(settings.socket_init_seconds)));
        let mut closing = pin!(api.engine.closing());
        let pause = Duration::from_secs_f64(settings.keep_alive_seconds);
        let mut pings = interval_at(Instant::now() + pause, pause);
        pings.set_missed_tick_behavior(MissedTickBehavior::Delay);
        let mut unanswered_since = None;
        loop {
            tokio::select! {
                received = self.socket.recv() => {
                    unanswered_since = None;
                    self.receive(received.ok_or(End::ClientLeft)?.map_err(unreadable)?).await?;
                }
                message = self.operations.next() => self.forward(message).await?,
                _ = pings.tick() => match unanswered_since.get_or_insert_with(Instant::now).elapsed() > self.stall {
                    true => return Err(End::TooSlow),
                    false => self.send(Message::Ping(Bytes::new())).await?,
                },
                () = &mut init_time, if !self.is_acknowledged => return Err(End::NoInit),
                () = &mut closing => break,
            }
        }
        // Subscriptions end by themselves, and a mutation under way still gets its answer.
        while self.operations.len() > 0 {
            let message = self.operations.next().await;
            self.forward(message).await?;
        }
        Err(End::ShuttingDown)
    }

    async fn receive(&mut self, message: Message) -> Result<(), End> {
        let bytes = match message {
            Message::Text(_) | Message::Binary(_) => message.into_data(),
            // The answers pile up in memory unless they are written.
            Message::Ping(_) => return written(self.stall, self.socket.flush()).await,
            Message::Pong(_) => return Ok(()),
            Message::Close(_) => return Err(End::ClientLeft),
        };
        match serde_json::from_slice(&bytes).map_err(|error| End::Invalid(format!("Invalid message: {error}")))? {
            Incoming::ConnectionInit { .. } if self.is_acknowledged => Err(End::SecondInit),
            Incoming::ConnectionInit { payload } => self.init(payload.map_or(Json::Null, Json::Object)).await,
            Incoming::Ping => self.send(Message::text(messages::PONG)).await,
            Incoming::Pong => Ok(()),
            Incoming::Subscribe { id, payload } => self.subscribe(id, payload).await,
            Incoming::Complete { id } => {
                self.operations.stop(&id);
                Ok(())
            }
        }
    }

    async fn init(&mut self, payload: Json) -> Result<(), End> {
        if let Some(hook) = &self.api.init_hook {
            let extensions = std::mem::take(&mut self.extensions);
            let outcome = AssertUnwindSafe(async { hook(payload, extensions).await }).catch_unwind();
            let limit = Duration::try_from_secs_f64(self.api.settings().limits.seconds).unwrap_or(Duration::MAX);
            let outcome = timeout(limit, outcome).await.map_err(|_| End::NoInit)?;
            self.extensions = outcome.unwrap_or_else(|panic| Err(Error::from_panic(&*panic))).map_err(refused)?;
        }
        self.is_acknowledged = true;
        self.send(Message::text(messages::ACK)).await
    }

    async fn subscribe(&mut self, id: String, params: Params) -> Result<(), End> {
        let most = self.api.settings().http.socket_operations;
        if !self.is_acknowledged {
            return Err(End::Unauthorized);
        }
        if self.operations.has(&id) {
            return Err(End::IdInUse(id));
        }
        if self.operations.len() >= most {
            let error = Error::over_limit(format!("A WebSocket can have {most} operations under way."));
            return self.send(messages::error(&id, Response::refusal(&error))).await;
        }
        self.operations.start(self.api, id.into(), params, self.extensions.clone());
        Ok(())
    }

    async fn forward(&mut self, message: Option<Message>) -> Result<(), End> {
        match message {
            Some(message) => self.send(message).await,
            None => Ok(()),
        }
    }

    async fn send(&mut self, message: Message) -> Result<(), End> {
        written(self.stall, self.socket.send(message)).await
    }
}

async fn written(patience: Duration, writing: impl Future<Output = Result<(), axum::Error>>) -> Result<(), End> {
    timeout(patience, writing).await.map_err(|_| End::TooSlow)?.map_err(|_| End::ClientLeft)
}

/// axum does not export the type of the cause, so only its words tell.
fn unreadable(error: axum::Error) -> End {
    match error.to_string() {
        reason if reason.contains("too long") => End::TooLarge,
        reason => End::Invalid(reason),
    }
}

fn refused(error: Error) -> End {
    if !error.is_internal() {
        return End::Forbidden(error.message().into());
    }
    tracing::error!(%error, "the hook for `connection_init` failed");
    End::Internal
}
