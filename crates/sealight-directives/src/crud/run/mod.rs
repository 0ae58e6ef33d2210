//! The directives that generated definitions carry, and what they do for a request.

mod batch;
pub(super) mod conditions;
mod field;
mod guard;
mod list;
mod query;
mod selector;
mod single;
mod to_many;
mod to_one;
mod write;

use sealight_core::{Arguments, Input};

pub(crate) use self::{field::CrudField, guard::CrudGuard, query::CrudQuery, write::CrudWrite};

/// A part of an input, which is null if it is absent.
fn part<'a>(arguments: &'a Arguments, name: &str) -> &'a Input {
    arguments.get(name).unwrap_or(&Input::NULL)
}
