//! [Values of Correct Type](https://spec.graphql.org/September2025/#sec-Values-of-Correct-Type), with the rules for
//! input objects that follow it.

use std::fmt::{self, Display};

use async_graphql_parser::{Pos, Positioned};
use async_graphql_value::{Name, Value};
use indexmap::IndexMap;
use sealight_sdl::{InputDef, STANDARD_SCALARS, TypeDef, TypeKind, TypeRef};

use super::{
    Faults, ScalarCheck, Schema,
    variable_usages::{Location, Usage},
};

/// Judges literals, and notes where variables stand among them.
pub(super) struct Values<'a, 'f> {
    schema: &'a Schema,
    scalars: &'f ScalarCheck<'f>,
    faults: &'f mut Faults,
    usages: Vec<Usage<'a>>,
}

/// Where a value stands, as in `input.tags[2]`.
#[derive(Clone, Copy)]
enum Path<'p> {
    Argument(&'p str),
    Variable(&'p str),
    Field(&'p Path<'p>, &'p str),
    Item(&'p Path<'p>, usize),
}

impl Display for Path<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Argument(name) => f.write_str(name),
            Self::Variable(name) => write!(f, "${name}"),
            Self::Field(parent, name) => write!(f, "{parent}.{name}"),
            Self::Item(parent, index) => write!(f, "{parent}[{index}]"),
        }
    }
}

impl<'a, 'f> Values<'a, 'f> {
    pub(super) fn new(schema: &'a Schema, scalars: &'f ScalarCheck<'f>, faults: &'f mut Faults) -> Self {
        Self { schema, scalars, faults, usages: Vec::new() }
    }

    pub(super) fn take_usages(&mut self) -> Vec<Usage<'a>> {
        std::mem::take(&mut self.usages)
    }

    pub(super) fn arguments(&mut self, inputs: &'a [InputDef], arguments: &'a [(Positioned<Name>, Positioned<Value>)]) {
        for (name, value) in arguments {
            match inputs.iter().find(|input| input.name == name.node) {
                Some(input) => {
                    self.value(Location::of(input, false), &value.node, Path::Argument(&name.node), value.pos);
                }
                None => self.untyped(&value.node, value.pos),
            }
        }
    }

    pub(super) fn default_value(&mut self, variable: &str, ty: &'a TypeRef, value: &'a Value, pos: Pos) {
        self.value(Location::plain(ty), value, Path::Variable(variable), pos);
    }

    fn value(&mut self, location: Location<'a>, value: &'a Value, path: Path<'_>, pos: Pos) {
        match (location.ty.nullable(), value) {
            (_, Value::Variable(name)) => self.usages.push(Usage { name, pos, location: Some(location) }),
            (_, Value::Null) if location.is_non_null() => self.refuse("it cannot be null.", path, pos),
            (_, Value::Null) => {}
            (TypeRef::List(item), Value::List(items)) => {
                for (index, value) in items.iter().enumerate() {
                    self.value(Location::plain(item), value, Path::Item(&path, index), pos);
                }
            }
            // A lone value stands for a list of one.
            (ty, _) => {
                if let Some(ty) = self.schema.ty(ty.name()) {
                    self.named(ty, value, path, pos);
                }
            }
        }
    }

    fn named(&mut self, ty: &'a TypeDef, value: &'a Value, path: Path<'_>, pos: Pos) {
        let name = ty.name.as_str();
        match (ty.kind, value) {
            (TypeKind::Input, Value::Object(fields)) => return self.input_object(ty, fields, path, pos),
            (TypeKind::Enum, Value::Enum(value)) if self.schema.has_enum_value(ty, value) => {}
            (TypeKind::Enum, Value::Enum(value)) => {
                self.refuse(format_args!("the enum \"{name}\" has no value {value}."), path, pos);
            }
            (TypeKind::Enum, _) => {
                self.refuse(format_args!("expected a value of the enum \"{name}\", without quotes."), path, pos);
            }
            (TypeKind::Scalar, _) if STANDARD_SCALARS.contains(&name) => {
                if let Err(expected) = standard_scalar(name, value) {
                    self.refuse(format_args!("expected {expected}."), path, pos);
                }
            }
            (TypeKind::Scalar, _) => {
                if let Some(Err(reason)) = value.clone().into_const().map(|value| (self.scalars)(name, &value)) {
                    self.refuse(reason, path, pos);
                }
            }
            _ => self.refuse(format_args!("expected an object of type \"{name}\"."), path, pos),
        }
        self.untyped(value, pos);
    }

    fn input_object(&mut self, ty: &'a TypeDef, fields: &'a IndexMap<Name, Value>, path: Path<'_>, pos: Pos) {
        let one_of = ty.is_one_of();
        if one_of && fields.len() != 1 {
            self.refuse(format_args!("\"{}\" takes exactly one field.", ty.name), path, pos);
        }
        for (name, value) in fields {
            if let Some(input) = ty.inputs.iter().find(|input| input.name == name) {
                self.value(Location::of(input, one_of), value, Path::Field(&path, name), pos);
            } else {
                self.refuse(format_args!("\"{}\" has no field \"{name}\".", ty.name), path, pos);
                self.untyped(value, pos);
            }
        }
        for input in ty.inputs.iter().filter(|input| input.ty.is_non_null() && input.default.is_none()) {
            if !fields.contains_key(input.name.as_str()) {
                self.refuse(format_args!("\"{}\" requires the field \"{}\".", ty.name, input.name), path, pos);
            }
        }
    }

    /// Notes the variables in a value whose parts have no type: a custom scalar, or something already refused.
    fn untyped(&mut self, value: &'a Value, pos: Pos) {
        match value {
            Value::Variable(name) => self.usages.push(Usage { name, pos, location: None }),
            Value::List(items) => items.iter().for_each(|item| self.untyped(item, pos)),
            Value::Object(fields) => fields.values().for_each(|field| self.untyped(field, pos)),
            _ => {}
        }
    }

    fn refuse(&mut self, reason: impl Display, path: Path<'_>, pos: Pos) {
        self.faults.add(format_args!("Invalid value for \"{path}\": {reason}"), [pos]);
    }
}

/// Fails with what the scalar would have taken.
fn standard_scalar(name: &str, value: &Value) -> Result<(), &'static str> {
    match (name, value) {
        ("Int", Value::Number(n)) if n.as_i64().is_some_and(|n| i32::try_from(n).is_ok()) => Ok(()),
        ("Float", Value::Number(n)) if n.as_f64().is_some_and(f64::is_finite) => Ok(()),
        ("ID", Value::Number(n)) if n.is_i64() || n.is_u64() => Ok(()),
        ("String" | "ID", Value::String(_)) | ("Boolean", Value::Boolean(_)) => Ok(()),
        ("Int", _) => Err("an Int, a whole number that fits in 32 bits"),
        ("Float", _) => Err("a Float, a finite number"),
        ("ID", _) => Err("an ID, a string or a whole number"),
        ("Boolean", _) => Err("a Boolean"),
        _ => Err("a String"),
    }
}
