//! Work on a connection that is finished even if nobody waits for it any longer.

use std::pin::Pin;

/// A request can be dropped at any await. In the middle of BEGIN or COMMIT, that would leave the pool a connection
/// whose state it does not know. In the middle of a statement on MySQL, it can leave one that never answers again.
pub(super) fn uninterrupted<T: Send + 'static>(
    step: impl Future<Output = T> + Send + 'static,
) -> impl Future<Output = T> {
    let step = Box::pin(step);
    async {
        let mut unfinished = Unfinished(None);
        let outcome = unfinished.0.insert(step).await;
        unfinished.0 = None;
        outcome
    }
}

/// Hands its step to the runtime when it is dropped, so that a step that is awaited to its end needs no task.
struct Unfinished<T: Send + 'static>(Option<Pin<Box<dyn Future<Output = T> + Send>>>);

impl<T: Send + 'static> Drop for Unfinished<T> {
    fn drop(&mut self) {
        if let Some(step) = self.0.take()
            && let Ok(runtime) = tokio::runtime::Handle::try_current()
        {
            runtime.spawn(step);
        }
    }
}
