//! Faults in the rules themselves.

/// A rule that cannot be used as written.
#[derive(Clone, Debug, thiserror::Error)]
#[error("the rule `{rule}` {fault}")]
pub struct RuleError {
    pub(crate) index: usize,
    pub(crate) rule: String,
    pub(crate) fault: Fault,
}

impl RuleError {
    /// The position of the rule among those given to [`RuleSet::parse`](crate::RuleSet::parse).
    pub fn index(&self) -> usize {
        self.index
    }

    /// The name as written, if the fault is that no rule has it.
    pub fn unknown_name(&self) -> Option<&str> {
        match &self.fault {
            Fault::Unknown(name) => Some(name),
            _ => None,
        }
    }
}

/// A message was given for a rule that the set does not have.
#[derive(Clone, Debug, thiserror::Error)]
#[error("there is a message for `{0}`, which is not among the rules")]
pub struct NoSuchRule(pub(crate) String);

/// What is wrong, worded to follow the rule's text.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Fault {
    #[error("is unknown")]
    Unknown(String),
    #[error("joins several rules with `|`; list each one by itself")]
    Piped,
    #[error("is not supported: {0}")]
    Unsupported(&'static str),
    #[error("lacks a parameter: {0}")]
    Missing(&'static str),
    #[error("has a parameter too many: `{0}`")]
    Surplus(String),
    #[error("needs {expected}, not `{found}`")]
    Expected { expected: &'static str, found: String },
    #[error("has a lower bound above its upper bound")]
    EmptyRange,
    #[error("has an unusable pattern: {0}")]
    Pattern(String),
}

impl Fault {
    pub(crate) fn expected(expected: &'static str, found: impl Into<String>) -> Self {
        Self::Expected { expected, found: found.into() }
    }
}
