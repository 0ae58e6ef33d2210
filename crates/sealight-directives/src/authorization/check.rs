//! Asks the policies of a field, for each request.

use super::{
    policy::{Policy, PolicyCall},
    subjects::{Found, Matching, rows_in},
};
use sealight_core::{Call, Data, Error, Input, Next, Result, Wrapper};
use sealight_db::{Model, Row};
use std::sync::Arc;

#[allow(clippy::large_enum_variant, reason = "a field has one, for the life of the schema")]
pub(super) enum Subject {
    Model,
    Found(Found),
    Matching(Matching),
    Parent,
    Result,
}

pub(super) enum Refusal {
    AsItIs,
    Plain,
    Value(Data),
}

pub(super) struct Check {
    pub subject: Subject,
    pub policies: Vec<(Model, Arc<Policy>)>,
    pub fixed: Arc<Input>,
    pub refusal: Refusal,
}

impl Wrapper for Check {
    async fn wrap(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        match &self.subject {
            Subject::Parent => self.for_allowed_parents(call, next).await,
            Subject::Result => {
                let mut values = next.run(call.clone()).await?;
                for (call, value) in call.each().zip(&mut values) {
                    let mut rows = Vec::new();
                    rows_in(value, &mut rows)?;
                    if let Err(error) = self.ask(&call, &rows).await {
                        *value = match self.refused(error) {
                            // Only an error undoes what a write below a mutation's field has done by now.
                            Data::Value(_) if call.db().is_in_transaction() => Data::Error(Error::forbidden()),
                            refusal => refusal,
                        };
                    }
                }
                Ok(values)
            }
            _ => match self.ask_beforehand(&call).await {
                Ok(()) => next.run(call).await,
                // The write is run again, and then so is this check.
                Err(error) if error.extensions().get("code").is_some_and(|code| code == "CONFLICT") => Err(error),
                Err(error) => match self.refused(error) {
                    Data::Error(error) => Err(error),
                    value => Ok(call.for_all(value)),
                },
            },
        }
    }
}

impl Check {
    async fn ask_beforehand(&self, call: &Call) -> Result<()> {
        let rows = match &self.subject {
            Subject::Found(found) => found.rows(call).await?,
            Subject::Matching(matching) => matching.rows(call).await?,
            _ => return self.policies[0].1.check(self.policy_call(call), None).await,
        };
        self.ask(call, &rows.iter().collect::<Vec<_>>()).await
    }

    async fn for_allowed_parents(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        let (mut refusals, mut allowed) = (Vec::new(), Vec::new());
        for own in call.each() {
            let refusal = self.ask(&own, &own.rows()?).await.err();
            allowed.extend(own.parents().iter().filter(|_| refusal.is_none()).cloned());
            refusals.push(refusal.map(|error| self.refused(error)));
        }
        let mut values = next.run(call.with_parents(allowed)).await?.into_iter();
        Ok(refusals.into_iter().filter_map(|refusal| refusal.or_else(|| values.next())).collect())
    }

    async fn ask(&self, call: &Call, rows: &[&Row]) -> Result<()> {
        for row in rows {
            let policy = self.policies.iter().find(|(model, _)| model == row.model());
            let (_, policy) =
                policy.ok_or_else(|| Error::internal(format!("no policy covers `{}`", row.model().name())))?;
            policy.check(self.policy_call(call), Some(row)).await?;
        }
        Ok(())
    }

    fn policy_call(&self, call: &Call) -> PolicyCall {
        PolicyCall { call: call.clone(), fixed: self.fixed.clone() }
    }

    fn refused(&self, error: Error) -> Data {
        if error.is_internal() && !matches!(self.refusal, Refusal::AsItIs) {
            tracing::error!(%error, "a policy failed");
        }
        match &self.refusal {
            Refusal::AsItIs => Data::Error(error),
            Refusal::Plain => Data::Error(Error::forbidden()),
            Refusal::Value(value) => value.clone(),
        }
    }
}
