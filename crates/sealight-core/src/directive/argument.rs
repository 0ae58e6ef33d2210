use sealight_db::Value;
use sealight_sdl::InputDef;

use super::{Binder, Transformer, Validator, deref_to_binder};
use crate::{
    Call, Input, Result, Validation,
    schema::{BoundInput, Placement},
};

/// An argument or an input field, while it is bound.
///
/// Whatever the order of the directives, a value is sanitized, then validated, then transformed, then placed.
pub struct ArgumentBinder<'b> {
    pub(crate) binder: Binder<'b>,
    pub(crate) definition: &'b InputDef,
    pub(crate) siblings: &'b [InputDef],
    pub(crate) bound: &'b mut BoundInput,
}

deref_to_binder!(ArgumentBinder);

impl<'b> ArgumentBinder<'b> {
    /// The argument.
    pub fn definition(&self) -> &'b InputDef {
        self.definition
    }

    /// All arguments of the same field, or all fields of the same input type.
    pub fn siblings(&self) -> &'b [InputDef] {
        self.siblings
    }

    /// Cleans the value before it is validated.
    pub fn sanitize(&mut self, sanitize: impl Fn(&mut Input) -> Result<()> + Send + Sync + 'static) {
        self.bound.sanitizers.push(Box::new(sanitize));
    }

    /// Validates the value, also where it is absent.
    pub fn validate(&mut self, check: impl Fn(&Call, &mut Validation<'_>) -> Result<()> + Send + Sync + 'static) {
        self.async_validate(check);
    }

    /// Like [`validate`](Self::validate), for a check that has to wait.
    pub fn async_validate(&mut self, validator: impl Validator) {
        self.bound.validators.push(Box::new(validator));
    }

    /// Replaces the value after it is validated.
    pub fn transform(&mut self, change: impl Fn(&Call, Input) -> Result<Input> + Send + Sync + 'static) {
        self.async_transform(Plain(change));
    }

    /// Like [`transform`](Self::transform), for a change that has to wait.
    pub fn async_transform(&mut self, transformer: impl Transformer) {
        self.bound.transformers.push(Box::new(transformer));
    }

    /// Replaces each scalar in the value that is not null, after it is validated.
    pub fn map(&mut self, map: impl Fn(Value) -> Result<Value> + Send + Sync + 'static) {
        self.transform(move |_, mut value| value.map_leaves(&map).map(|()| value));
    }

    /// Hands the value to the resolver under another name.
    pub fn rename(&mut self, name: &str) {
        if matches!(self.bound.placement, Placement::Under(_)) {
            self.bound.placement = Placement::Under(name.into());
        }
    }

    /// Hands the resolver the fields of this input object in its place.
    pub fn spread(&mut self) {
        if self.bound.placement != Placement::Dropped {
            self.bound.placement = Placement::Spread;
        }
    }

    /// Keeps the value from the resolver.
    pub fn discard(&mut self) {
        self.bound.placement = Placement::Dropped;
    }
}

struct Plain<F>(F);

impl<F: Fn(&Call, Input) -> Result<Input> + Send + Sync + 'static> Transformer for Plain<F> {
    async fn transform(&self, call: &Call, value: Input) -> Result<Input> {
        self.0(call, value)
    }
}
