use sealight_core::{ArgumentBinder, Arguments, Directive, FieldBinder, Input, Settings};
use sealight_db::Value;
use sealight_sdl::{Document, Fault};

pub(crate) struct EmptyToNull;

impl Directive for EmptyToNull {
    fn definition(&self) -> &str {
        r#""Turns an empty string into null, before validation. Inside an input object or on a field, only where the type allows null."
        directive @convertEmptyStringsToNull on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION | FIELD_DEFINITION"#
    }

    fn finish(&self, document: &mut Document, settings: &Settings) {
        if settings.empty_strings_to_null {
            super::add_to_all_fields(document, "convertEmptyStringsToNull");
        }
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        argument.sanitize(|input| {
            convert(input, true);
            Ok(())
        });
        Ok(())
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        field.sanitize(|arguments| {
            convert_nullable(arguments);
            Ok(())
        });
        Ok(())
    }
}

fn convert(input: &mut Input, may_be_null: bool) {
    match input {
        Input::Value(Value::Text(text)) if text.is_empty() && may_be_null => *input = Input::NULL,
        Input::List(items) => items.iter_mut().for_each(|item| convert(item, may_be_null)),
        Input::Object(fields) => convert_nullable(fields),
        _ => {}
    }
}

fn convert_nullable(arguments: &mut Arguments) {
    for argument in arguments.iter_mut() {
        let may_be_null = argument.is_nullable();
        convert(argument.value_mut(), may_be_null);
    }
}
