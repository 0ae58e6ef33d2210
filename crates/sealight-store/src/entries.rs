//! Entries in memory.

use std::{convert::Infallible, time::Duration};

use quick_cache::{Weighter, sync::Cache};
use tokio::time::Instant;

const WEIGHT_OF_ENTRY: usize = 128;

pub(crate) struct Entries(Cache<String, (Vec<u8>, Instant), BySize>);

#[derive(Clone)]
struct BySize;

impl Weighter<String, (Vec<u8>, Instant)> for BySize {
    fn weight(&self, key: &String, (value, _): &(Vec<u8>, Instant)) -> u64 {
        (WEIGHT_OF_ENTRY + key.len() + value.len()) as u64
    }
}

impl Entries {
    pub(crate) fn new(bytes: u64) -> Self {
        Self(Cache::with_weighter(4096, bytes, BySize))
    }

    pub(crate) fn get(&self, key: &str) -> Option<Vec<u8>> {
        self.0.get(key).filter(|(_, end)| Instant::now() < *end).map(|(value, _)| value)
    }

    pub(crate) fn put(&self, key: String, value: Vec<u8>, age: Duration) {
        self.0.insert(key, (value, Instant::now() + age));
    }

    pub(crate) fn get_or_put(&self, key: &str, new: impl FnOnce() -> Vec<u8>, age: Duration) -> Vec<u8> {
        self.get(key).unwrap_or_else(|| {
            let now = Instant::now();
            self.0.remove_if(key, |(_, end)| *end <= now);
            let Ok((value, _)) = self.0.get_or_insert_with(key, || Ok::<_, Infallible>((new(), now + age)));
            value
        })
    }
}
