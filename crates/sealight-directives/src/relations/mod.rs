//! Fields that show related rows, each in one statement for all its parents.

pub(crate) mod morph_to;
mod pivot;
pub(crate) mod preload;
pub(crate) mod relation;

use sealight_core::Binder;
use sealight_db::{RelationKind, naming};
use sealight_sdl::{Fault, FieldDef};

/// The name under which the model has the field's relation.
fn relation_name(binder: &Binder<'_>, field: &FieldDef) -> Result<String, Fault> {
    Ok(binder.directive().text("relation").unwrap_or(&field.name).to_owned())
}

/// Whether the field shows one row of a to-many relation, as `latestPost` does of `posts`. It must not become that
/// relation.
pub(crate) fn is_view(field: &FieldDef, relation: &str, kind: RelationKind) -> bool {
    field.name != relation && !kind.is_to_many() && naming::singular(relation) != relation
}
