//! Input fields and directives, put together without the parser: there are thousands of them.

use sealight_sdl::{ConstValue, DirectiveUse, Fault, InputDef, Name, Span, TypeRef, parse_input};

/// An input field to make others from.
pub(super) struct Blank(InputDef);

impl Blank {
    pub(super) fn new() -> Result<Self, Fault> {
        parse_input("blank: Int", Span::default()).map(Self)
    }

    pub(super) fn input(&self, name: Name, ty: TypeRef, directives: Vec<DirectiveUse>) -> InputDef {
        let mut input = self.0.clone();
        (input.name, input.ty, input.directives) = (name, ty, directives);
        input
    }

    pub(super) fn described(&self, name: &str, at: Span, ty: TypeRef, description: &str) -> InputDef {
        let mut input = self.input(Name::new(name, at), ty, Vec::new());
        input.description = Some(description.to_owned());
        input
    }
}

pub(super) fn named(name: impl Into<String>, at: Span) -> TypeRef {
    TypeRef::Named(Name::new(name, at))
}

pub(super) fn non_null(ty: TypeRef) -> TypeRef {
    TypeRef::NonNull(ty.nullable().clone().into())
}

/// `[item!]`
pub(super) fn list_of(item: TypeRef) -> TypeRef {
    TypeRef::List(non_null(item).into())
}

pub(super) fn directive<const N: usize>(name: &str, at: Span, arguments: [(&str, ConstValue); N]) -> DirectiveUse {
    let mut directive = DirectiveUse::new(Name::new(name, at));
    directive.arguments.extend(arguments.map(|(name, value)| (Name::new(name, at), value)));
    directive
}

/// Has the value arrive under another name.
pub(super) fn rename(attribute: impl Into<String>, at: Span) -> DirectiveUse {
    let mut rename = directive("rename", at, [("attribute", attribute.into().into())]);
    rename.rewritten = true;
    rename
}

/// Uses of `@guard`, in the form that an input field can have.
pub(super) fn input_guards<'d>(guards: impl IntoIterator<Item = &'d DirectiveUse>) -> Vec<DirectiveUse> {
    let convert = |guard: &DirectiveUse| {
        let mut converted = guard.clone();
        (converted.name, converted.block) = (Name::new("crudGuard", guard.name.span()), 0);
        converted
    };
    guards.into_iter().map(convert).collect()
}
