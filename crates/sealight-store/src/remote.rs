//! Redis, behind a task that keeps the connection up so that no request has to wait for one.

use std::{
    sync::{
        Arc, PoisonError, RwLock,
        atomic::{AtomicBool, Ordering::SeqCst},
    },
    time::Duration,
};

use futures_util::StreamExt;
use redis::{
    Client, FromRedisValue, Pipeline, RedisResult,
    aio::{MultiplexedConnection, PubSub},
};
use tokio::{sync::Notify, task::AbortHandle, time};

use crate::{EVERYTHING, Hits, StoreError, hub::Hub};

const PATIENCE: Duration = Duration::from_secs(1);
const PAUSE: Duration = Duration::from_millis(250);
const HEARTBEAT: Duration = Duration::from_secs(5);

pub(crate) struct Remote {
    link: Arc<Link>,
    keeper: AbortHandle,
}

struct Link {
    client: Client,
    prefix: String,
    /// Precedes this instance's messages, which it has delivered to its own subscribers already.
    signature: [u8; 8],
    connection: RwLock<Option<MultiplexedConnection>>,
    broken: Notify,
    has_missed_removal: AtomicBool,
}

impl Remote {
    pub(crate) async fn open(url: &str, prefix: &str, hub: Arc<Hub>) -> Result<Self, StoreError> {
        let link = Arc::new(Link {
            client: Client::open(url).map_err(|_| StoreError("`store.url` is not a `redis://` URL"))?,
            prefix: prefix.to_owned(),
            signature: fastrand::u64(..).to_be_bytes(),
            connection: RwLock::default(),
            broken: Notify::new(),
            has_missed_removal: AtomicBool::new(false),
        });
        let first = link.connect().await;
        if first.is_none() {
            tracing::warn!("Redis does not answer; carrying on without it until it does");
        }
        Ok(Self { keeper: tokio::spawn(link.clone().keep(first, hub)).abort_handle(), link })
    }

    pub(crate) async fn get(&self, keys: &[String]) -> Option<Vec<Option<Vec<u8>>>> {
        let mut commands = redis::pipe();
        keys.iter().for_each(|key| _ = commands.get(self.link.key(key)));
        self.link.run(&commands).await
    }

    pub(crate) async fn put(&self, entries: Vec<(String, Vec<u8>)>, age: Duration) {
        let mut commands = redis::pipe();
        entries.iter().for_each(|(key, value)| _ = commands.pset_ex(self.link.key(key), value, millis(age)).ignore());
        self.link.run::<()>(&commands).await;
    }

    pub(crate) async fn remove(&self, keys: &[String]) {
        let mut commands = redis::pipe();
        keys.iter().for_each(|key| _ = commands.del(self.link.key(key)).ignore());
        if !keys.is_empty() && self.link.run::<()>(&commands).await.is_none() {
            self.link.has_missed_removal.store(true, SeqCst);
            self.link.broken.notify_one();
        }
    }

    pub(crate) async fn hit(&self, key: &str, window: Duration) -> Option<Hits> {
        let (key, mut commands) = (self.link.key(&format!("hits:{key}")), redis::pipe());
        commands.atomic().cmd("SET").arg(&key).arg(0).arg("NX").arg("PX").arg(millis(window)).ignore();
        let (count, left): (u64, i64) = self.link.run(commands.incr(&key, 1).pttl(&key)).await?;
        Some(Hits { count, left: Duration::from_millis(left.max(0).unsigned_abs()) })
    }

    /// All channels share one in Redis. A message there is the signature, the channel, a zero byte and the content.
    pub(crate) async fn publish(&self, channel: &str, message: &[u8]) {
        let message = [&self.link.signature, channel.as_bytes(), &[0], message].concat();
        self.link.run::<()>(redis::pipe().publish(self.link.key("broadcasts"), message).ignore()).await;
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        self.keeper.abort();
    }
}

impl Link {
    fn key(&self, key: &str) -> String {
        format!("{}v1:{key}", self.prefix)
    }

    fn set_connection(&self, connection: Option<MultiplexedConnection>) {
        *self.connection.write().unwrap_or_else(PoisonError::into_inner) = connection;
    }

    async fn run<T: FromRedisValue>(&self, commands: &Pipeline) -> Option<T> {
        let connection = self.connection.read().unwrap_or_else(PoisonError::into_inner).clone();
        let mut connection = connection.filter(|_| !commands.is_empty())?;
        match time::timeout(PATIENCE, commands.query_async(&mut connection)).await {
            Ok(Ok(answer)) => return Some(answer),
            // Redis has answered, as when it is full, so the connection itself is sound.
            Ok(Err(error)) if error.code().is_some() => tracing::warn!(%error, "Redis refused a command"),
            _ => {
                self.set_connection(None);
                self.broken.notify_one();
            }
        }
        None
    }

    async fn connect(&self) -> Option<PubSub> {
        let steps = async {
            let mut connection = self.client.get_multiplexed_async_connection().await?;
            let mut messages = self.client.get_async_pubsub().await?;
            messages.subscribe(self.key("broadcasts")).await?;
            RedisResult::Ok((redis::cmd("PING").exec_async(&mut connection).await.map(|()| connection)?, messages))
        };
        let (mut connection, messages) = time::timeout(PATIENCE, steps).await.ok()?.ok()?;
        if self.has_missed_removal.swap(false, SeqCst) {
            let removal = redis::cmd("DEL").arg(self.key(EVERYTHING)).to_owned();
            if !matches!(time::timeout(PATIENCE, removal.exec_async(&mut connection)).await, Ok(Ok(()))) {
                self.has_missed_removal.store(true, SeqCst);
                return None;
            }
        }
        self.set_connection(Some(connection));
        Some(messages)
    }

    async fn keep(self: Arc<Self>, mut messages: Option<PubSub>, hub: Arc<Hub>) {
        loop {
            if let Some(messages) = messages {
                self.forward(messages, &hub).await;
                self.set_connection(None);
                tracing::warn!("lost Redis; carrying on without it until it is back");
            }
            time::sleep(PAUSE).await;
            messages = self.connect().await.inspect(|_| tracing::info!("Redis is back"));
        }
    }

    /// Returns when the connection is broken.
    async fn forward(&self, messages: PubSub, hub: &Hub) {
        let ((mut sink, mut messages), mut heartbeat) = (messages.split(), time::interval(HEARTBEAT));
        loop {
            let message = tokio::select! {
                message = messages.next() => message,
                _ = heartbeat.tick() => match time::timeout(PATIENCE, sink.ping::<redis::Value>()).await {
                    Ok(Ok(_)) => continue,
                    _ => None,
                },
                () = self.broken.notified() => {
                    let is_up = self.connection.read().unwrap_or_else(PoisonError::into_inner).is_some();
                    if is_up && !self.has_missed_removal.load(SeqCst) { continue } else { None }
                }
            };
            let Some(message) = message else { return };
            let foreign = message.get_payload_bytes().split_first_chunk().filter(|(by, _)| **by != self.signature);
            let parts = foreign.and_then(|(_, rest)| Some(rest.split_at(rest.iter().position(|byte| *byte == 0)?)));
            if let Some((channel, content)) = parts {
                hub.deliver(&String::from_utf8_lossy(channel), &content[1..]);
            }
        }
    }
}

fn millis(duration: Duration) -> u64 {
    u64::try_from(duration.as_millis()).unwrap_or(u64::MAX)
}
