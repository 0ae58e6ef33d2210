//! Rules that the application writes.

use std::sync::Arc;

use futures_util::future::BoxFuture;
use sealight_core::{Call, Result};
use sealight_rules::Verdict;
use serde_json::Value as Json;

/// One value for a custom rule to judge.
#[derive(Clone, Debug)]
pub struct RuleCheck {
    call: Call,
    value: Json,
    parameters: Arc<[String]>,
}

impl RuleCheck {
    /// The value. It is never absent or blank, but it may be null.
    pub fn value(&self) -> &Json {
        &self.value
    }

    /// What follows the rule's name, as in `divisible:3,5`.
    pub fn parameters(&self) -> &[String] {
        &self.parameters
    }

    /// The field's call, with all its arguments, the user and the database.
    pub fn call(&self) -> &Call {
        &self.call
    }
}

/// A rule that `@rules` can name.
pub struct CustomRule(Box<dyn Fn(RuleCheck) -> BoxFuture<'static, Result<Verdict>> + Send + Sync>);

impl CustomRule {
    /// `judge` gives a `bool`, or a `Result` whose error is the message.
    pub fn new<V: Into<Verdict>, Fut: Future<Output = Result<V>> + Send + 'static>(
        judge: impl Fn(RuleCheck) -> Fut + Send + Sync + 'static,
    ) -> Self {
        Self(Box::new(move |check| {
            let verdict = judge(check);
            Box::pin(async move { verdict.await.map(Into::into) })
        }))
    }

    pub(super) async fn judge(&self, call: &Call, value: &Json, parameters: &Arc<[String]>) -> Result<Verdict> {
        self.0(RuleCheck { call: call.clone(), value: value.clone(), parameters: parameters.clone() }).await
    }
}
