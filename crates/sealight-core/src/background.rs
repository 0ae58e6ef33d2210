//! Work that a request puts off until it has been answered.

use std::sync::{Mutex, PoisonError};

use tokio_util::task::TaskTracker;

use crate::{
    Context,
    execute::follow_up::{FollowUp, run},
};

/// `None` once the request is over.
pub(crate) struct Deferred(Mutex<Option<Vec<FollowUp>>>);

impl Default for Deferred {
    fn default() -> Self {
        Self(Mutex::new(Some(Vec::new())))
    }
}

impl Deferred {
    pub(crate) fn add(&self, tasks: &TaskTracker, work: FollowUp) {
        match &mut *self.0.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(waiting) => waiting.push(work),
            None => drop(tasks.spawn(run(work))),
        }
    }
}

/// Starts the deferred work, in order, when the request is answered or abandoned.
pub(crate) struct AtEnd<'c>(pub &'c Context);

impl Drop for AtEnd<'_> {
    fn drop(&mut self) {
        let waiting = self.0.deferred().0.lock().unwrap_or_else(PoisonError::into_inner).take().unwrap_or_default();
        if let (false, Ok(runtime)) = (waiting.is_empty(), tokio::runtime::Handle::try_current()) {
            let in_turn = async move {
                for work in waiting {
                    run(work).await;
                }
            };
            self.0.schema().tasks.spawn_on(in_turn, &runtime);
        }
    }
}
