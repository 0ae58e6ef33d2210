//! How a rule names another argument.

use serde_json::Value;

use crate::error::Fault;
use crate::path::{Path, Place, Segment, value_at};

/// A dotted name, relative to the object that holds the argument under validation.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    name: String,
    steps: Vec<Step>,
}

#[derive(Clone, Debug)]
enum Step {
    Into(Segment),
    Wildcard,
}

impl Reference {
    pub(crate) fn parse(text: &str) -> Result<Self, Fault> {
        let mut parts = text.trim().split('.');
        let name = parts.next().unwrap_or_default();
        let is_name = name.starts_with(|c: char| c.is_alphabetic() || c == '_')
            && name.chars().all(|c| c.is_alphanumeric() || c == '_');
        match parts.map(Step::parse).collect() {
            Some(steps) if is_name => Ok(Self { name: name.to_owned(), steps }),
            _ => Err(Fault::expected("the name of another argument", text)),
        }
    }

    /// The `<name>_confirmation` beside `place`, item by item if `place` is in a list.
    pub(crate) fn confirmation_of(place: Place<'_>) -> Self {
        let steps = place.own_indices().map(|_| Step::Wildcard).collect();
        Self { name: format!("{}_confirmation", place.name()), steps }
    }

    /// The sibling that the reference starts at.
    pub(crate) fn name(&self) -> &str {
        &self.name
    }

    pub(crate) fn wildcards(&self) -> usize {
        self.steps.iter().filter(|step| matches!(step, Step::Wildcard)).count()
    }

    /// The values referred to, at least one, with `None` for an absent one. A `*` stands for the position that
    /// `place` has in its own list, and for every item if it has none.
    pub(crate) fn values<'a>(&self, place: Place<'a>) -> Vec<Option<&'a Value>> {
        self.follow(place, place.own_indices())
    }

    /// Like [`Self::values`], but a `*` always stands for every item.
    pub(crate) fn all_values<'a>(&self, place: Place<'a>) -> Vec<Option<&'a Value>> {
        self.follow(place, std::iter::empty())
    }

    pub(crate) fn first_value<'a>(&self, place: Place<'a>) -> Option<&'a Value> {
        self.values(place).into_iter().next().flatten()
    }

    /// The path to show in a message. It ends before a `*`, and so names the list.
    pub(crate) fn path(&self, place: Place<'_>) -> Path {
        let steps = self.steps.iter().map_while(|step| match step {
            Step::Into(segment) => Some(segment.clone()),
            Step::Wildcard => None,
        });
        place.scope().iter().cloned().chain([Segment::Key(self.name.clone())]).chain(steps).collect()
    }

    fn follow<'a>(&self, place: Place<'a>, mut positions: impl Iterator<Item = usize>) -> Vec<Option<&'a Value>> {
        let mut found = vec![value_at(place.input, place.scope()).and_then(|scope| scope.get(&self.name))];
        for step in &self.steps {
            let segment = match step {
                Step::Into(segment) => Some(segment.clone()),
                Step::Wildcard => positions.next().map(Segment::Index),
            };
            found = match segment {
                Some(segment) => found.into_iter().map(|it| value_at(it?, std::slice::from_ref(&segment))).collect(),
                None => found.into_iter().flatten().flat_map(crate::value::members).map(Some).collect(),
            };
        }
        if found.is_empty() { vec![None] } else { found }
    }
}

impl Step {
    fn parse(text: &str) -> Option<Self> {
        match text {
            "" => None,
            "*" => Some(Self::Wildcard),
            _ => Some(Self::Into(text.parse().map_or_else(|_| Segment::Key(text.to_owned()), Segment::Index))),
        }
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::testing::failing;

    #[test]
    fn a_name_is_relative_to_the_enclosing_object() {
        let input = json!({"a": 1, "list": [{"a": 2, "v": 2}, {"a": 3, "v": 1}, {"v": 1}]});
        assert_eq!(failing("same:a", &input, "list.0.v list.1.v list.2.v"), "list.1.v list.2.v");
    }

    #[test]
    fn a_dotted_name_reaches_into_a_sibling() {
        let input = json!({"a": {"b": [7, 8]}, "v": 8});
        assert_eq!(failing("same:a.b.1", &input, "v"), "");
        assert_eq!(failing("same:a.b.0", &input, "v"), "v");
    }

    #[test]
    fn a_wildcard_is_the_own_position_or_else_every_item() {
        let input = json!({"low": [1, 5], "high": [2, 4], "top": 4, "v_confirmation": [1, 3], "v": [1, 2]});
        assert_eq!(failing("gt:low.*", &input, "high.0 high.1"), "high.1");
        assert_eq!(failing("gt:low.*", &input, "top"), "top");
        assert_eq!(failing("gte:high.*", &input, "top"), "");
        assert_eq!(failing("confirmed", &input, "v.0 v.1"), "v.1");
    }
}
