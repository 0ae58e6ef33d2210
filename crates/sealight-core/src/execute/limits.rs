//! The time and the space that one request may take.

use std::{
    sync::atomic::{AtomicU64, Ordering::Relaxed},
    time::Duration,
};

use futures_util::TryFutureExt;
use tokio::time::Instant;

use crate::{Error, Limits, Result};

/// Far enough to mean never, and near enough for every clock.
const LONGEST: Duration = Duration::from_secs(365 * 24 * 3600);

#[derive(Clone, Copy)]
pub(crate) struct Deadline {
    at: Instant,
    seconds: f64,
}

impl Deadline {
    pub(crate) fn after(seconds: f64) -> Self {
        Self { at: Instant::now() + Duration::try_from_secs_f64(seconds).unwrap_or(LONGEST).min(LONGEST), seconds }
    }

    pub(crate) fn less(self, spent: Duration) -> Self {
        Self { at: self.at.checked_sub(spent).unwrap_or(self.at), ..self }
    }

    pub(super) fn length(self) -> Duration {
        Duration::try_from_secs_f64(self.seconds).unwrap_or(LONGEST)
    }

    /// No `async fn`, whose future would hold `work` twice.
    pub(crate) fn bound<T>(self, work: impl Future<Output = T>) -> impl Future<Output = Result<T>> {
        tokio::time::timeout_at(self.at, work).map_err(move |_| self.error())
    }

    fn error(self) -> Error {
        Error::new(format!("The request took longer than {} seconds.", self.seconds)).with_code("TIMEOUT")
    }
}

pub(super) struct Budget {
    pub deadline: Deadline,
    limits: Limits,
    objects: AtomicU64,
    bytes: AtomicU64,
}

impl Budget {
    pub(super) fn new(limits: Limits, deadline: Deadline) -> Self {
        Self { deadline, limits, objects: AtomicU64::new(0), bytes: AtomicU64::new(0) }
    }

    pub(super) fn objects_left(&self) -> u64 {
        self.limits.objects.saturating_sub(self.objects.load(Relaxed))
    }

    /// Counts objects that the response will hold, and bytes that are held until it is written.
    pub(super) fn spend(&self, objects: u64, bytes: usize) -> Result<()> {
        if self.objects.fetch_add(objects, Relaxed) + objects > self.limits.objects {
            return Err(Error::too_many_objects(self.limits.objects));
        }
        if self.bytes.fetch_add(bytes as u64, Relaxed) + bytes as u64 > self.limits.response_bytes as u64 {
            return Err(too_large(self.limits.response_bytes));
        }
        Ok(())
    }

    /// Fails once anything has run out.
    pub(super) fn check(&self) -> Result<()> {
        if Instant::now() >= self.deadline.at { Err(self.deadline.error()) } else { self.spend(0, 0) }
    }
}

pub(super) fn too_large(most: usize) -> Error {
    Error::over_limit(format!("The response would be larger than {most} bytes."))
}
