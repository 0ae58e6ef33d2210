use sealight_core::{ArgumentBinder, Directive, FieldBinder};
use sealight_db::Value;
use sealight_sdl::Fault;

use super::{decode, encode};

pub(crate) struct GlobalId;

#[derive(serde::Deserialize)]
struct Args {
    decode: Option<Part>,
}

#[derive(Clone, Copy, serde::Deserialize)]
#[serde(rename_all = "UPPERCASE")]
enum Part {
    Array,
    Type,
    Id,
}

impl Directive for GlobalId {
    fn definition(&self) -> &str {
        r#""On a field, joins the value with its type's name into an opaque id. On an argument, takes such an id apart."
        directive @globalId(
          "On an argument: the part that the resolver gets."
          decode: GlobalIdDecode = ARRAY
        ) on FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION

        enum GlobalIdDecode { "The type's name and the key." ARRAY "The type's name." TYPE "The key." ID }"#
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        let part = argument.args::<Args>()?.decode.unwrap_or(Part::Array);
        argument.map(move |id| {
            let (type_name, key) = decode(&id)?;
            Ok(match part {
                Part::Array => Value::from_iter([type_name.into(), key.into()]),
                Part::Type => type_name.into(),
                Part::Id => key.into(),
            })
        });
        Ok(())
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let type_name = field.parent_type().name.to_string();
        field.map(move |key| Ok(encode(&type_name, &key)));
        Ok(())
    }
}
