//! [Input coercion](https://spec.graphql.org/September2025/#sec-Input-Objects.Input-Coercion) of the literals in a schema.

use indexmap::IndexMap;

use crate::{ConstValue, Fault, TypeDef, TypeKind, TypeRef, print::Literal, syntax::excerpt};

/// Bounds on filling in defaults, which may refer to each other in a circle or double at each step.
const MAX_DEPTH: usize = 192;
const MAX_DEFAULTS: usize = 10_000;
/// A fault lists the values of an enum that has at most this many.
const LISTED_VALUES: usize = 12;

type Types<'a> = [&'a IndexMap<String, TypeDef>];
type Object = IndexMap<async_graphql_value::Name, ConstValue>;

/// The coercion of one literal. Its faults have no place.
pub(super) struct Coercion<'a> {
    types: &'a Types<'a>,
    fills_defaults: bool,
    depth: usize,
    defaults: usize,
}

impl<'a> Coercion<'a> {
    pub(super) fn filling(types: &'a Types<'a>) -> Self {
        Self { types, fills_defaults: true, depth: 0, defaults: 0 }
    }

    /// Leaves out the fields that the literal leaves out.
    pub(super) fn as_written(types: &'a Types<'a>) -> Self {
        Self { fills_defaults: false, ..Self::filling(types) }
    }

    pub(super) fn coerce(&mut self, value: &ConstValue, ty: &TypeRef) -> Result<ConstValue, Fault> {
        if self.depth == MAX_DEPTH || self.defaults > MAX_DEFAULTS {
            return Err(Fault::new("it grows too large once defaults and lists are filled in"));
        }
        self.depth += 1;
        let result = match (ty.nullable(), value) {
            (_, ConstValue::Null) if ty.is_non_null() => Err(mismatch(value, ty)),
            (_, ConstValue::Null) => Ok(ConstValue::Null),
            (TypeRef::List(item), ConstValue::List(items)) => {
                items.iter().map(|it| self.coerce(it, item)).collect::<Result<_, _>>().map(ConstValue::List)
            }
            (TypeRef::List(item), lone) => self.coerce(lone, item).map(|it| ConstValue::List(vec![it])),
            (named, _) => self.named(value, named),
        };
        self.depth -= 1;
        result
    }

    fn named(&mut self, value: &ConstValue, ty: &TypeRef) -> Result<ConstValue, Fault> {
        let name = ty.name().as_str();
        match (self.types.iter().find_map(|types| types.get(name)), value) {
            (Some(input), ConstValue::Object(fields)) if input.kind == TypeKind::Input => self.object(fields, input),
            (Some(input), _) if input.kind == TypeKind::Input => Err(mismatch(value, ty)),
            (Some(definition), _) if definition.kind == TypeKind::Enum => enum_value(value, ty, definition),
            _ => scalar(value, ty),
        }
    }

    fn object(&mut self, given: &Object, input: &TypeDef) -> Result<ConstValue, Fault> {
        let owner = &input.name;
        let mut object = Object::new();
        for (key, value) in given {
            let Some(field) = input.inputs.iter().find(|field| field.name == key.as_str()) else {
                let known = input.inputs.iter().map(|field| &field.name);
                return Err(Fault::new(format!("`{owner}` has no field `{key}`")).suggest(key, known));
            };
            let value = self.coerce(value, &field.ty).map_err(|fault| fault.within(&format!("in `{key}`")))?;
            object.insert(key.clone(), value);
        }
        for field in input.inputs.iter().filter(|field| !given.contains_key(field.name.as_str())) {
            if field.is_required() {
                return Err(Fault::new(format!("`{owner}` needs the field `{}: {}`", field.name, field.ty)));
            }
            if let Some(default) = field.default.as_ref().filter(|_| self.fills_defaults) {
                self.defaults += 1;
                object.insert(async_graphql_value::Name::new(&field.name), self.coerce(default, &field.ty)?);
            }
        }
        if input.is_one_of() && (given.len() != 1 || given.values().any(|it| *it == ConstValue::Null)) {
            return Err(Fault::new(format!("`{owner}` takes exactly one field, which cannot be null")));
        }
        Ok(ConstValue::Object(object))
    }
}

fn enum_value(value: &ConstValue, ty: &TypeRef, definition: &TypeDef) -> Result<ConstValue, Fault> {
    let names = || definition.values.iter().map(|it| it.name.as_str());
    let fault = match value {
        ConstValue::Enum(name) if names().any(|it| it == name.as_str()) => return Ok(value.clone()),
        ConstValue::Enum(name) => Fault::new(format!("`{ty}` has no value `{name}`")).suggest(name, names()),
        ConstValue::String(text) if names().any(|it| it == text) => {
            return Err(mismatch(value, ty).help(format!("write `{text}` without quotes")));
        }
        ConstValue::String(text) => mismatch(value, ty).suggest(text, names()),
        _ => mismatch(value, ty),
    };
    if !(1..=LISTED_VALUES).contains(&definition.values.len()) {
        return Err(fault);
    }
    Err(fault.help(format!("its values are {}", names().map(|it| format!("`{it}`")).collect::<Vec<_>>().join(", "))))
}

/// A custom scalar takes any literal. So does a type that is unknown or no input type: that fault is reported elsewhere.
fn scalar(value: &ConstValue, ty: &TypeRef) -> Result<ConstValue, Fault> {
    let fits = match (ty.name().as_str(), value) {
        ("Int", ConstValue::Number(number)) if !number.is_f64() => {
            if number.as_i64().is_none_or(|it| i32::try_from(it).is_err()) {
                return Err(Fault::new(format!("`{number}` does not fit the 32 bits of `Int`")));
            }
            true
        }
        ("ID", ConstValue::Number(number)) => !number.is_f64(),
        ("Float", ConstValue::Number(_)) | ("String" | "ID", ConstValue::String(_)) => true,
        ("Boolean", ConstValue::Boolean(_)) => true,
        ("String" | "ID", ConstValue::Enum(name)) => {
            return Err(mismatch(value, ty).help(format!("write `\"{name}\"` with quotes")));
        }
        ("Int" | "Float" | "String" | "Boolean" | "ID", _) => false,
        _ => true,
    };
    if fits { Ok(value.clone()) } else { Err(mismatch(value, ty)) }
}

fn mismatch(value: &ConstValue, ty: &TypeRef) -> Fault {
    Fault::new(format!("expected `{ty}`, found `{}`", excerpt(&Literal(value).to_string())))
}
