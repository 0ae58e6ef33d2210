//! What a field says about its part in the generated API.

use sealight_core::{Directive, Rewriter};
use sealight_sdl::Fault;

use super::find;

#[derive(PartialEq)]
pub(crate) enum Mark {
    Hidden,
    ReadOnly,
    Unique,
}

impl Directive for Mark {
    fn definition(&self) -> &str {
        match self {
            Self::Hidden => {
                r#""Keeps a field of a `@crud` type out of the output, the filters and the order. It can still be written."
                directive @hidden on FIELD_DEFINITION"#
            }
            Self::ReadOnly => {
                r#""Keeps a field of a `@crud` type out of the inputs that write."
                directive @readOnly on FIELD_DEFINITION"#
            }
            Self::Unique => {
                r#""Lets a field of a `@crud` type select one row, although the database has no unique index on it."
                directive @unique on FIELD_DEFINITION"#
            }
        }
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        if site.ty().is_none_or(|ty| find(&ty.directives, "crud").is_none()) {
            let (name, ty) = (&site.directive().name, site.type_name());
            return Err(Fault::new(format!("`@{name}` belongs on a field of a `@crud` type, and `{ty}` is none")));
        }
        if *self == Self::Hidden {
            site.remove();
        }
        Ok(())
    }
}
