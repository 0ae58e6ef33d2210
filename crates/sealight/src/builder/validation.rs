use sealight_core::{Result, Validator};
use sealight_directives::{CustomRule, NamedValidator, RuleCheck, RuleTable};
use sealight_rules::Verdict;

use super::Builder;

/// # Validation
impl Builder {
    /// Names a rule for `@rules`, in place of any built-in one. It gives a `bool`, or a `Result` whose error is the
    /// message.
    pub fn rule<V: Into<Verdict>>(self, name: &str, judge: impl Fn(&RuleCheck) -> V + Send + Sync + 'static) -> Self {
        self.async_rule(name, move |check| std::future::ready(Ok::<Verdict, _>(judge(&check).into())))
    }

    /// Like [`rule`](Self::rule), for one that has to wait or can fail.
    pub fn async_rule<V: Into<Verdict>, Fut: Future<Output = Result<V>> + Send + 'static>(
        self,
        name: &str,
        judge: impl Fn(RuleCheck) -> Fut + Send + Sync + 'static,
    ) -> Self {
        self.register(name, CustomRule::new(judge))
    }

    /// Names a validator for `@validator`: a closure, a [`Validated`](crate::validation::Validated) struct, or any other
    /// [`Validator`].
    pub fn validator(self, name: &str, validator: impl Validator) -> Self {
        self.register(name, NamedValidator::new(validator))
    }

    /// Names a table of rules for `@validator`.
    pub fn validator_rules(self, name: &str, rules: RuleTable) -> Self {
        self.register(name, NamedValidator::rules(rules))
    }
}
