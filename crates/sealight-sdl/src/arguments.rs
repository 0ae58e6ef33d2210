//! A directive's arguments as Rust values.

use serde::de::DeserializeOwned;

use crate::{ConstValue, DirectiveUse, Fault, Span};

impl DirectiveUse {
    /// Reads the arguments into a struct. An enum literal reads like a string, so it can fill a unit variant.
    pub fn parse<T: DeserializeOwned>(&self) -> Result<T, Fault> {
        let entries = self.arguments.iter().map(|(name, value)| (async_graphql_value::Name::new(name), value.clone()));
        T::deserialize(ConstValue::Object(entries.collect())).map_err(|error| {
            Fault::new(format!("cannot read the arguments of `@{}`: {error}", self.name)).at(self.name.span())
        })
    }

    /// Reads one argument. An absent one reads as null, so ask for an `Option`.
    pub fn parse_argument<T: DeserializeOwned>(&self, name: &str) -> Result<T, Fault> {
        T::deserialize(self.argument(name).cloned().unwrap_or_default()).map_err(|error| {
            Fault::new(format!("cannot read `{name}` of `@{}`: {error}", self.name)).at(self.span_of(name))
        })
    }

    /// The argument, if it is a string.
    pub fn text(&self, name: &str) -> Option<&str> {
        if let ConstValue::String(text) = self.argument(name)? { Some(text) } else { None }
    }

    /// Where the argument's name stands, or the directive's name if the argument is not written.
    pub fn span_of(&self, argument: &str) -> Span {
        self.arguments.iter().map(|(name, _)| name).find(|name| *name == argument).unwrap_or(&self.name).span()
    }
}
