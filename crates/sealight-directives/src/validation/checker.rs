//! A set of rules, with the tables, guards and code that they name.

use std::{collections::HashMap, sync::Arc};

use sealight_core::{Binder, Call, Error, Result, Validation};
use sealight_rules::{External, Host, Path, Question, RuleSet, Segment, Verdict, rule_names};
use sealight_sdl::{Fault, InputDef};

use super::{custom_rule::CustomRule, lookup::BoundLookup};
use crate::{auth::Guards, sanitizing::hash};

pub(super) struct Checker {
    rules: RuleSet,
    externals: HashMap<usize, Bound>,
    /// The display names that sibling arguments have been given.
    pub names: HashMap<String, String>,
}

enum Bound {
    Lookup(Box<BoundLookup>),
    CurrentPassword(Guards),
    Custom(Arc<CustomRule>, Arc<[String]>),
}

/// Reports each rule that does not parse.
pub(super) fn parse(binder: &Binder<'_>, rules: &[String], at: sealight_sdl::Span) -> Option<RuleSet> {
    let is_custom = |name: &str| binder.registry().get::<CustomRule>(name).is_some();
    let report = |error: &sealight_rules::RuleError| {
        let fault = Fault::new(error.to_string()).at(at);
        binder.report(match error.unknown_name() {
            Some(name) if name.contains('\\') => {
                fault.for_want_of("rule", name).help("register a rule under the name after the last backslash")
            }
            Some(name) => {
                fault.suggest(name, rule_names().map(|it| it as &str).chain(binder.registry().names::<CustomRule>()))
            }
            None => fault,
        });
    };
    RuleSet::parse(rules, &is_custom).map_err(|errors| errors.iter().for_each(report)).ok()
}

/// A rule about a sibling that does not exist would silently never apply.
pub(super) fn check_siblings(rules: &RuleSet, own: &str, siblings: &[InputDef]) -> Result<(), Fault> {
    let siblings = || siblings.iter().map(|it| &it.name);
    let confirmation = rules.needs_confirmation().then(|| format!("{own}_confirmation"));
    let mut named = rules.references().map(|(_, name)| name).chain(confirmation.as_deref());
    match named.find(|name| siblings().all(|sibling| sibling != name)) {
        Some(name) => {
            Err(Fault::new(format!("a rule of `{own}` needs `{name}`, which is not beside it"))
                .suggest(name, siblings()))
        }
        None => Ok(()),
    }
}

impl Checker {
    /// `column_names` are those that a look-up without a column of its own may mean.
    pub(super) fn bind(binder: &Binder<'_>, rules: RuleSet, column_names: &[&str]) -> Result<Self, Fault> {
        let bind = |(index, external): (usize, &External)| {
            let bound = match external {
                External::Lookup(lookup) => Bound::Lookup(BoundLookup::bind(binder, lookup, column_names)?.into()),
                External::CurrentPassword { guard } => {
                    binder.catalog().model(&binder.settings().auth.model)?.column("password")?;
                    Bound::CurrentPassword(Guards::new(binder, guard.iter().cloned().collect())?)
                }
                External::Custom { name, parameters } => {
                    Bound::Custom(binder.registry().require("rule", name)?, parameters[..].into())
                }
            };
            Ok((index, bound))
        };
        let externals = rules.externals().map(bind).collect::<Result<_, Fault>>()?;
        Ok(Self { rules, externals, names: HashMap::new() })
    }

    pub(super) async fn check(&self, call: &Call, validation: &mut Validation<'_>, paths: &[Path]) -> Result<()> {
        let outcome = self.rules.check(validation.arguments(), paths, &Asking { checker: self, call }).await?;
        outcome.failures.into_iter().for_each(|failure| validation.fail(&failure.path, failure.message));
        outcome.excluded.into_iter().for_each(|path| validation.exclude(path));
        Ok(())
    }
}

struct Asking<'a> {
    checker: &'a Checker,
    call: &'a Call,
}

impl Host for Asking<'_> {
    type Error = Error;

    async fn ask(&self, rule_index: usize, questions: &[Question<'_>]) -> Result<Vec<Verdict>> {
        let mut verdicts = Vec::new();
        match self.checker.externals.get(&rule_index) {
            Some(Bound::Lookup(lookup)) => verdicts = Box::pin(lookup.judge(self.call, questions)).await?,
            Some(Bound::CurrentPassword(guards)) => {
                let stored = guards.user(self.call).and_then(|user| user.row()?.value("password")?.as_str());
                for question in questions {
                    verdicts.push(match question.value.as_str().zip(stored) {
                        Some((text, stored)) => hash::verify(text.into(), stored.into()).await?.into(),
                        None => Verdict::Fail,
                    });
                }
            }
            Some(Bound::Custom(rule, parameters)) => {
                for question in questions {
                    verdicts.push(rule.judge(self.call, question.value, parameters).await?);
                }
            }
            None => {}
        }
        Ok(verdicts)
    }

    fn attribute_name(&self, path: &[Segment]) -> Option<String> {
        let name = path.iter().rev().find_map(|it| if let Segment::Key(key) = it { Some(key) } else { None })?;
        self.checker.names.get(name).cloned()
    }

    fn message(&self, key: &str) -> Option<&str> {
        self.call.settings().validation.messages.get(key).map(String::as_str)
    }
}
