//! A representation holds what clients see. This turns that back into what rows and resolvers hold.

use std::collections::HashMap;

use sealight_core::{Arguments, Binder, Error, Input, Result, Scalar};
use sealight_db::Value;
use sealight_sdl::{FieldDef, STANDARD_SCALARS, TypeDef, TypeRef};
use serde_json::Value as Json;

use super::{attribute, field_set::Selected, has};
use crate::relay;

/// `_Any`. It takes even what is no object, so that a bad representation fails only its own item.
pub(crate) struct Any;

impl Scalar for Any {
    fn parse(&self, sent: Value) -> Result<Value> {
        Ok(Value::Json(sent.to_json().into()))
    }

    fn serialize(&self, value: &Value) -> Result<Value> {
        Ok(value.clone())
    }
}

type Parser = dyn Fn(&Json) -> Result<Value, String> + Send + Sync;

pub(super) struct Decoder {
    leaves: HashMap<String, Box<Parser>>,
    composites: HashMap<String, TypeDef>,
}

impl Decoder {
    pub(super) fn new(binder: &Binder<'_>) -> Self {
        let types = &binder.document().types;
        let parser = |name: &str| Some((name.to_owned(), Box::new(binder.parser_of(name)?) as Box<Parser>));
        let leaves = types.keys().map(String::as_str).chain(STANDARD_SCALARS).filter_map(parser).collect();
        let composites = types.iter().filter(|(_, ty)| !ty.fields.is_empty());
        Self { leaves, composites: composites.map(|(name, ty)| (name.clone(), ty.clone())).collect() }
    }

    /// Adds those of `fields` that were sent, and nothing else. A field without children is taken whole.
    pub(super) fn select(&self, owner: &str, fields: &[Selected], sent: &Json, into: &mut Arguments) -> Result<()> {
        fields.iter().try_for_each(|it| self.field(owner, &it.field, &it.children, sent, into))
    }

    fn field(&self, owner: &str, field: &FieldDef, only: &[Selected], sent: &Json, into: &mut Arguments) -> Result<()> {
        let Some(sent) = sent.get(field.name.as_str()) else { return Ok(()) };
        let value = self.value(owner, field, &field.ty, only, sent)?;
        // Over JSON, a renamed field shows the key of its other name.
        if self.composites.get(owner).is_some_and(|ty| ty.field(attribute(field)).is_none()) {
            into.insert(attribute(field), value.clone());
        }
        into.insert(&field.name, value);
        Ok(())
    }

    fn value(&self, owner: &str, field: &FieldDef, ty: &TypeRef, only: &[Selected], sent: &Json) -> Result<Input> {
        let invalid =
            |reason: &str| Error::bad_input(format!("Invalid value for \"{owner}.{}\": {reason}", field.name));
        match (ty.nullable(), sent, self.leaves.get(ty.name().as_str())) {
            (_, Json::Null, _) => Ok(Input::NULL),
            (TypeRef::List(ty), Json::Array(items), _) => {
                items.iter().map(|it| self.value(owner, field, ty, only, it)).collect::<Result<_>>().map(Input::List)
            }
            (TypeRef::List(_), ..) => Err(invalid("expected a list.")),
            (_, _, Some(parse)) => {
                let value = parse(sent).map_err(|reason| invalid(&reason))?;
                if !has(&field.directives, "globalId") {
                    return Ok(Input::Value(value));
                }
                let key = relay::decode(&value).ok().filter(|(type_name, _)| type_name == owner);
                Ok(Input::Value(key.ok_or_else(|| invalid("expected a global id of that type."))?.1.into()))
            }
            (_, Json::Object(_), None) => self.object(ty.name(), only, sent).map(Input::Object),
            _ => Err(invalid("expected an object.")),
        }
    }

    fn object(&self, declared: &str, only: &[Selected], sent: &Json) -> Result<Arguments> {
        let mut object = Arguments::default();
        let name = sent["__typename"].as_str().unwrap_or(declared);
        if !only.is_empty() {
            self.select(declared, only, sent, &mut object)?;
        } else if let Some(ty) = self.composites.get(name) {
            object.insert("__typename", Input::Value(name.into()));
            ty.fields.iter().try_for_each(|field| self.field(name, field, &[], sent, &mut object))?;
        }
        Ok(object)
    }
}
