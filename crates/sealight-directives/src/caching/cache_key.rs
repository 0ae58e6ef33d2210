use sealight_core::{Data, Directive, FieldBinder, Source};
use sealight_db::{Column, Value, naming};
use sealight_sdl::Fault;

use crate::uses::attribute;

pub(crate) struct CacheKey;

impl Directive for CacheKey {
    fn definition(&self) -> &str {
        r#""Marks the field that identifies an object for `@cache`, in place of the primary key or the field of type `ID`."
        directive @cacheKey on FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }
}

/// What tells the parents of a cached field apart.
pub(super) enum Identity {
    Root,
    Columns(Vec<Column>),
    JsonKey(String),
}

impl Identity {
    pub(super) fn bind(field: &FieldBinder<'_>) -> Result<Self, Fault> {
        let fields = &field.parent_type().fields;
        let marked = fields.iter().find(|it| it.directives.iter().any(|it| it.name == "cacheKey")).map(attribute);
        let by_type = fields.iter().find(|it| it.ty.name() == "ID" && !it.ty.is_list()).map(attribute);
        let keyless = || {
            Fault::new(format!("nothing identifies a `{}` for `@cache`", field.parent_type().name))
                .help("mark the field that does with `@cacheKey`")
        };
        Ok(match (field.parent().model(), marked) {
            _ if *field.parent() == Source::root() => Self::Root,
            (Some(model), Some(name)) => Self::Columns(vec![model.column(name)?.clone()]),
            (Some(model), None) => Self::Columns(model.require_key()?.to_vec()),
            (None, marked) => Self::JsonKey(marked.or(by_type).ok_or_else(keyless)?.to_owned()),
        })
    }

    /// `None` for a parent that has no identity, whose value must not be cached.
    pub(super) fn of(&self, parent: &Data) -> Option<Vec<Value>> {
        match (self, parent) {
            (Self::Root, _) => Some(Vec::new()),
            (Self::Columns(columns), _) => Some(parent.as_row()?.key_of(columns)?.to_vec()),
            (Self::JsonKey(key), Data::Value(Value::Json(json))) => {
                let id = json.get(key).or_else(|| json.get(naming::snake(key))).filter(|id| !id.is_null())?;
                Some(vec![id.clone().into()])
            }
            _ => None,
        }
    }
}
