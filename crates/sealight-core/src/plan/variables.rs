//! [Coercing variable values](https://spec.graphql.org/September2025/#sec-Coercing-Variable-Values).

use async_graphql_parser::{
    Pos,
    types::{BaseType, OperationDefinition, Type},
};
use async_graphql_value::{ConstValue, Name, Variables};
use sealight_sdl::{Span, TypeRef};

use crate::{
    Error,
    response::ResponseError,
    schema::{InputKind, Schema},
};

pub(super) struct Variable {
    name: Name,
    ty: TypeRef,
    kind: InputKind,
    default: Option<ConstValue>,
    pos: Pos,
}

impl Variable {
    pub(super) fn all_of(schema: &Schema, operation: &OperationDefinition) -> Vec<Self> {
        let variables = operation.variable_definitions.iter().filter_map(|definition| {
            let (node, ty) = (&definition.node, type_ref(&definition.node.var_type.node));
            let kind = schema.inputs.kinds.get(ty.name().as_str())?.clone();
            let default = node.default_value.as_ref().map(|value| value.node.clone());
            Some(Self { name: node.name.node.clone(), ty, kind, default, pos: definition.pos })
        });
        variables.collect()
    }

    /// Checks the value that was sent, or else fills in the default.
    pub(super) fn settle(&self, schema: &Schema, variables: &mut Variables) -> Result<(), ResponseError> {
        let (name, nesting) = (&self.name, schema.settings.limits.nesting);
        let error = match (variables.get(name), &self.default) {
            (Some(sent), _) if is_deeper(sent, nesting) => {
                Error::over_limit(format!("The variable \"${name}\" is nested deeper than the limit of {nesting}."))
            }
            (Some(sent), _) => match schema.inputs.coerce(sent, &self.ty, &self.kind) {
                Ok(_) => return Ok(()),
                Err(misfit) => Error::bad_input(misfit.describe(&format!("${name}"))),
            },
            (None, None) if self.ty.is_non_null() => {
                Error::bad_input(format!("The variable \"${name}\" of type \"{}\" is required.", self.ty))
            }
            (None, default) => {
                variables.extend(default.clone().map(|default| (name.clone(), default)));
                return Ok(());
            }
        };
        Err(ResponseError::new(error, vec![self.pos]))
    }
}

fn is_deeper(value: &ConstValue, levels: usize) -> bool {
    match value {
        ConstValue::List(items) => levels == 0 || items.iter().any(|item| is_deeper(item, levels - 1)),
        ConstValue::Object(fields) => levels == 0 || fields.values().any(|field| is_deeper(field, levels - 1)),
        _ => false,
    }
}

fn type_ref(ty: &Type) -> TypeRef {
    let base = match &ty.base {
        BaseType::Named(name) => TypeRef::Named(sealight_sdl::Name::new(name.as_str(), Span::default())),
        BaseType::List(item) => TypeRef::List(type_ref(item).into()),
    };
    if ty.nullable { base } else { TypeRef::NonNull(base.into()) }
}
