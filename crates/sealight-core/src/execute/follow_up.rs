//! What must happen only once a field's writes are committed, and then for certain.

use std::{
    panic::AssertUnwindSafe,
    sync::{Arc, Mutex, PoisonError},
};

use futures_util::{FutureExt, future::BoxFuture};
use sealight_db::Db;

use crate::{Error, Result};

pub(crate) type FollowUp = BoxFuture<'static, Result<()>>;

#[derive(Clone, Default)]
pub(super) struct FollowUps(Arc<Mutex<Vec<FollowUp>>>);

impl FollowUps {
    pub(super) fn add(waiting: Option<&Self>, follow_up: FollowUp) {
        match waiting {
            Some(waiting) => waiting.0.lock().unwrap_or_else(PoisonError::into_inner).push(follow_up),
            None => drop(tokio::spawn(run(follow_up))),
        }
    }

    /// The follow-ups share a task with the commit, so that a client that leaves cannot come between them.
    pub(super) async fn commit(self, db: &Db) -> Result<()> {
        let waiting = std::mem::take(&mut *self.0.lock().unwrap_or_else(PoisonError::into_inner));
        if waiting.is_empty() {
            return Ok(db.commit().await?);
        }
        let db = db.clone();
        let task = tokio::spawn(async move {
            db.commit().await?;
            for follow_up in waiting {
                run(follow_up).await;
            }
            Ok(())
        });
        task.await?
    }
}

pub(crate) async fn run(follow_up: FollowUp) {
    let outcome = AssertUnwindSafe(follow_up).catch_unwind().await;
    if let Err(error) = outcome.unwrap_or_else(|panic| Err(Error::from_panic(&*panic))) {
        tracing::error!(%error, "a step after the commit failed");
    }
}
