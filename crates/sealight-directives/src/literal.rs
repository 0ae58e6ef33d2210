//! Values that a schema writes out as a directive's argument.

use sealight_core::Input;
use sealight_db::Value;
use sealight_sdl::DirectiveUse;

/// The definition that a directive appends if an argument takes any value.
macro_rules! with_literal {
    ($definition:literal) => {
        concat!($definition, "\n\"Any constant value.\"\nscalar Literal")
    };
}
pub(crate) use with_literal;

/// The argument as a client's would arrive, unless it is absent.
pub(crate) fn literal(directive: &DirectiveUse, argument: &str) -> Option<Input> {
    Some(as_input(directive.argument(argument)?.clone().into_json().ok()?.into()))
}

/// Makes the items of a list value the items of the input.
pub(crate) fn as_input(value: Value) -> Input {
    match value.unwrap_json() {
        Value::List(items) => Input::List(items.into_iter().map(as_input).collect()),
        value => Input::Value(value),
    }
}
