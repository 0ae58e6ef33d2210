//! How a field puts work off until its commit, or until the response.

use super::{Call, Deadline, follow_up::FollowUps};
use crate::{Data, IntoData, Result};

impl Call {
    /// Runs `follow_up` once the field's transaction is committed, and never if it is rolled back. Outside a
    /// transaction, it runs after the response. It gets the call as it then is. If it fails, that is only logged.
    pub fn after_commit<Fut: Future<Output = Result<()>> + Send + 'static>(
        &self,
        follow_up: impl FnOnce(Self) -> Fut + Send + 'static,
    ) {
        let call = self.outside_transaction();
        let follow_up = Box::pin(async move { follow_up(call).await });
        match &self.follow_ups {
            Some(waiting) => waiting.add(self.schema(), follow_up),
            None => self.deferred().add(&self.schema().tasks, follow_up),
        }
    }

    /// Runs `work` after the response, in a transaction and a time limit of its own, unless this field fails. Shutting
    /// down waits for it. If it fails, that is only logged.
    pub fn after_response<Fut: Future<Output = Result<Vec<Data>>> + Send + 'static>(
        &self,
        work: impl FnOnce(Self) -> Fut + Send + 'static,
    ) {
        let (mut own, follow_ups) = (self.clone(), FollowUps::default());
        (own.context, own.follow_ups) = (self.context.in_transaction(), Some(follow_ups.clone()));
        let task = Box::pin(async move {
            let (db, deadline) = (own.db().clone(), Deadline::after(own.settings().limits.seconds));
            match deadline.bound(work(own)).await??.into_iter().find(|it| matches!(it, Data::Error(_))) {
                Some(Data::Error(error)) => Err(error),
                _ => follow_ups.commit(&db).await,
            }
        });
        self.after_commit(|call| async move {
            call.deferred().add(&call.schema().tasks, task);
            Ok(())
        });
    }

    /// Sends `value` to the subscribers of a subscription, once this field's writes are committed.
    pub fn broadcast<Kind>(&self, subscription: &str, value: impl IntoData<Kind>) -> Result<()> {
        let broadcast = self.schema().broadcast(subscription, value)?;
        match &self.follow_ups {
            Some(waiting) => waiting.add_broadcast(self.schema(), broadcast),
            None => self.after_commit(|call| async move {
                broadcast.send(call.store()).await;
                Ok(())
            }),
        }
        Ok(())
    }

    fn outside_transaction(&self) -> Self {
        let mut call = self.clone();
        (call.context, call.follow_ups) = (self.context.with_db(self.db().outside_transaction()), None);
        call
    }
}
