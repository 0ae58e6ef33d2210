//! [Variable Uniqueness](https://spec.graphql.org/September2025/#sec-Variable-Uniqueness) and
//! [Variables Are Input Types](https://spec.graphql.org/September2025/#sec-Variables-Are-Input-Types), with the
//! variables' defaults and directives.

use async_graphql_parser::{
    Pos,
    types::{BaseType, OperationDefinition, Type},
};
use async_graphql_value::ConstValue;
use foldhash::fast::RandomState;
use indexmap::IndexMap;
use sealight_sdl::{Name, Span, TypeKind, TypeRef};

use super::{Faults, ScalarCheck, Schema, Values};

/// The variables of one operation, by name.
pub(super) type Definitions<'a> = IndexMap<&'a str, Definition, RandomState>;

pub(super) struct Definition {
    pub pos: Pos,
    /// `None` if the type has been refused.
    pub ty: Option<TypeRef>,
    pub has_non_null_default: bool,
}

pub(super) fn check<'a>(
    schema: &Schema,
    operation: &'a OperationDefinition,
    scalars: &ScalarCheck<'_>,
    faults: &mut Faults,
) -> Definitions<'a> {
    let mut definitions = Definitions::default();
    for variable in &operation.variable_definitions {
        let (pos, variable) = (variable.pos, &variable.node);
        let name = variable.name.node.as_str();
        if let Some(first) = definitions.get(name) {
            faults.add(format_args!("Variable \"${name}\" is defined twice."), [first.pos, pos]);
            continue;
        }
        for directive in &variable.directives {
            faults.add(
                format_args!("Directive \"{}\" cannot stand on a variable.", directive.node.name),
                [directive.pos],
            );
        }

        let ty = type_ref(&variable.var_type.node);
        let ty = match schema.ty(ty.name()).map(|ty| ty.kind) {
            Some(TypeKind::Scalar | TypeKind::Enum | TypeKind::Input) => Some(ty),
            Some(_) => {
                faults.add(format_args!("Variable \"${name}\" cannot have the output type \"{ty}\"."), [pos]);
                None
            }
            None => {
                faults.add(format_args!("Unknown type \"{}\".", ty.name()), [variable.var_type.pos]);
                None
            }
        };
        let default = variable.default_value.as_ref();
        if let (Some(ty), Some(default)) = (&ty, default) {
            let value = default.node.clone().into_value();
            Values::new(schema, scalars, faults).default_value(name, ty, &value, default.pos);
        }
        let has_non_null_default = default.is_some_and(|value| value.node != ConstValue::Null);
        definitions.insert(name, Definition { pos, ty, has_non_null_default });
    }
    definitions
}

fn type_ref(ty: &Type) -> TypeRef {
    let base = match &ty.base {
        BaseType::Named(name) => TypeRef::Named(Name::new(name.as_str(), Span::default())),
        BaseType::List(item) => TypeRef::List(Box::new(type_ref(item))),
    };
    if ty.nullable { base } else { TypeRef::NonNull(Box::new(base)) }
}
