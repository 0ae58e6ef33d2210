//! The store's operations as commands for Redis. Each gives `None` while Redis is down.

mod link;

use std::{sync::Arc, time::Duration};

use tokio::task::AbortHandle;

use self::link::Link;
use crate::{Hits, StoreError, hub::Hub};

/// Each round trip has its own time limit, so that a large batch is not taken for an outage.
const KEYS_AT_ONCE: usize = 512;

pub(crate) struct Remote {
    link: Arc<Link>,
    keeper: AbortHandle,
}

impl Remote {
    pub(crate) async fn open(url: &str, prefix: &str, hub: Arc<Hub>) -> Result<Self, StoreError> {
        let link = Arc::new(Link::new(url, prefix)?);
        let warn =
            |reason: &String| tracing::warn!(reason, "cannot use Redis; carrying on without it until it answers");
        let first = link.connect().await.inspect_err(warn).ok();
        Ok(Self { keeper: tokio::spawn(link.clone().keep(first, hub)).abort_handle(), link })
    }

    pub(crate) async fn get(&self, keys: &[String]) -> Option<Vec<Option<Vec<u8>>>> {
        let mut values = Vec::with_capacity(keys.len());
        for keys in keys.chunks(KEYS_AT_ONCE) {
            let keys: Vec<_> = keys.iter().map(|key| self.link.key(key)).collect();
            let (found,): (Vec<Option<Vec<u8>>>,) = self.link.run(redis::pipe().cmd("MGET").arg(keys)).await?;
            values.extend(found);
        }
        Some(values)
    }

    pub(crate) async fn put(&self, entries: &[(String, Vec<u8>)], age: Duration) -> Option<()> {
        self.set(entries, age, None).await
    }

    /// Of several instances that miss a key at once, all get the same value.
    pub(crate) async fn get_or_put(
        &self,
        keys: &[String],
        new: impl Fn() -> Vec<u8>,
        age: Duration,
    ) -> Option<Vec<Vec<u8>>> {
        let mut values = self.get(keys).await?;
        let missing = keys.iter().zip(&values).filter(|(_, value)| value.is_none());
        let missing: Vec<_> = missing.map(|(key, _)| (key.clone(), new())).collect();
        if !missing.is_empty() {
            self.set(&missing, age, Some("NX")).await?;
            values = self.get(keys).await?;
        }
        values.into_iter().collect()
    }

    /// If the entries cannot be stored, everything is invalidated before Redis is used again.
    pub(crate) async fn put_or_start_anew(&self, entries: Vec<(String, Vec<u8>)>, age: Duration) {
        if self.put(&entries, age).await.is_none() {
            self.link.distrust();
        }
    }

    pub(crate) async fn hit(&self, key: &str, window: Duration) -> Option<Hits> {
        let (key, mut commands) = (self.link.key(&format!("hits:{key}")), redis::pipe());
        commands.atomic().cmd("SET").arg(&key).arg(0).arg("NX").arg("PX").arg(millis(window)).ignore();
        let (count, left): (u64, i64) = self.link.run(commands.incr(&key, 1).pttl(&key)).await?;
        Some(Hits { count, left: Duration::from_millis(left.max(0).unsigned_abs()) })
    }

    pub(crate) async fn publish(&self, channel: &str, message: &[u8]) {
        self.link.publish(channel, message).await;
    }

    async fn set(&self, entries: &[(String, Vec<u8>)], age: Duration, condition: Option<&str>) -> Option<()> {
        for entries in entries.chunks(KEYS_AT_ONCE) {
            let mut commands = redis::pipe();
            for (key, value) in entries {
                commands
                    .cmd("SET")
                    .arg(self.link.key(key))
                    .arg(value)
                    .arg("PX")
                    .arg(millis(age))
                    .arg(condition)
                    .ignore();
            }
            self.link.run::<()>(&commands).await?;
        }
        Some(())
    }
}

impl Drop for Remote {
    fn drop(&mut self) {
        self.keeper.abort();
    }
}

fn millis(duration: Duration) -> u64 {
    u64::try_from(duration.as_millis()).unwrap_or(u64::MAX)
}
