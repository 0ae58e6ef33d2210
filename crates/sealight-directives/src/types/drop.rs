use sealight_core::{ArgumentBinder, Directive};
use sealight_sdl::Fault;

pub(crate) struct Drop;

impl Directive for Drop {
    fn definition(&self) -> &str {
        r#""Keeps an argument from the resolver. Validation still sees it."
        directive @drop on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        argument.discard();
        Ok(())
    }
}
