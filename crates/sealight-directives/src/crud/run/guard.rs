use sealight_core::{ArgumentBinder, Directive, Error};
use sealight_sdl::Fault;

use crate::auth::Guards;

pub(crate) struct CrudGuard;

#[derive(serde::Deserialize)]
struct Args {
    with: Option<Vec<String>>,
}

impl Directive for CrudGuard {
    fn definition(&self) -> &str {
        r#""`@crud` generates this, where an input leads to something with `@guard`."
        directive @crudGuard("As in `@guard`." with: [String!]) repeatable on INPUT_FIELD_DEFINITION"#
    }

    fn is_internal(&self) -> bool {
        true
    }

    /// A validator's error takes the place of all that the others find, so a guest learns nothing from those.
    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        let guards = Guards::new(argument, argument.args::<Args>()?.with.unwrap_or_default());
        let guards = guards.map_err(|fault| fault.at(argument.directive().span_of("with")))?;
        argument.validate(move |call, validation| {
            let is_sent = validation.paths().iter().any(|path| validation.value(path).is_some());
            if is_sent && guards.user(call).is_none() { Err(Error::unauthenticated()) } else { Ok(()) }
        });
        Ok(())
    }
}
