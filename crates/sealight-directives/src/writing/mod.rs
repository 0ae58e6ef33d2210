//! Directives that write, and the nested operations that their inputs can hold.
//!
//! An input is read by its names against the catalog: each entry is a column, a relation with operations, or something
//! that a directive has taken over. `check` walks the input types in the same way when the schema is built.

mod check;
pub(crate) mod children;
pub(crate) mod delete;
mod injected;
pub(crate) mod input;
mod levels;
pub(crate) mod links;
mod lookup;
pub(crate) mod nest;
mod nested;
pub(crate) mod owner;
pub(crate) mod row;
pub(crate) mod save;

use sealight_core::{Arguments, Error, Input};
use sealight_db::{Column, Model};

/// What is done with the input for one row.
#[derive(Clone)]
pub(crate) enum Operation {
    Create,
    Update,
    /// With the columns that identify the row before its key does.
    Upsert(Vec<Column>),
}

impl Operation {
    /// By the name in a relation's input, in the order in which they run.
    const NESTED: [(&str, Self); 3] =
        [("create", Self::Create), ("update", Self::Update), ("upsert", Self::Upsert(Vec::new()))];
}

/// The input objects that `value` is or lists.
pub(crate) fn objects(value: &Input) -> impl Iterator<Item = &Arguments> {
    value.items().iter().filter_map(Input::as_object)
}

/// GraphQL has no argument without a value, so an operation that needs none takes `true`.
pub(crate) fn is_on(value: &Input) -> bool {
    value.as_value().is_some_and(|value| !value.is_null() && value.as_bool() != Some(false))
}

pub(crate) fn not_found(model: &Model) -> Error {
    Error::new(format!("There is no such {}.", model.name())).with_code("NOT_FOUND")
}

pub(crate) fn not_related(relation: &sealight_db::Relation) -> Error {
    let (target, parent) = (relation.target().name(), relation.parent().name());
    Error::new(format!("There is no such {target} that belongs to this {parent}.")).with_code("NOT_FOUND")
}
