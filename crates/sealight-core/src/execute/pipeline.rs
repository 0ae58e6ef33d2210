//! One field for all its parents: guards, arguments, wrappers and resolver, in a transaction if it writes.

use std::{panic::AssertUnwindSafe, sync::Arc, time::Duration};

use futures_util::FutureExt;

use super::{Call, Run};
use crate::{Context, Data, Error, Next, Result, arguments::prepare::prepare, plan::FieldPlan};

/// How often a write is run again after it has lost against a concurrent transaction.
const RETRIES: u32 = 8;

/// Input objects inside one another in a write. Each can be a nested write, which takes some 50 KiB of a 2 MiB stack
/// in a debug build.
const DEEPEST_WRITE: usize = 24;

/// One value for each parent, or `None` if the field can be written straight from its parents.
type Values = Option<Vec<Data>>;

impl Run<'_> {
    pub(super) async fn in_transaction(&self, plan: &Arc<FieldPlan>, parents: &Arc<Vec<Data>>) -> Result<Values> {
        let mut retries = 0;
        loop {
            match self.try_transaction(plan, parents).await {
                Err(error) if error.is_conflict() && plan.field.is_write && retries < RETRIES => retries += 1,
                outcome => return outcome,
            }
            // Two that lost together should not meet again.
            let jitter = std::hash::BuildHasher::hash_one(&std::hash::RandomState::new(), ()) % (1000 << retries);
            tokio::time::sleep(Duration::from_micros(jitter)).await;
        }
    }

    /// The commit is outside the deadline: once it has begun, only its outcome can say what to answer.
    async fn try_transaction(&self, plan: &Arc<FieldPlan>, parents: &Arc<Vec<Data>>) -> Result<Values> {
        let context = self.context.in_transaction();
        let outcome = self.values(context.clone(), plan, parents).await.and_then(|values| {
            // Code that never waits cannot be interrupted, and may return long after the deadline.
            self.budget.check()?;
            let failure =
                values.iter().flatten().find_map(|it| if let Data::Error(error) = it { Some(error) } else { None });
            failure.cloned().map_or(Ok(values), Err)
        });
        match outcome {
            Ok(_) => context.db().commit().await?,
            // A statement that ran out of time may still be running. Dropping the transaction undoes it without waiting.
            Err(_) => drop(self.budget.deadline.bound(context.db().roll_back()).await),
        }
        outcome
    }

    pub(super) async fn values(
        &self,
        context: Context,
        plan: &Arc<FieldPlan>,
        parents: &Arc<Vec<Data>>,
    ) -> Result<Values> {
        let steps = self.steps(plan, Call::new(context, plan.clone(), parents.clone()));
        let outcome = self.budget.deadline.bound(AssertUnwindSafe(steps).catch_unwind()).await?;
        outcome.unwrap_or_else(|panic| Err(Error::from_panic(&*panic)))
    }

    async fn steps(&self, plan: &FieldPlan, mut call: Call) -> Result<Values> {
        let field = &plan.field;
        for guard in &field.guards {
            guard.check(&call).await?;
        }
        if !field.arguments.is_empty() || !field.validators.is_empty() {
            let inputs = &self.context.schema().inputs;
            let arguments =
                inputs.coerce_arguments(field.arguments.clone(), &plan.arguments, &self.operation.variables)?;
            if field.is_write && arguments.iter().any(|it| it.value().object_depth() > DEEPEST_WRITE) {
                return Err(Error::over_limit(format!("A write can nest at most {DEEPEST_WRITE} input objects.")));
            }
            prepare(&mut call, arguments).await?;
        }
        if field.direct().is_some() { Ok(None) } else { Next::first(field).run(call).await.map(Some) }
    }
}
