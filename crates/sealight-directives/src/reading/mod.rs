//! Directives that read the rows of one model.

pub(crate) mod aggregate;
pub(crate) mod all;
pub(crate) mod count;
pub(crate) mod find;
pub(crate) mod first;
mod rows;

use sealight_core::FieldBinder;
use sealight_sdl::Fault;

pub(crate) use self::rows::{Rows, RowsArgs};

/// Fails unless the field's type is a list just where the directive gives one.
pub(crate) fn expect_list(field: &FieldBinder<'_>, is_list: bool) -> Result<(), Fault> {
    let (directive, name, ty) = (&field.directive().name, &field.definition().name, &field.definition().ty);
    let gives = if is_list { "a list" } else { "one row" };
    match field.document().kind_of(ty.name()) {
        // The client gets true, and never the rows.
        _ if field.definition().directives.iter().any(|it| it.name == "async") => Ok(()),
        Some(kind @ (sealight_sdl::TypeKind::Scalar | sealight_sdl::TypeKind::Enum)) => {
            Err(Fault::new(format!("`@{directive}` gives rows, but the type of `{name}` is {}", kind.noun())))
        }
        _ if ty.is_list() == is_list => Ok(()),
        _ => Err(Fault::new(format!("`@{directive}` gives {gives}, but `{name}` has the type `{ty}`"))),
    }
}
