//! What the instances of a Sealight server share: entries, counters and broadcasts.
//!
//! A [`Store`] keeps them in bounded memory, or in Redis. No method fails or waits long: while Redis is down, entries
//! are missing, and counters and broadcasts work within each instance.

mod counters;
mod entries;
mod hub;
#[cfg(feature = "redis")]
mod remote;
#[cfg(not(feature = "redis"))]
#[path = "no_remote.rs"]
mod remote;
mod versions;

use std::{sync::Arc, time::Duration};

use serde::Deserialize;

use self::{counters::Counters, entries::Entries, hub::Hub, remote::Remote};
pub use self::{
    counters::Hits,
    hub::{Lagged, Messages},
    versions::Version,
};

/// Redis has no bound of its own, so even an entry without an age goes at last.
const LONGEST_LIFE: Duration = Duration::from_secs(30 * 24 * 3600);

/// The `[store]` table of `sealight.toml`.
#[derive(Clone, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct StoreSettings {
    /// A `redis://` URL. Without one, each instance has its own store in memory.
    pub url: Option<String>,
    /// What precedes each key and channel in Redis.
    pub prefix: String,
    /// The memory for entries.
    pub memory_bytes: u64,
    /// How many broadcasts a subscriber may be behind before it is dropped.
    pub backlog: usize,
}

impl Default for StoreSettings {
    fn default() -> Self {
        Self { url: None, prefix: "sealight:".into(), memory_bytes: 64 << 20, backlog: 256 }
    }
}

/// Leaves out the URL, which may hold a password.
impl std::fmt::Debug for StoreSettings {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("StoreSettings").field("prefix", &self.prefix).finish_non_exhaustive()
    }
}

/// Why the settings name no store that can be used.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub struct StoreError(&'static str);

/// Entries, counters and broadcasts. Cheap to clone.
#[derive(Clone)]
pub struct Store(Arc<Parts>);

struct Parts {
    entries: Entries,
    counters: Counters,
    hub: Arc<Hub>,
    remote: Option<Remote>,
}

impl Store {
    /// Opens the store. If Redis does not answer now, it is tried again in the background.
    #[doc(hidden)]
    pub async fn open(settings: &StoreSettings) -> Result<Self, StoreError> {
        let hub = Arc::new(Hub::new(settings.backlog));
        let remote = match &settings.url {
            Some(url) => Some(Remote::open(url, &settings.prefix, hub.clone()).await?),
            None => None,
        };
        Ok(Self(Arc::new(Parts {
            entries: Entries::new(settings.memory_bytes),
            counters: Counters::new(),
            hub,
            remote,
        })))
    }

    /// The entry under each key.
    pub async fn get(&self, keys: &[String]) -> Vec<Option<Vec<u8>>> {
        match &self.0.remote {
            Some(remote) => remote.get(keys).await.unwrap_or_else(|| vec![None; keys.len()]),
            None => keys.iter().map(|key| self.0.entries.get(key)).collect(),
        }
    }

    /// Stores entries for at most `age`, and never for more than 30 days. Any of them may go sooner.
    pub async fn put(&self, entries: Vec<(String, Vec<u8>)>, age: Option<Duration>) {
        let age = age.unwrap_or(LONGEST_LIFE).min(LONGEST_LIFE);
        match &self.0.remote {
            _ if age.as_millis() == 0 => {}
            Some(remote) => _ = remote.put(&entries, age).await,
            None => entries.into_iter().for_each(|(key, value)| self.0.entries.put(key, value, age)),
        }
    }

    /// Counts one hit in the window that the first hit on this key has opened.
    pub async fn hit(&self, key: &str, window: Duration) -> Hits {
        let window = window.clamp(Duration::from_millis(1), LONGEST_LIFE);
        let shared = match &self.0.remote {
            Some(remote) => remote.hit(key, window).await,
            None => None,
        };
        shared.unwrap_or_else(|| self.0.counters.hit(key, window))
    }

    /// Sends a message to the subscribers of a channel on every instance, without waiting for any of them.
    pub async fn publish(&self, channel: &str, message: &[u8]) {
        self.0.hub.deliver(channel, message);
        if let Some(remote) = &self.0.remote {
            remote.publish(channel, message).await;
        }
    }

    /// The messages that are published on a channel from now on.
    pub fn subscribe(&self, channel: &str) -> Messages {
        self.0.hub.subscribe(channel)
    }
}

impl std::fmt::Debug for Store {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Store").field("is_shared", &self.0.remote.is_some()).finish()
    }
}
