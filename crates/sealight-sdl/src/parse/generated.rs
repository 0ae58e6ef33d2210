//! Text that a directive generates. Every name in it gets one span, so that a fault in it points at the directive.

use super::{Definition, Places, parse};
use crate::{DirectiveUse, Fault, FieldDef, InputDef, Span, TypeDef, TypeRef, load::normalise, syntax::excerpt};

/// Parses type definitions. Extensions, directive definitions and `schema` blocks are faults.
pub fn parse_types(sdl: &str, at: Span) -> Result<Vec<TypeDef>, Fault> {
    types(sdl, at).map_err(|reason| invalid(sdl, &reason, at))
}

/// Parses one field, such as `posts(first: Int!): [Post!]! @all`.
pub fn parse_field(sdl: &str, at: Span) -> Result<FieldDef, Fault> {
    part(sdl, at, "field", &format!("type T {{{sdl}\n}}"), |ty| only(ty.fields))
}

/// Parses one argument or input field, such as `"How many" first: Int! = 3`.
pub fn parse_input(sdl: &str, at: Span) -> Result<InputDef, Fault> {
    part(sdl, at, "argument", &format!("input T {{{sdl}\n}}"), |ty| only(ty.inputs))
}

/// Parses a reference to a type, such as `[Post!]!`.
pub fn parse_type_ref(sdl: &str, at: Span) -> Result<TypeRef, Fault> {
    part(sdl, at, "type", &format!("type T {{f: {sdl}\n}}"), |ty| {
        only(ty.fields).filter(|field| field.directives.is_empty()).map(|field| field.ty)
    })
}

/// Parses one use of a directive, such as `@eq(key: "id")`.
pub fn parse_directive_use(sdl: &str, at: Span) -> Result<DirectiveUse, Fault> {
    part(sdl, at, "directive", &format!("scalar T {sdl}"), |ty| only(ty.directives))
}

/// Picks a part out of `wrapped`, a definition that was put around `sdl` for the parser's sake.
fn part<T>(sdl: &str, at: Span, noun: &str, wrapped: &str, pick: fn(TypeDef) -> Option<T>) -> Result<T, Fault> {
    let types = types(wrapped, at).map_err(|reason| invalid(sdl, &reason, at))?;
    only(types).and_then(pick).ok_or_else(|| invalid(sdl, &format!("expected exactly one {noun}"), at))
}

fn types(sdl: &str, at: Span) -> Result<Vec<TypeDef>, String> {
    let text = normalise(sdl);
    let definitions = parse(&text, &Places::all_at(&text, at)).map_err(|fault| fault.message().to_owned())?;
    let type_only = |definition| match definition {
        Definition::Type { ty, extends: false } => Ok(ty),
        _ => Err("expected only type definitions".to_owned()),
    };
    definitions.into_iter().map(type_only).collect()
}

fn only<T>(items: Vec<T>) -> Option<T> {
    <[T; 1]>::try_from(items).ok().map(|[item]| item)
}

fn invalid(sdl: &str, reason: &str, at: Span) -> Fault {
    Fault::new(format!("the generated text `{}` is not valid: {reason}", excerpt(sdl.trim()))).at(at)
}
