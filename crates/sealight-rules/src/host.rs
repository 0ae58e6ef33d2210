//! What the rules need from their caller.

use chrono::{DateTime, Utc};
use serde_json::Value;

use crate::path::Segment;

/// Answers the [`External`](crate::External) rules, and supplies wording and the time.
pub trait Host: Sync {
    /// Why a question could not be answered. It ends the check.
    type Error;

    /// Judges all values that reach the external rule at `rule_index`, giving one verdict for each, in order.
    ///
    /// Called at most once for a rule in one check, and never without questions. An unanswered question fails.
    fn ask(
        &self,
        rule_index: usize,
        questions: &[Question<'_>],
    ) -> impl Future<Output = Result<Vec<Verdict>, Self::Error>> + Send;

    /// The display name of another argument, where one was given. The path need not have a value.
    fn attribute_name(&self, _path: &[Segment]) -> Option<String> {
        None
    }

    /// The application's own text for one of the [`message_keys`](crate::message_keys), for the name of a custom
    /// rule, or for `attributes.<name>`.
    fn message(&self, _key: &str) -> Option<&str> {
        None
    }

    /// The moment that `now`, `today` and `+1 week` start from.
    fn now(&self) -> DateTime<Utc> {
        Utc::now()
    }
}

/// One value for an external rule to judge.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Question<'a> {
    /// Where the value is.
    pub path: &'a [Segment],
    /// Never absent or blank, but it may be null, or a whole list.
    pub value: &'a Value,
    /// The value of an [`IgnoreValue::Sibling`](crate::IgnoreValue::Sibling), unless that is absent or null.
    pub ignored: Option<&'a Value>,
}

/// The answer to a [`Question`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// The value satisfies the rule.
    Pass,
    /// It does not.
    Fail,
    /// It does not, and this template says why. A message given to the rule set takes precedence.
    FailWith(String),
}

impl<Message: Into<String>> From<Result<(), Message>> for Verdict {
    fn from(outcome: Result<(), Message>) -> Self {
        outcome.map_or_else(|message| Self::FailWith(message.into()), |()| Self::Pass)
    }
}

impl From<bool> for Verdict {
    fn from(passes: bool) -> Self {
        if passes { Self::Pass } else { Self::Fail }
    }
}
