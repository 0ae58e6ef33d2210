//! Places in an input.

use std::fmt;

use serde_json::Value;

/// The steps from the root of an input to one value.
pub type Path = Vec<Segment>;

/// One step of a [`Path`].
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Segment {
    /// A field of an object.
    Key(String),
    /// An item of a list, counted from zero.
    Index(usize),
}

impl Segment {
    pub(crate) fn key(&self) -> Option<&str> {
        match self {
            Self::Key(key) => Some(key),
            Self::Index(_) => None,
        }
    }

    pub(crate) fn index(&self) -> Option<usize> {
        match self {
            Self::Key(_) => None,
            Self::Index(index) => Some(*index),
        }
    }
}

impl fmt::Display for Segment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Key(key) => key.fmt(f),
            Self::Index(index) => index.fmt(f),
        }
    }
}

/// Writes a path as clients see it: `input.posts.0.title`.
pub fn dotted(path: &[Segment]) -> String {
    path.iter().map(Segment::to_string).collect::<Vec<_>>().join(".")
}

pub(crate) fn value_at<'a>(root: &'a Value, path: &[Segment]) -> Option<&'a Value> {
    path.iter().try_fold(root, |value, segment| match segment {
        Segment::Key(key) => value.get(key),
        Segment::Index(index) => value.get(index),
    })
}

/// One occurrence of the argument under validation.
#[derive(Clone, Copy)]
pub(crate) struct Place<'a> {
    pub(crate) input: &'a Value,
    pub(crate) path: &'a [Segment],
}

impl<'a> Place<'a> {
    pub(crate) fn value(self) -> Option<&'a Value> {
        value_at(self.input, self.path)
    }

    /// The path of the nearest enclosing object.
    pub(crate) fn scope(self) -> &'a [Segment] {
        self.prefix(self.path.iter().rposition(|segment| segment.key().is_some()).unwrap_or(0))
    }

    pub(crate) fn name(self) -> &'a str {
        self.path.iter().rev().find_map(Segment::key).unwrap_or_default()
    }

    /// Where the value stands in the argument's own list, outermost first.
    pub(crate) fn own_indices(self) -> impl Iterator<Item = usize> {
        self.path.iter().skip(self.scope().len()).filter_map(Segment::index)
    }

    /// The part of the path that decides what a reference with this many `*` means.
    pub(crate) fn neighbourhood(self, wildcards: usize) -> &'a [Segment] {
        self.prefix(self.scope().len().saturating_add(1).saturating_add(wildcards))
    }

    fn prefix(self, length: usize) -> &'a [Segment] {
        self.path.get(..length).unwrap_or(self.path)
    }
}
