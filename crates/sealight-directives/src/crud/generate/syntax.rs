//! Input fields and directives, put together without the parser: there are thousands of them.

use sealight_sdl::{DirectiveUse, InputDef, Name, Span, TypeRef};

pub(super) use crate::uses::directive;

pub(super) fn input(name: Name, ty: TypeRef, directives: Vec<DirectiveUse>) -> InputDef {
    let mut input = InputDef::new(name, ty);
    input.directives = directives;
    input
}

pub(super) fn described(name: &str, at: Span, ty: TypeRef, description: &str) -> InputDef {
    let mut input = InputDef::new(Name::new(name, at), ty);
    input.description = Some(description.to_owned());
    input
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
