//! Counters in memory. They are apart from the entries, so that a busy cache cannot make the store forget them.

use std::{
    convert::Infallible,
    sync::{Arc, Mutex, PoisonError},
    time::Duration,
};

use quick_cache::sync::Cache;
use tokio::time::Instant;

const MOST_COUNTERS: usize = 100_000;

/// The state of a counter after a hit.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Hits {
    /// The hits in this window.
    pub count: u64,
    /// The time until the window ends.
    pub left: Duration,
}

pub(crate) struct Counters(Cache<String, Arc<Mutex<(u64, Instant)>>>);

impl Counters {
    pub(crate) fn new() -> Self {
        Self(Cache::new(MOST_COUNTERS))
    }

    pub(crate) fn hit(&self, key: &str, window: Duration) -> Hits {
        let now = Instant::now();
        let Ok(counter) = self.0.get_or_insert_with(key, || Ok::<_, Infallible>(Arc::new(Mutex::new((0, now)))));
        let (count, end) = &mut *counter.lock().unwrap_or_else(PoisonError::into_inner);
        if *end <= now {
            (*count, *end) = (0, now + window);
        }
        *count += 1;
        Hits { count: *count, left: *end - now }
    }
}
