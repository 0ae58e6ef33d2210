use sealight_core::{Arguments, Call, Data, Directive, FieldBinder, Input, Resolver, Result, Source};
use sealight_db::{Row, Value};
use sealight_sdl::{Fault, FieldDef, TypeDef};
use serde::de::DeserializeOwned;
use serde_json::{Map, Value as Json};

use super::has;

pub(crate) struct External;

impl Directive for External {
    fn definition(&self) -> &str {
        r#""Federation: marks a field that another subgraph resolves. Without a column, it shows what the router sent."
        directive @external on FIELD_DEFINITION | OBJECT"#
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        refuse_cache(field)
    }

    /// An object that is JSON has what was sent among its own keys, and so needs no resolver.
    fn resolve_by_convention(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let column = field.attribute().split('.').next().unwrap_or_default();
        let lacks_column = field.parent().model().is_some_and(|model| model.find_column(column).is_none());
        if lacks_column && is_external(field.parent_type(), field.definition()) {
            field.reads([]);
            field.resolve(Source::values(), AsSent)?;
        }
        Ok(())
    }
}

pub(super) fn is_external(ty: &TypeDef, field: &FieldDef) -> bool {
    has(&field.directives, "external")
        || ty.directives.iter().any(|it| it.name == "external" && it.block == field.block)
}

/// A cache goes by the entity's key alone, so it would serve what one request sent to all later ones.
pub(super) fn refuse_cache(field: &FieldBinder<'_>) -> Result<(), Fault> {
    if has(&field.definition().directives, "cache") {
        return Err(Fault::new(format!("a field with `@{}` cannot have `@cache`", field.directive().name))
            .help("its value depends on what the router sends"));
    }
    Ok(())
}

struct AsSent;

impl Resolver for AsSent {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let value = |parent| sent(parent)?.get(call.field_name()).cloned().map(Value::from);
        Ok(call.parents().iter().map(|parent| value(parent).into()).collect())
    }
}

/// The fields that the router sent with an entity, such as those of `@requires`, by their names in the schema.
///
/// An object that did not come from `_entities` has none. A client that can reach this server can send any values.
pub fn external_fields<T: DeserializeOwned>(entity: &Data) -> Result<T> {
    sent(entity).map_or_else(|| Input::Object(Arguments::default()), as_input).parse()
}

/// The entity with `fields` beside its own, which they never replace.
pub(super) fn with_sent(entity: Data, mut fields: Map<String, Json>) -> Data {
    match entity {
        Data::Row(row) => row.attach(Json::Object(fields).into()).into(),
        Data::Value(Value::Json(json)) => match *json {
            Json::Object(own) => {
                fields.extend(own);
                Value::from(Json::Object(fields)).into()
            }
            other => Value::from(other).into(),
        },
        other => other,
    }
}

fn sent(entity: &Data) -> Option<&Json> {
    let value = if let Data::Value(value) = entity { value } else { entity.as_row().and_then(Row::attached)? };
    if let Value::Json(json) = value { Some(json) } else { None }
}

/// As an input, so that it converts like an argument: an `ID` can fill an integer.
fn as_input(json: &Json) -> Input {
    match json {
        Json::Array(items) => Input::List(items.iter().map(as_input).collect()),
        Json::Object(fields) => {
            let mut arguments = Arguments::default();
            fields.iter().for_each(|(name, value)| arguments.insert(name, as_input(value)));
            Input::Object(arguments)
        }
        leaf => Input::Value(leaf.clone().into()),
    }
}
