use std::sync::Arc;

use foldhash::HashMap;
use sealight_db::{Model, Value};
use sealight_sdl::{EnumValueDef, TypeDef};

use super::{Binder, Validator, deref_to_binder, hooks::DynValidator};
use crate::{Call, Context, Data, Result, Scalar, Validation, schema::TypeResolver};

/// A type, or one value of an enum, while it is bound.
pub struct TypeBinder<'b> {
    pub(crate) binder: Binder<'b>,
    pub(crate) definition: &'b TypeDef,
    pub(crate) enum_value: Option<&'b EnumValueDef>,
    pub(crate) facts: &'b mut TypeFacts,
}

#[derive(Default)]
pub(crate) struct TypeFacts {
    /// Whether one of its directives has a fault, so that these facts may be wrong.
    pub is_faulty: bool,
    pub model: Option<Model>,
    pub scalar: Option<Arc<dyn Scalar>>,
    pub enum_values: HashMap<String, Value>,
    pub type_resolver: Option<Arc<TypeResolver>>,
    pub validators: Vec<Box<dyn DynValidator>>,
}

deref_to_binder!(TypeBinder);

impl<'b> TypeBinder<'b> {
    /// The type.
    pub fn definition(&self) -> &'b TypeDef {
        self.definition
    }

    /// Makes the type show rows of `model`.
    pub fn set_model(&mut self, model: &Model) {
        self.facts.model = Some(model.clone());
    }

    /// Implements the scalar.
    pub fn set_scalar(&mut self, scalar: Arc<dyn Scalar>) {
        self.facts.scalar = Some(scalar);
    }

    /// Sets what is stored for the enum value on which the directive stands.
    pub fn set_enum_value(&mut self, stored: Value) {
        self.facts.enum_values.extend(self.enum_value.map(|value| (value.name.to_string(), stored)));
    }

    /// Lets `type_name` choose the member of this interface or union for each object.
    pub fn resolve_type(&mut self, type_name: impl Fn(&Context, &Data) -> Result<String> + Send + Sync + 'static) {
        self.facts.type_resolver = Some(Arc::new(type_name));
    }

    /// Validates each object of this input type.
    pub fn validate(&mut self, check: impl Fn(&Call, &mut Validation<'_>) -> Result<()> + Send + Sync + 'static) {
        self.async_validate(check);
    }

    /// Like [`validate`](Self::validate), for a check that has to wait.
    pub fn async_validate(&mut self, validator: impl Validator) {
        self.facts.validators.push(Box::new(validator));
    }
}
