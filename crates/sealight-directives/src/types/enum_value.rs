use sealight_core::{Directive, TypeBinder};
use sealight_sdl::Fault;

use crate::literal::{literal, with_literal};

pub(crate) struct EnumValue;

impl Directive for EnumValue {
    fn definition(&self) -> &str {
        with_literal!(
            r#""Sets what is stored for a value of an enum, in place of its name."
            directive @enum("The stored value." value: Literal) on ENUM_VALUE"#
        )
    }

    fn bind_type(&self, ty: &mut TypeBinder<'_>) -> Result<(), Fault> {
        if let Some(stored) = literal(ty.directive(), "value") {
            ty.set_enum_value(stored.to_value());
        }
        Ok(())
    }
}
