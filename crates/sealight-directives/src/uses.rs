//! Reading and making the uses of directives.

use sealight_sdl::{ConstValue, DirectiveUse, FieldDef, Name, Span};

pub(crate) fn find<'d>(uses: &'d [DirectiveUse], name: &str) -> Option<&'d DirectiveUse> {
    uses.iter().find(|it| it.name == name)
}

pub(crate) fn has(uses: &[DirectiveUse], name: &str) -> bool {
    find(uses, name).is_some()
}

/// The name that `@rename` gives a field or an argument on the server.
pub(crate) fn renamed(uses: &[DirectiveUse]) -> Option<&str> {
    find(uses, "rename")?.text("attribute")
}

/// The name of the column, key or relation that a field shows.
pub(crate) fn attribute(field: &FieldDef) -> &str {
    renamed(&field.directives).unwrap_or(&field.name)
}

pub(crate) fn directive<const N: usize>(name: &str, at: Span, arguments: [(&str, ConstValue); N]) -> DirectiveUse {
    let mut directive = DirectiveUse::new(Name::new(name, at));
    directive.arguments.extend(arguments.map(|(name, value)| (Name::new(name, at), value)));
    directive
}
