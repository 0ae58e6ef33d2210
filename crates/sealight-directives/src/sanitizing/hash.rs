use sealight_core::{ArgumentBinder, Call, Directive, Error, Input, Result, Transformer};
use sealight_sdl::Fault;

#[derive(Clone, Copy)]
pub(crate) enum Hash {
    Current,
    Bcrypt,
}

impl Directive for Hash {
    fn definition(&self) -> &str {
        match self {
            Self::Current => {
                r#""Replaces a password, after validation, with a bcrypt hash that Laravel accepts. Null stays null."
                directive @hash on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
            Self::Bcrypt => {
                r#""Another name for `@hash`."
                directive @bcrypt on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
            }
        }
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        if argument.fields_of(argument.definition().ty.name()).is_some() {
            let name = &argument.directive().name;
            return Err(Fault::new(format!(
                "`@{name}` belongs on the field that holds the text, not on an input object"
            )));
        }
        if !(4..=31).contains(&argument.settings().hashing.rounds) {
            return Err(Fault::new("`hashing.rounds` in the settings must be from 4 to 31"));
        }
        argument.async_transform(*self);
        Ok(())
    }
}

impl Transformer for Hash {
    async fn transform(&self, call: &Call, mut value: Input) -> Result<Input> {
        let rounds = call.settings().hashing.rounds;
        // One task for each hash, so that a request that is dropped stops hashing.
        let mut waiting = vec![&mut value];
        while let Some(input) = waiting.pop() {
            match input {
                Input::List(items) => waiting.extend(items),
                Input::Value(plain) if !plain.is_null() => {
                    let text = plain.clone().unwrap_json().to_string();
                    *plain = tokio::task::spawn_blocking(move || hash(&text, rounds)).await??.into();
                }
                _ => {}
            }
        }
        Ok(value)
    }
}

fn hash(text: &str, rounds: u32) -> Result<String> {
    // PHP refuses to hash it, and would stop reading at it.
    if text.contains('\0') {
        return Err(Error::bad_input("A password cannot contain a null character."));
    }
    Ok(bcrypt::hash_with_result(text, rounds)?.format_for_version(bcrypt::Version::TwoY))
}

/// Whether `hash` is a bcrypt hash of `text`.
pub(crate) async fn verify(text: String, hash: String) -> Result<bool> {
    Ok(tokio::task::spawn_blocking(move || bcrypt::verify(text, &hash).unwrap_or(false)).await?)
}
