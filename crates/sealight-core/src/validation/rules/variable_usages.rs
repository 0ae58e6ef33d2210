//! [All Variable Uses Defined](https://spec.graphql.org/September2025/#sec-All-Variable-Uses-Defined),
//! [All Variables Used](https://spec.graphql.org/September2025/#sec-All-Variables-Used) and
//! [All Variable Usages Are Allowed](https://spec.graphql.org/September2025/#sec-All-Variable-Usages-Are-Allowed).

use async_graphql_parser::Pos;
use foldhash::HashSet;
use sealight_sdl::{InputDef, TypeRef};

use super::{Faults, variable_definitions::Definitions};

/// A variable where it stands for a value.
pub(super) struct Usage<'a> {
    pub name: &'a str,
    pub pos: Pos,
    /// `None` where any type will do, as inside a custom scalar.
    pub location: Option<Location<'a>>,
}

/// A place that takes a value.
#[derive(Clone, Copy)]
pub(super) struct Location<'a> {
    pub ty: &'a TypeRef,
    has_default: bool,
    in_one_of: bool,
}

impl<'a> Location<'a> {
    pub(super) fn of(input: &'a InputDef, in_one_of: bool) -> Self {
        Self { ty: &input.ty, has_default: input.default.is_some(), in_one_of }
    }

    pub(super) fn plain(ty: &'a TypeRef) -> Self {
        Self { ty, has_default: false, in_one_of: false }
    }

    /// The specification's `IsNonNullPosition`.
    pub(super) fn is_non_null(self) -> bool {
        self.in_one_of || self.ty.is_non_null()
    }
}

pub(super) fn check<'a: 'b, 'b>(
    operation: Pos,
    definitions: &Definitions<'_>,
    usages: impl Iterator<Item = &'b Usage<'a>>,
    faults: &mut Faults,
) {
    let mut used = HashSet::default();
    for &Usage { name, pos, location } in usages {
        let Some(definition) = definitions.get(name) else {
            faults.add(format_args!("Variable \"${name}\" is not defined by the operation."), [pos, operation]);
            continue;
        };
        used.insert(name);
        if let (Some(ty), Some(location)) = (&definition.ty, location)
            && !is_variable_usage_allowed(ty, definition.has_non_null_default, location)
        {
            let (expected, bang) = (location.ty.nullable(), if location.is_non_null() { "!" } else { "" });
            faults.add(
                format_args!(
                    "Variable \"${name}\" of type \"{ty}\" cannot stand where \"{expected}{bang}\" is expected."
                ),
                [definition.pos, pos],
            );
        }
    }
    for (name, definition) in definitions.iter().filter(|(name, _)| !used.contains(**name)) {
        faults.add(format_args!("Variable \"${name}\" is never used."), [definition.pos]);
    }
}

fn is_variable_usage_allowed(variable: &TypeRef, has_non_null_default: bool, location: Location<'_>) -> bool {
    let filled = variable.is_non_null() || has_non_null_default || location.has_default;
    (filled || !location.is_non_null()) && are_types_compatible(variable.nullable(), location.ty.nullable())
}

fn are_types_compatible(variable: &TypeRef, location: &TypeRef) -> bool {
    match (variable, location) {
        (TypeRef::NonNull(variable), location) => are_types_compatible(variable, location.nullable()),
        (TypeRef::List(variable), TypeRef::List(location)) => are_types_compatible(variable, location),
        (TypeRef::Named(variable), TypeRef::Named(location)) => variable == location,
        _ => false,
    }
}
