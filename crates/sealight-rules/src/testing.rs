//! Shorthand for the tests. Rules are joined by ` | `, and paths are dotted and joined by spaces.

use std::convert::Infallible;
use std::sync::Mutex;

use chrono::{DateTime, Utc};
use futures_util::FutureExt;
use serde_json::{Value, json};

use crate::{Host, Outcome, Path, Question, RuleSet, Segment, Verdict, dotted};

/// Judges a value by its text, and keeps its clock at 12:30 on Wednesday 31 January 2024.
#[derive(Default)]
pub(crate) struct TestHost {
    messages: &'static [(&'static str, &'static str)],
    asked: Mutex<Vec<Value>>,
}

impl TestHost {
    pub(crate) fn with_messages(messages: &'static [(&'static str, &'static str)]) -> Self {
        Self { messages, ..Self::default() }
    }

    /// For each call, the rule index and each question's value and ignored value.
    pub(crate) fn asked(&self) -> Vec<Value> {
        self.asked.lock().unwrap().clone()
    }
}

impl Host for TestHost {
    type Error = Infallible;

    async fn ask(&self, rule_index: usize, questions: &[Question<'_>]) -> Result<Vec<Verdict>, Infallible> {
        let values: Vec<_> = questions.iter().map(|question| (question.value, question.ignored)).collect();
        self.asked.lock().unwrap().push(json!([rule_index, values]));
        let verdict = |question: &Question<'_>| match question.value.as_str() {
            Some("unanswered") => None,
            Some("explain") => Some(Verdict::FailWith("Not :input.".into())),
            text => Some((text != Some("bad")).into()),
        };
        Ok(questions.iter().map_while(verdict).collect())
    }

    fn attribute_name(&self, path: &[Segment]) -> Option<String> {
        (dotted(path) == "pin").then(|| "secret number".into())
    }

    fn message(&self, key: &str) -> Option<&str> {
        self.messages.iter().find(|(known, _)| *known == key).map(|(_, template)| *template)
    }

    fn now(&self) -> DateTime<Utc> {
        "2024-01-31T12:30:00Z".parse().unwrap()
    }
}

pub(crate) fn parse(rules: &str) -> RuleSet {
    let rules: Vec<_> = rules.split(" | ").map(str::to_owned).collect();
    RuleSet::parse(&rules, &|name| name.starts_with("App\\")).unwrap()
}

pub(crate) fn run(set: &RuleSet, input: &Value, paths: &str, host: &TestHost) -> Outcome {
    let segment = |text: &str| text.parse().map_or_else(|_| Segment::Key(text.into()), Segment::Index);
    let paths: Vec<Path> = paths.split(' ').map(|path| path.split('.').map(segment).collect()).collect();
    set.check(input, &paths, host).now_or_never().unwrap().unwrap()
}

pub(crate) fn messages(set: &RuleSet, input: &Value, paths: &str, host: &TestHost) -> Vec<String> {
    run(set, input, paths, host).failures.into_iter().map(|failure| failure.message).collect()
}

pub(crate) fn failing(rules: &str, input: &Value, paths: &str) -> String {
    let outcome = run(&parse(rules), input, paths, &TestHost::default());
    outcome.failures.iter().map(|failure| dotted(&failure.path)).collect::<Vec<_>>().join(" ")
}

/// Each row has rules, a JSON list of values that pass, and one of values that fail.
pub(crate) fn assert_rules(table: &[(&str, &str, &str)]) {
    assert_table(table, |value| json!({"v": value}));
}

/// Like [`assert_rules`], with whole inputs in which the rules apply to `v`.
pub(crate) fn assert_inputs(table: &[(&str, &str, &str)]) {
    assert_table(table, |input| input);
}

fn assert_table(table: &[(&str, &str, &str)], to_input: fn(Value) -> Value) {
    for (rules, passing, failing) in table {
        let set = parse(rules);
        for (values, passes) in [(passing, true), (failing, false)] {
            for input in serde_json::from_str::<Vec<Value>>(values).unwrap().into_iter().map(to_input) {
                let found = messages(&set, &input, "v", &TestHost::default());
                assert_eq!(found.is_empty(), passes, "{rules} on {input}: {found:?}");
                assert!(!found.iter().any(|message| message.contains(" :")), "unfilled placeholder in {found:?}");
            }
        }
    }
}
