//! [Coercing field arguments](https://spec.graphql.org/September2025/#sec-Coercing-Field-Arguments) and the values
//! inside them. A variable that was not sent counts as absent, not as null.

use std::{borrow::Cow, ops::Range};

use async_graphql_value::{ConstValue, Name, Value as Literal, Variables};
use sealight_sdl::TypeRef;

use super::{Argument, Arguments, Input};
use crate::{
    Error, Result,
    schema::{InputId, InputKind, InputObject, Inputs},
};

/// Why a value does not fit its type, and where in it.
pub(crate) struct Misfit {
    path: String,
    reason: String,
}

impl Misfit {
    fn new(reason: impl Into<String>) -> Self {
        Self { path: String::new(), reason: reason.into() }
    }

    fn under(self, step: impl std::fmt::Display) -> Self {
        Self { path: format!("{step}{}", self.path), ..self }
    }

    /// The message, for a value that stands under `name`.
    pub(crate) fn describe(&self, name: &str) -> String {
        format!("Invalid value for \"{}\": {}", format!("{name}{}", self.path).trim_start_matches('.'), self.reason)
    }
}

impl Inputs {
    pub(crate) fn coerce_arguments(
        &self,
        ids: Range<InputId>,
        written: &[(Name, Literal)],
        variables: &Variables,
    ) -> Result<Arguments> {
        let literal = |name: &str| written.iter().find(|(it, _)| it == name).map(|(_, literal)| literal);
        let sent = |name: &str| substitute(literal(name)?, variables);
        let mut arguments = self.fields(ids, sent).map_err(|misfit| Error::bad_input(misfit.describe("")))?;
        for argument in arguments.iter_mut() {
            argument.lacks_variable = literal(&argument.name).is_some_and(|it| lacks_variable(it, variables));
        }
        Ok(arguments)
    }

    pub(crate) fn coerce(&self, sent: &ConstValue, ty: &TypeRef, kind: &InputKind) -> Result<Input, Misfit> {
        match (ty.nullable(), sent, kind) {
            (_, ConstValue::Null, _) if ty.is_non_null() => Err(Misfit::new("it cannot be null.")),
            (_, ConstValue::Null, _) => Ok(Input::NULL),
            (TypeRef::List(ty), ConstValue::List(items), _) => {
                let item = |(at, item)| self.coerce(item, ty, kind).map_err(|it| it.under(format_args!("[{at}]")));
                items.iter().enumerate().map(item).collect::<Result<_, _>>().map(Input::List)
            }
            (TypeRef::List(ty), ..) => Ok(Input::List(vec![self.coerce(sent, ty, kind)?])),
            (_, _, InputKind::Leaf(leaf)) => leaf.parse(sent).map(Input::Value).map_err(Misfit::new),
            (_, _, InputKind::Object(object)) => self.object(sent, &self.objects[*object]).map(Input::Object),
        }
    }

    fn object(&self, sent: &ConstValue, object: &InputObject) -> Result<Arguments, Misfit> {
        let InputObject { name, fields, .. } = object;
        let ConstValue::Object(sent) = sent else {
            return Err(Misfit::new(format!("expected an object of type \"{name}\".")));
        };
        let is_known = |key: &&Name| self.all[fields.clone()].iter().any(|field| *field.name == *key.as_str());
        if let Some(unknown) = sent.keys().find(|key| !is_known(key)) {
            return Err(Misfit::new(format!("\"{name}\" has no field \"{:.100}\".", unknown.as_str())));
        }
        if object.is_one_of && (sent.len() != 1 || sent.values().any(|value| *value == ConstValue::Null)) {
            return Err(Misfit::new(format!("\"{name}\" takes exactly one field, which is not null.")));
        }
        self.fields(fields.clone(), |name| sent.get(name).map(Cow::Borrowed))
    }

    fn fields<'v>(
        &self,
        ids: Range<InputId>,
        sent: impl Fn(&str) -> Option<Cow<'v, ConstValue>>,
    ) -> Result<Arguments, Misfit> {
        let mut entries = Vec::new();
        for id in ids {
            let input = &self.all[id];
            let coerced = match sent(&input.name).as_deref().or(input.default.as_ref()) {
                Some(value) => self.coerce(value, &input.ty, &input.kind),
                None if input.ty.is_non_null() => Err(Misfit::new("it is required.")),
                None => continue,
            };
            let value = coerced.map_err(|misfit| misfit.under(format_args!(".{}", input.name)))?;
            entries.push(Argument::new(input.name.clone(), value, Some(id), leaf_is_nullable(&input.ty)));
        }
        Ok(Arguments(entries))
    }
}

fn leaf_is_nullable(ty: &TypeRef) -> bool {
    if let TypeRef::List(item) = ty.nullable() { leaf_is_nullable(item) } else { !ty.is_non_null() }
}

fn lacks_variable(literal: &Literal, variables: &Variables) -> bool {
    match literal {
        Literal::Variable(name) => !variables.contains_key(name),
        Literal::List(items) => items.iter().any(|item| lacks_variable(item, variables)),
        Literal::Object(fields) => fields.values().any(|field| lacks_variable(field, variables)),
        _ => false,
    }
}

/// The literal with its variables filled in, or `None` if it is a variable that was not sent.
fn substitute<'v>(literal: &Literal, variables: &'v Variables) -> Option<Cow<'v, ConstValue>> {
    let owned = |literal| substitute(literal, variables).map(Cow::into_owned);
    Some(Cow::Owned(match literal {
        Literal::Variable(name) => return variables.get(name).map(Cow::Borrowed),
        Literal::List(items) => ConstValue::List(items.iter().map(|item| owned(item).unwrap_or_default()).collect()),
        Literal::Object(fields) => {
            ConstValue::Object(fields.iter().filter_map(|(key, value)| Some((key.clone(), owned(value)?))).collect())
        }
        leaf => leaf.clone().into_const()?,
    }))
}
