//! The connections to Redis, which a task keeps up so that no request has to wait for one.

use std::{
    sync::{
        Arc, PoisonError, RwLock,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
    time::Duration,
};

use futures_util::StreamExt;
use redis::{
    AsyncConnectionConfig, Client, FromRedisValue, Pipeline,
    aio::{MultiplexedConnection, PubSub},
};
use tokio::{sync::Notify, time};

use crate::{
    StoreError, Version,
    hub::Hub,
    versions::{EVERYTHING, SETTLING},
};

const PATIENCE: Duration = Duration::from_secs(1);
const PAUSE: Duration = Duration::from_millis(250);
const HEARTBEAT: Duration = Duration::from_secs(5);
/// All channels share this one. A message on it is the signature, the channel, a zero byte and the content.
const BROADCASTS: &str = "broadcasts";

pub(super) struct Link {
    client: Client,
    prefix: String,
    /// Precedes this instance's messages, which it has delivered to its own subscribers already.
    signature: [u8; 8],
    connection: RwLock<Option<MultiplexedConnection>>,
    broken: Notify,
    /// Whether Redis may have missed an invalidation, or lost one by starting again from a snapshot.
    is_distrusted: AtomicBool,
}

impl Link {
    pub(super) fn new(url: &str, prefix: &str) -> Result<Self, StoreError> {
        Ok(Self {
            client: Client::open(url).map_err(|_| StoreError("`store.url` is not a `redis://` URL"))?,
            prefix: prefix.to_owned(),
            signature: fastrand::u64(..).to_be_bytes(),
            connection: RwLock::default(),
            broken: Notify::new(),
            is_distrusted: AtomicBool::new(false),
        })
    }

    pub(super) fn key(&self, key: &str) -> String {
        format!("{}v1:{key}", self.prefix)
    }

    pub(super) async fn run<T: FromRedisValue>(&self, commands: &Pipeline) -> Option<T> {
        match time::timeout(PATIENCE, commands.query_async(&mut self.usable()?)).await {
            Ok(Ok(answer)) => return Some(answer),
            // Redis has answered, as when it is full, so the connection itself is sound.
            Ok(Err(error)) if error.code().is_some() || error.clone().into_server_errors().is_some() => {
                tracing::warn!(%error, "Redis refused a command");
            }
            _ => self.distrust(),
        }
        None
    }

    pub(super) async fn publish(&self, channel: &str, message: &[u8]) {
        let message = [&self.signature, channel.as_bytes(), &[0], message].concat();
        self.run::<()>(redis::pipe().publish(self.key(BROADCASTS), message).ignore()).await;
    }

    /// Stops using Redis until it has been connected anew, and everything in it invalidated.
    pub(super) fn distrust(&self) {
        self.is_distrusted.store(true, SeqCst);
        self.broken.notify_one();
    }

    /// Fails with the reason.
    pub(super) async fn connect(&self) -> Result<PubSub, String> {
        let steps = async {
            let config = AsyncConnectionConfig::new().set_response_timeout(None);
            let mut connection = self.client.get_multiplexed_async_connection_with_config(&config).await?;
            let mut messages = self.client.get_async_pubsub().await?;
            messages.subscribe(self.key(BROADCASTS)).await?;
            let mut first = redis::cmd("PING");
            if self.is_distrusted.swap(false, SeqCst) {
                first = redis::cmd("SETEX");
                first.arg(self.key(EVERYTHING)).arg(SETTLING.as_secs()).arg(Version::new_bytes(true));
            }
            first.exec_async(&mut connection).await.map(|()| (connection, messages))
        };
        let outcome = time::timeout(3 * PATIENCE, steps).await.map_err(|_| "no answer".to_owned());
        let outcome = outcome.and_then(|outcome| outcome.map_err(|error| error.to_string()));
        let (connection, messages) = outcome.inspect_err(|_| self.is_distrusted.store(true, SeqCst))?;
        self.set_connection(Some(connection));
        Ok(messages)
    }

    pub(super) async fn keep(self: Arc<Self>, mut messages: Option<PubSub>, hub: Arc<Hub>) {
        loop {
            if let Some(messages) = messages {
                self.forward(messages, &hub).await;
                self.set_connection(None);
                self.is_distrusted.store(true, SeqCst);
                tracing::warn!("lost Redis; carrying on without it until it is back");
            }
            time::sleep(PAUSE).await;
            messages = self.connect().await.ok().inspect(|_| tracing::info!("Redis is back"));
        }
    }

    fn usable(&self) -> Option<MultiplexedConnection> {
        let connection = self.connection.read().unwrap_or_else(PoisonError::into_inner).clone();
        connection.filter(|_| !self.is_distrusted.load(SeqCst))
    }

    fn set_connection(&self, connection: Option<MultiplexedConnection>) {
        *self.connection.write().unwrap_or_else(PoisonError::into_inner) = connection;
    }

    /// Hands the other instances' broadcasts to the hub, until a connection is broken.
    async fn forward(&self, messages: PubSub, hub: &Hub) {
        let (mut sink, mut messages) = messages.split();
        let delivery = async {
            while let Some(message) = messages.next().await {
                let foreign = message.get_payload_bytes().split_first_chunk().filter(|(by, _)| **by != self.signature);
                let parts = foreign.and_then(|(_, it)| Some(it.split_at(it.iter().position(|byte| *byte == 0)?)));
                if let Some((channel, content)) = parts {
                    hub.deliver(&String::from_utf8_lossy(channel), &content[1..]);
                }
            }
        };
        // Redis may close a connection that is idle, so the heartbeat goes over both.
        let watch = async {
            while self.run::<()>(redis::pipe().cmd("PING").ignore()).await.is_some()
                && matches!(time::timeout(PATIENCE, sink.ping::<redis::Value>()).await, Ok(Ok(_)))
            {
                _ = time::timeout(HEARTBEAT, self.broken.notified()).await;
            }
        };
        tokio::select! {
            () = delivery => {}
            () = watch => {}
        }
    }
}
