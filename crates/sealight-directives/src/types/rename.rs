use sealight_core::{ArgumentBinder, Directive, FieldBinder};
use sealight_sdl::Fault;

pub(crate) struct Rename;

#[derive(serde::Deserialize)]
struct Args {
    attribute: String,
}

impl Directive for Rename {
    fn definition(&self) -> &str {
        r#""Gives a field or an argument one name for clients and another on the server."
        directive @rename(
          "The column, key or relation. On an output field, dots lead into JSON."
          attribute: String!
        ) on FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        argument.rename(&argument.args::<Args>()?.attribute);
        Ok(())
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        field.rename(&field.args::<Args>()?.attribute);
        Ok(())
    }
}
