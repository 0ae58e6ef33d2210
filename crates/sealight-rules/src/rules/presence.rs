//! Rules on whether a value is there: `required`, `missing`, `prohibited` and their relatives.

use super::when::{State, When};
use super::{Rule, Test};
use crate::error::Fault;
use crate::path::Place;

/// A demand that applies under a condition.
#[derive(Clone, Debug)]
pub(crate) struct Presence {
    pub(crate) demand: Demand,
    pub(crate) when: When,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Demand {
    Required,
    Filled,
    Present,
    Missing,
    Prohibited,
    Accepted,
    Declined,
    Excluded,
}

impl Demand {
    pub(crate) fn when(self, when: When) -> Result<Rule, Fault> {
        Ok(Rule::Presence(Presence { demand: self, when }))
    }
}

impl Presence {
    pub(super) fn test<'a>(&'a self, place: Place<'_>) -> Test<'a> {
        if !self.when.holds(place) {
            return Box::new(|_| true);
        }
        Box::new(|value| match self.demand {
            Demand::Required => State::Filled.of(value),
            Demand::Filled => value.is_none() || State::Filled.of(value),
            Demand::Present => value.is_some(),
            Demand::Missing => value.is_none(),
            Demand::Prohibited => State::Empty.of(value),
            Demand::Accepted => State::Accepted.of(value),
            Demand::Declined => State::Declined.of(value),
            Demand::Excluded => false,
        })
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::testing::{TestHost, assert_inputs, assert_rules, parse, run};

    #[test]
    fn unconditional() {
        assert_rules(&[
            ("required", r#"["0", 0, false, [null]]"#, r#"[null, "", " \t\n", [], {}]"#),
            ("filled", r#"["x"]"#, r#"[null, "", []]"#),
            ("prohibited", r#"[null, "", []]"#, r#"["x", false, 0]"#),
            ("accepted", r#"[true, 1, "1", "yes", "on", "true"]"#, r#"[false, null, "", "Yes", 2]"#),
            ("declined", r#"[false, 0, "0", "no", "off", "false"]"#, r#"[true, null, "", "maybe"]"#),
        ]);
        assert_inputs(&[
            ("required", r#"[{"v": 1}]"#, "[{}]"),
            ("filled", "[{}]", r#"[{"v": null}]"#),
            ("present", r#"[{"v": null}, {"v": ""}]"#, "[{}]"),
            ("missing", "[{}]", r#"[{"v": null}, {"v": ""}]"#),
        ]);
    }

    #[test]
    fn conditional() {
        assert_inputs(&[
            ("required_if:a,x,9", r#"[{}, {"a": "y"}, {"a": "x", "v": 1}]"#, r#"[{"a": "x"}, {"a": 9}, {"a": "9.0"}]"#),
            ("required_if:a,true", r#"[{"a": false}, {"a": 1}]"#, r#"[{"a": true}, {"a": "true"}]"#),
            ("required_if:a,null", r#"[{}, {"a": 0}]"#, r#"[{"a": null}]"#),
            ("required_unless:a,x", r#"[{"a": "x"}, {"v": 1}]"#, r#"[{}, {"a": "y"}]"#),
            ("required_unless:a,NULL", r#"[{}, {"a": null}]"#, r#"[{"a": 1}]"#),
            ("required_if_accepted:a", r#"[{}, {"a": false}]"#, r#"[{"a": "on"}]"#),
            ("required_if_declined:a", r#"[{}, {"a": true}]"#, r#"[{"a": false}]"#),
            ("required_with:a,b", r#"[{}, {"a": ""}]"#, r#"[{"b": 0}]"#),
            ("required_with:a.*.b", r#"[{"a": []}, {"a": [{}]}]"#, r#"[{"a": [{}, {"b": 1}]}]"#),
            ("required_with_all:a,b", r#"[{"a": 1}]"#, r#"[{"a": 1, "b": 1}]"#),
            ("required_without:a,b", r#"[{"a": 1, "b": 1}]"#, r#"[{"a": 1}]"#),
            ("required_without_all:a,b", r#"[{"a": 1}]"#, r#"[{}, {"a": null}]"#),
            ("present_if:a,1", r#"[{}, {"a": 1, "v": null}]"#, r#"[{"a": 1}]"#),
            ("present_unless:a,1", r#"[{"a": 1}]"#, "[{}]"),
            ("present_with:a,b", "[{}]", r#"[{"a": null}]"#),
            ("present_with_all:a,b", r#"[{"a": 1}]"#, r#"[{"a": 1, "b": null}]"#),
            ("missing_if:a,1", r#"[{"v": 1}, {"a": 1}]"#, r#"[{"a": 1, "v": null}]"#),
            ("missing_unless:a,1", r#"[{"a": 1, "v": 1}]"#, r#"[{"v": ""}]"#),
            ("missing_with:a,b", r#"[{"v": 1}]"#, r#"[{"b": null, "v": 1}]"#),
            ("missing_with_all:a,b", r#"[{"a": 1, "v": 1}]"#, r#"[{"a": 1, "b": 1, "v": 1}]"#),
            ("prohibited_if:a,1", r#"[{"v": 1}, {"a": 1, "v": null}]"#, r#"[{"a": 1, "v": 0}]"#),
            ("prohibited_unless:a,1", r#"[{"a": 1, "v": 1}]"#, r#"[{"v": 1}]"#),
            ("prohibited_if_accepted:a", r#"[{"a": false, "v": 1}]"#, r#"[{"a": true, "v": 1}]"#),
            ("prohibited_if_declined:a", r#"[{"a": true, "v": 1}]"#, r#"[{"a": false, "v": 1}]"#),
            ("prohibits:a,b", r#"[{"a": 1}, {"a": "", "v": 1}]"#, r#"[{"b": 1, "v": 1}]"#),
            ("accepted_if:a,1", r#"[{}, {"a": 1, "v": true}]"#, r#"[{"a": 1}]"#),
            ("declined_if:a,1", r#"[{}, {"a": 1, "v": false}]"#, r#"[{"a": 1, "v": true}]"#),
        ]);
    }

    #[test]
    fn exclusion() {
        for (rule, excluded) in [
            ("exclude", true),
            ("exclude_if:a,1", true),
            ("exclude_if:a,2", false),
            ("exclude_unless:a,2", true),
            ("exclude_unless:a,1", false),
            ("exclude_with:a", true),
            ("exclude_with:b", false),
            ("exclude_without:b", true),
            ("exclude_without:a", false),
        ] {
            let outcome = run(&parse(rule), &json!({"a": 1, "v": ""}), "v", &TestHost::default());
            assert_eq!((outcome.excluded.len(), outcome.failures.len()), (usize::from(excluded), 0), "{rule}");
        }
    }
}
