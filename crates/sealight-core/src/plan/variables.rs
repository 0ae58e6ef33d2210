//! [Coercing variable values](https://spec.graphql.org/September2025/#sec-Coercing-Variable-Values).

use async_graphql_parser::{
    Pos,
    types::{BaseType, ExecutableDocument, OperationDefinition, Selection, Type},
};
use async_graphql_value::{ConstValue, Name, Value as Literal, Variables};
use foldhash::HashMap;
use sealight_sdl::{Span, TypeRef};

use crate::{
    Error,
    response::ResponseError,
    schema::{InputKind, Schema},
    validation::NESTING_CEILING,
};

/// How many bytes the second and later uses of variables may add. Each use is a copy, so a small request could
/// otherwise fill any memory.
const MOST_REPEATED_BYTES: usize = 4 << 20;

pub(super) struct Variable {
    name: Name,
    ty: TypeRef,
    kind: InputKind,
    default: Option<ConstValue>,
    pos: Pos,
    /// How often arguments refer to it, with fragments expanded.
    uses: usize,
}

impl Variable {
    pub(super) fn all_of(schema: &Schema, document: &ExecutableDocument, operation: &OperationDefinition) -> Vec<Self> {
        let uses = count_uses(document, operation);
        let variables = operation.variable_definitions.iter().filter_map(|definition| {
            let (node, ty) = (&definition.node, type_ref(&definition.node.var_type.node));
            let kind = schema.inputs.kinds.get(ty.name().as_str())?.clone();
            let default = node.default_value.as_ref().map(|value| value.node.clone());
            let uses = uses.get(&node.name.node).copied().unwrap_or_default();
            Some(Self { name: node.name.node.clone(), ty, kind, default, pos: definition.pos, uses })
        });
        variables.collect()
    }

    /// Settles each variable of an operation, and bounds what their uses add to it.
    pub(super) fn settle_all(all: &[Self], schema: &Schema, variables: &mut Variables) -> Result<(), ResponseError> {
        let mut repeated = 0_usize;
        for variable in all {
            variable.settle(schema, variables)?;
            let Some(value) = variables.get(&variable.name).filter(|_| variable.uses > 1) else { continue };
            repeated = repeated.saturating_add(bytes(value).saturating_mul(variable.uses - 1));
            if repeated > MOST_REPEATED_BYTES {
                let message = format!(
                    "Repeating the variables adds more than the expansion limit of {MOST_REPEATED_BYTES} bytes."
                );
                return Err(ResponseError::new(Error::over_limit(message), vec![variable.pos]));
            }
        }
        Ok(())
    }

    /// Checks the value that was sent, or else fills in the default.
    fn settle(&self, schema: &Schema, variables: &mut Variables) -> Result<(), ResponseError> {
        let (name, nesting) = (&self.name, schema.settings.limits.nesting.min(NESTING_CEILING));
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

/// The document has been measured, so its expansion is bounded.
fn count_uses<'d>(document: &'d ExecutableDocument, operation: &'d OperationDefinition) -> HashMap<&'d Name, usize> {
    let (mut sets, mut literals) = (vec![&operation.selection_set], Vec::new());
    while let Some(set) = sets.pop() {
        for selection in &set.node.items {
            match &selection.node {
                Selection::Field(field) => {
                    literals.extend(field.node.arguments.iter().map(|(_, value)| &value.node));
                    sets.push(&field.node.selection_set);
                }
                Selection::InlineFragment(fragment) => sets.push(&fragment.node.selection_set),
                Selection::FragmentSpread(spread) => {
                    let fragment = document.fragments.get(&spread.node.fragment_name.node);
                    sets.extend(fragment.map(|it| &it.node.selection_set));
                }
            }
        }
    }
    let mut uses = HashMap::default();
    while let Some(literal) = literals.pop() {
        match literal {
            Literal::Variable(name) => *uses.entry(name).or_default() += 1,
            Literal::List(items) => literals.extend(items),
            Literal::Object(fields) => literals.extend(fields.values()),
            _ => {}
        }
    }
    uses
}

/// About the length of the value's JSON.
fn bytes(value: &ConstValue) -> usize {
    2 + match value {
        ConstValue::String(text) => text.len(),
        ConstValue::Enum(name) => name.len(),
        ConstValue::List(items) => items.iter().map(bytes).sum(),
        ConstValue::Object(fields) => fields.iter().map(|(key, field)| key.len() + bytes(field)).sum(),
        _ => 0,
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
