use sealight_core::{Directive, FieldBinder, Restriction};
use sealight_sdl::Fault;

use super::Guards;

pub(crate) struct Guard;

impl Directive for Guard {
    fn definition(&self) -> &str {
        r#""Refuses a guest, before anything else happens. On a type or an extension, it covers the fields of that block."
        directive @guard(
          "The guards of which one must have admitted the user, if not the default one."
          with: [String!]
        ) repeatable on FIELD_DEFINITION | OBJECT"#
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Field)
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let guards = Guards::listed(field, "with")?;
        field.reads([]);
        guards.protect(field);
        Ok(())
    }
}
