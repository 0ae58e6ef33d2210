//! Structs that derive `validator::Validate`, as validators.

use std::marker::PhantomData;

use sealight_core::{Call, Input, Result, Validation, Validator};
use sealight_db::naming;
use sealight_rules::{Path, Segment};
use serde::de::DeserializeOwned;
use validator::{Validate, ValidationErrors, ValidationErrorsKind};

/// A validator that reads the input into a `T`, and lets that validate itself.
pub struct Validated<T>(PhantomData<fn() -> T>);

impl<T> Default for Validated<T> {
    fn default() -> Self {
        Self(PhantomData)
    }
}

impl<T: Validate + DeserializeOwned + 'static> Validator for Validated<T> {
    async fn validate(&self, call: &Call, validation: &mut Validation<'_>) -> Result<()> {
        let arguments = Input::Object(call.arguments().clone());
        for path in validation.paths() {
            let input = path.iter().try_fold(&arguments, |input, segment| match segment {
                Segment::Key(key) => input.as_object()?.get(key),
                Segment::Index(index) => input.items().get(*index),
            });
            if let Some(Err(errors)) = input.map(Input::parse::<T>).transpose()?.map(|value| value.validate()) {
                report(validation, path, &errors);
            }
        }
        Ok(())
    }
}

fn report(validation: &mut Validation<'_>, at: &Path, errors: &ValidationErrors) {
    let mut fields: Vec<_> = errors.errors().iter().collect();
    fields.sort_by_key(|(name, _)| *name);
    for (name, kind) in fields {
        // The struct's fields are in `snake_case` where the client's may not be.
        let mut sent = validation.value(at).and_then(|it| it.as_object()).into_iter().flat_map(|fields| fields.keys());
        let key = sent.find(|key| *key == name || naming::snake(key) == *name).map_or(&**name, String::as_str);
        let path = if name == "__all__" { at.clone() } else { [&at[..], &[Segment::Key(key.into())]].concat() };
        match kind {
            ValidationErrorsKind::Struct(inner) => report(validation, &path, inner),
            ValidationErrorsKind::List(items) => {
                items
                    .iter()
                    .for_each(|(index, it)| report(validation, &[&path[..], &[Segment::Index(*index)]].concat(), it));
            }
            ValidationErrorsKind::Field(failures) => {
                for failure in failures {
                    let plain = || format!("The value fails the check \"{}\".", failure.code);
                    validation.fail(&path, failure.message.as_deref().map_or_else(plain, Into::into));
                }
            }
        }
    }
}
