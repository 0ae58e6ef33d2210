//! One field for all its parents: guards, arguments, wrappers and resolver, in a transaction if it writes.

use std::{panic::AssertUnwindSafe, sync::Arc, time::Duration};

use futures_util::{
    FutureExt,
    future::{BoxFuture, join},
};
use tracing::Instrument;

use super::{Call, Run, follow_up::FollowUps};
use crate::{Data, Error, Next, Result, arguments::prepare::prepare, plan::FieldPlan};

/// How often a write is run again after it has lost against a concurrent transaction.
const RETRIES: u32 = 8;
const CANCEL_PAUSE: Duration = Duration::from_millis(250);
const CANCEL_PATIENCE: Duration = Duration::from_secs(5);

/// Input objects inside one another in a write. Each can be a nested write, which takes some 50 KiB of a 2 MiB stack
/// in a debug build.
const DEEPEST_WRITE: usize = 24;

/// One value for each parent, or `None` if the field can be written straight from its parents.
type Values = Option<Vec<Data>>;

impl Run<'_> {
    /// The future is boxed here, so that it takes no room in the frames of the recursion over the selection.
    pub(super) fn run_field<'r>(
        &'r self,
        plan: &'r Arc<FieldPlan>,
        parents: &'r Arc<Vec<Data>>,
        needs_transaction: bool,
    ) -> BoxFuture<'r, Result<Values>> {
        match needs_transaction {
            true => Box::pin(self.in_transaction(plan, parents)),
            false => Box::pin(self.values(plan, Call::new(self.context.clone(), plan.clone(), parents.clone(), None))),
        }
    }

    async fn in_transaction(&self, plan: &Arc<FieldPlan>, parents: &Arc<Vec<Data>>) -> Result<Values> {
        let mut retries = 0;
        loop {
            match self.try_transaction(plan, parents, retries > 0).await {
                Err(error) if error.is_conflict() && plan.field.is_write && retries < RETRIES => retries += 1,
                outcome => return outcome,
            }
            // Two that lost together should not meet again.
            let jitter = std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ()) % (1000 << retries);
            tokio::time::sleep(Duration::from_micros(jitter)).await;
        }
    }

    /// The commit is outside the deadline: once it has begun, only its outcome can say what to answer.
    async fn try_transaction(&self, plan: &Arc<FieldPlan>, parents: &Arc<Vec<Data>>, is_retry: bool) -> Result<Values> {
        let (context, follow_ups) = (self.context.in_transaction(), FollowUps::default());
        let mut call = Call::new(context.clone(), plan.clone(), parents.clone(), Some(follow_ups.clone()));
        call.is_retry = is_retry;
        let outcome = self.values(plan, call).await.and_then(|values| {
            // Code that never waits cannot be interrupted, and may return long after the deadline.
            if !context.db().is_committing() {
                self.budget.check()?;
            }
            let failure =
                values.iter().flatten().find_map(|it| if let Data::Error(error) = it { Some(error) } else { None });
            failure.cloned().map_or(Ok(values), Err)
        });
        match outcome {
            Ok(_) => follow_ups.commit(context.db()).await?,
            // A statement that ran out of time may still be running. Dropping the transaction undoes it without waiting.
            Err(_) => drop(self.budget.deadline.bound(context.db().roll_back()).await),
        }
        outcome
    }

    async fn values(&self, plan: &FieldPlan, call: Call) -> Result<Values> {
        let span = tracing::debug_span!(
            "field",
            r#type = plan.field.parent_type,
            name = plan.field.name,
            parents = call.parents().len()
        );
        let db = call.db().is_in_transaction().then(|| call.db().clone());
        let mut steps = std::pin::pin!(AssertUnwindSafe(self.steps(plan, call).instrument(span)).catch_unwind());
        let outcome = match (self.budget.deadline.bound(&mut steps).await, db) {
            // Only the statement's outcome can say whether it was committed.
            (Err(timeout), Some(db)) if db.is_committing() => loop {
                let cancel = tokio::time::timeout(
                    CANCEL_PATIENCE,
                    db.cancel_overdue(self.budget.deadline.length().mul_f64(0.9)),
                );
                if let (_, Ok(outcome)) = Box::pin(join(cancel, tokio::time::timeout(CANCEL_PAUSE, &mut steps))).await {
                    break outcome.map(|values| values.map_err(|_| timeout));
                }
            },
            (outcome, _) => outcome?,
        };
        outcome.unwrap_or_else(|panic| Err(Error::from_panic(&*panic)))
    }

    async fn steps(&self, plan: &FieldPlan, mut call: Call) -> Result<Values> {
        self.admit(plan, &mut call).await?;
        if plan.field.direct().is_some() { Ok(None) } else { Next::FIRST.run(call).await.map(Some) }
    }

    /// Runs the guards, and prepares the arguments.
    pub(super) async fn admit(&self, plan: &FieldPlan, call: &mut Call) -> Result<()> {
        let field = &plan.field;
        for guard in &field.guards {
            guard.check(call).await?;
        }
        if !field.arguments.is_empty() || !field.validators.is_empty() {
            let inputs = &self.context.schema().inputs;
            let arguments =
                inputs.coerce_arguments(field.arguments.clone(), &plan.arguments, &self.operation.variables)?;
            if field.is_write && arguments.iter().any(|it| it.value().object_depth() > DEEPEST_WRITE) {
                return Err(Error::over_limit(format!("A write can nest at most {DEEPEST_WRITE} input objects.")));
            }
            prepare(call, arguments).await?;
        }
        Ok(())
    }
}
