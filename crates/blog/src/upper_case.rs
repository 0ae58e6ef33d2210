//! A directive of the application's own.

use sealight::directive::{Directive, Fault, FieldBinder};

/// `@upperCase`, which puts a field's text in capitals.
#[derive(Debug)]
pub struct UpperCase;

impl Directive for UpperCase {
    fn definition(&self) -> &str {
        r#""Puts a field's text in capitals." directive @upperCase on FIELD_DEFINITION"#
    }

    fn bind_field(&self, field: &mut FieldBinder) -> Result<(), Fault> {
        if field.definition().ty.name() != "String" {
            return Err(Fault::new("`@upperCase` needs a field of type `String`"));
        }
        field.map(|value| Ok(value.to_string().to_uppercase().into()));
        Ok(())
    }
}
