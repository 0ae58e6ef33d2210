//! Fields that show related rows, each in one statement for all its parents.

pub(crate) mod morph_to;
mod pivot;
pub(crate) mod preload;
pub(crate) mod relation;

use sealight_core::Binder;
use sealight_sdl::{Fault, FieldDef};

/// The name under which the model has the field's relation.
fn relation_name(binder: &Binder<'_>, field: &FieldDef) -> Result<String, Fault> {
    #[derive(serde::Deserialize)]
    struct Args {
        relation: Option<String>,
    }
    Ok(binder.args::<Args>()?.relation.unwrap_or_else(|| field.name.to_string()))
}
