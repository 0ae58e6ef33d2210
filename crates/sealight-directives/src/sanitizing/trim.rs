use sealight_core::{ArgumentBinder, Directive, FieldBinder, Input, Result, Settings};
use sealight_db::Value;
use sealight_sdl::{Document, Fault};

/// What PHP's `trim` removes.
const BLANKS: [char; 6] = [' ', '\t', '\n', '\r', '\0', '\x0B'];

pub(crate) struct Trim;

impl Directive for Trim {
    fn definition(&self) -> &str {
        r#""Removes white space from both ends of each string in an argument, or in all of a field's, before validation."
        directive @trim on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION | FIELD_DEFINITION"#
    }

    fn finish(&self, document: &mut Document, settings: &Settings) {
        if settings.trim_strings {
            super::add_to_all_fields(document, "trim");
        }
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        argument.sanitize(trim);
        Ok(())
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        field.sanitize(|arguments| arguments.iter_mut().try_for_each(|argument| trim(argument.value_mut())));
        Ok(())
    }
}

fn trim(input: &mut Input) -> Result<()> {
    input.map_leaves(&|value| Ok(if let Value::Text(text) = value { text.trim_matches(BLANKS).into() } else { value }))
}
