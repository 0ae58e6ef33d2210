//! What must happen only once a field's writes are committed, and then for certain.

use std::{
    panic::AssertUnwindSafe,
    sync::{Arc, Mutex, PoisonError},
};

use futures_util::{FutureExt, future::BoxFuture};
use sealight_db::Db;
use sealight_store::Store;
use tokio_util::task::TaskTracker;
use tracing::Instrument;

use crate::{Error, Result, broadcast::Broadcast, schema::Schema};

pub(crate) type FollowUp = BoxFuture<'static, Result<()>>;

/// Holds nothing for a field that has none.
#[derive(Clone, Default)]
pub(super) struct FollowUps(Arc<Mutex<Option<Waiting>>>);

struct Waiting {
    steps: Vec<FollowUp>,
    /// They come last, so that a subscriber finds the caches cleared.
    broadcasts: Vec<Broadcast>,
    store: Store,
    tasks: TaskTracker,
}

impl FollowUps {
    pub(super) fn add(&self, schema: &Schema, follow_up: FollowUp) {
        self.edit(schema, |waiting| waiting.steps.push(follow_up));
    }

    /// A field's broadcasts to one subscription travel together, so that a loop cannot overrun its subscribers.
    pub(super) fn add_broadcast(&self, schema: &Schema, broadcast: Broadcast) {
        self.edit(schema, |waiting| broadcast.join(&mut waiting.broadcasts));
    }

    /// The follow-ups share a task with the commit, so that a client that leaves cannot come between them.
    pub(super) async fn commit(self, db: &Db) -> Result<()> {
        let waiting = self.0.lock().unwrap_or_else(PoisonError::into_inner).take();
        let Some(Waiting { steps, broadcasts, store, tasks }) = waiting else { return Ok(db.commit().await?) };
        let db = db.clone();
        let task = async move {
            db.commit().await?;
            for step in steps {
                run(step).await;
            }
            for broadcast in broadcasts {
                broadcast.send(&store).await;
            }
            Ok(())
        };
        tasks.spawn(task.in_current_span()).await?
    }

    fn edit(&self, schema: &Schema, edit: impl FnOnce(&mut Waiting)) {
        edit(self.0.lock().unwrap_or_else(PoisonError::into_inner).get_or_insert_with(|| Waiting {
            steps: Vec::new(),
            broadcasts: Vec::new(),
            store: schema.store.clone(),
            tasks: schema.tasks.clone(),
        }));
    }
}

pub(crate) async fn run(follow_up: FollowUp) {
    let outcome = AssertUnwindSafe(follow_up).catch_unwind().await;
    if let Err(error) = outcome.unwrap_or_else(|panic| Err(Error::from_panic(&*panic))) {
        tracing::error!(%error, "work that was put off failed");
    }
}
