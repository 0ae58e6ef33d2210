//! Applies a rule set, one rule at a time to all places, so that an external rule is asked once.

use std::collections::HashMap;

use serde_json::Value;

use crate::host::{Host, Verdict};
use crate::messages::Writer;
use crate::path::{Path, Place};
use crate::rules::external::Delegated;
use crate::rules::kind::Kind;
use crate::rules::{Context, Modifier, Rule};
use crate::set::{Entry, RuleSet};
use crate::value::is_blank;

/// What a check found.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Outcome {
    /// In the order of the paths, and for one path in the order of the rules.
    pub failures: Vec<Failure>,
    /// The values that an `exclude` rule wants removed from the input.
    pub excluded: Vec<Path>,
}

/// One rule that one value broke.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Failure {
    /// Where the value is, or should have been.
    pub path: Path,
    /// A sentence for the client.
    pub message: String,
}

impl RuleSet {
    /// Checks the values at `paths`: all the places in `input` where the argument occurs, or is absent.
    ///
    /// # Errors
    ///
    /// Only those of the host. A value that breaks a rule is part of the [`Outcome`].
    pub async fn check<H: Host>(&self, input: &Value, paths: &[Path], host: &H) -> Result<Outcome, H::Error> {
        let flow = Flow::of(self);
        let context = Context {
            input,
            paths,
            now: host.now(),
            numeric: self.has(Rule::implies_number),
            array: self.has(|rule| matches!(rule, Rule::Kind(Kind::Array { .. }))),
        };
        let mut subjects: Vec<_> = paths.iter().map(|path| Subject::new(Place { input, path })).collect();

        for entry in &self.entries {
            let mut reached: Vec<_> = subjects.iter_mut().filter(|it| flow.reaches(&entry.rule, it)).collect();
            if reached.is_empty() {
                continue;
            }
            let verdicts = match &entry.rule {
                Rule::External(delegated) => ask(entry, delegated, &reached, host).await?,
                rule => judge(rule, &reached, &context),
            };
            let mut writer = Writer::new(self, entry, &context, host);
            let verdicts = verdicts.into_iter().chain(std::iter::repeat(Verdict::Fail));
            for (subject, verdict) in reached.iter_mut().zip(verdicts) {
                let template = match &verdict {
                    Verdict::Pass => continue,
                    Verdict::Fail => None,
                    Verdict::FailWith(template) => Some(template.as_str()),
                };
                if entry.rule.excludes() {
                    subject.state = State::Excluded;
                } else {
                    subject.fail(writer.write(subject.place, template), flow.bail || entry.rule.is_implicit());
                }
            }
        }
        Ok(outcome(subjects))
    }
}

/// A place and what has been found there so far.
struct Subject<'a> {
    place: Place<'a>,
    value: Option<&'a Value>,
    messages: Vec<String>,
    state: State,
}

#[derive(PartialEq)]
enum State {
    Open,
    Stopped,
    Excluded,
}

impl<'a> Subject<'a> {
    fn new(place: Place<'a>) -> Self {
        Self { place, value: place.value(), messages: Vec::new(), state: State::Open }
    }

    fn fail(&mut self, message: String, stop: bool) {
        if !self.messages.contains(&message) {
            self.messages.push(message);
        }
        if stop {
            self.state = State::Stopped;
        }
    }
}

/// Decides which rules a value meets at all.
struct Flow {
    bail: bool,
    nullable: bool,
    sometimes: bool,
}

impl Flow {
    fn of(set: &RuleSet) -> Self {
        Self {
            bail: set.has_modifier(Modifier::Bail),
            nullable: set.has_modifier(Modifier::Nullable),
            sometimes: set.has_modifier(Modifier::Sometimes),
        }
    }

    fn reaches(&self, rule: &Rule, subject: &Subject<'_>) -> bool {
        if subject.state != State::Open || (self.sometimes && subject.value.is_none()) {
            return false;
        }
        if rule.is_implicit() || rule.excludes() {
            return true;
        }
        let Some(value) = subject.value else { return false };
        if is_blank(value) || (self.nullable && value.is_null()) {
            return false;
        }
        match rule {
            Rule::External(delegated) if delegated.is_lookup() => {
                subject.messages.is_empty() && !value.as_array().is_some_and(Vec::is_empty)
            }
            _ => true,
        }
    }
}

/// Reads a sibling once for all items that share it, or a long list beside a long sibling would take quadratic time.
fn judge<'a>(rule: &'a Rule, subjects: &[&mut Subject<'a>], context: &Context<'a>) -> Vec<Verdict> {
    let mut tests = HashMap::new();
    let verdict = |subject: &&mut Subject<'a>| {
        let test = tests.entry(rule.depends_on(subject.place)).or_insert_with(|| rule.test(subject.place, context));
        test(subject.value).into()
    };
    subjects.iter().map(verdict).collect()
}

async fn ask<H: Host>(
    entry: &Entry,
    delegated: &Delegated,
    subjects: &[&mut Subject<'_>],
    host: &H,
) -> Result<Vec<Verdict>, H::Error> {
    let questions: Vec<_> = subjects.iter().map(|subject| delegated.question(subject.place)).collect();
    host.ask(entry.index, &questions).await
}

fn outcome(subjects: Vec<Subject<'_>>) -> Outcome {
    let mut outcome = Outcome::default();
    for Subject { place, value, messages, state } in subjects {
        outcome.failures.extend(messages.into_iter().map(|message| Failure { path: place.path.to_vec(), message }));
        if state == State::Excluded && value.is_some() {
            outcome.excluded.push(place.path.to_vec());
        }
    }
    outcome
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::testing::{TestHost, failing, messages, parse, run};

    #[test]
    fn which_rules_a_value_meets() {
        for (rules, input, failures) in [
            ("email | min:8", json!({}), 0),
            ("email | min:8", json!({"v": " "}), 0),
            ("email | min:8", json!({"v": null}), 2),
            ("email | min:8 | nullable", json!({"v": null}), 0),
            ("email | min:8 | nullable", json!({"v": "x"}), 2),
            ("email | min:8 | bail", json!({"v": "x"}), 1),
            ("email | email", json!({"v": "x"}), 1),
            ("nullable | required", json!({"v": null}), 1),
            ("required | email | min:8", json!({"v": null}), 1),
            ("email | required | min:8", json!({"v": null}), 2),
            ("prohibited | email", json!({"v": "x"}), 2),
            ("sometimes | required", json!({}), 0),
            ("sometimes | required", json!({"v": null}), 1),
            ("exclude | required", json!({}), 0),
            ("email | exclude | min:8", json!({"v": "x"}), 1),
        ] {
            assert_eq!(messages(&parse(rules), &input, "v", &TestHost::default()).len(), failures, "{rules} {input}");
        }
    }

    #[test]
    fn the_host_is_asked_once_and_only_about_sound_values() {
        let host = TestHost::default();
        let input = json!({"v": ["ok", "far too long", "bad", "", []]});
        let outcome = run(&parse("max:5 | exists:tags,name"), &input, "v.0 v.1 v.2 v.3 v.4 v.5", &host);
        assert_eq!(outcome.failures.len(), 2);
        assert_eq!(host.asked(), [json!([1, [["ok", null], ["bad", null]]])]);

        let host = TestHost::default();
        run(&parse("email | unique:users"), &json!({"v": "x"}), "v", &host);
        assert!(host.asked().is_empty());
    }

    #[test]
    fn an_ignored_sibling_is_resolved_for_each_place() {
        let host = TestHost::default();
        let input = json!({"l": [{"id": 7, "v": "a"}, {"id": null, "v": "b"}]});
        run(&parse("unique:users,email,[id]"), &input, "l.0.v l.1.v", &host);
        assert_eq!(host.asked(), [json!([0, [["a", 7], ["b", null]]])]);
    }

    #[test]
    fn an_unanswered_question_fails() {
        assert_eq!(failing("current_password", &json!({"v": ["ok", "unanswered"]}), "v.0 v.1"), "v.1");
    }

    #[test]
    fn the_future_is_send() {
        fn assert_send(_: impl Send) {}
        assert_send(parse("required").check(&json!({}), &[], &TestHost::default()));
    }
}
