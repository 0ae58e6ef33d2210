use sealight_core::{Call, Data, Directive, FieldBinder, Next, Result, Wrapper};
use sealight_db::{Value, naming};
use sealight_sdl::Fault;
use serde_json::Value as Json;

use super::tag;

pub(crate) struct ClearCache;

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
struct Clearing {
    r#type: String,
    field: Option<String>,
    id_source: Option<IdSource>,
}

#[derive(serde::Deserialize)]
#[serde(rename_all = "camelCase")]
enum IdSource {
    Argument(String),
    Field(String),
}

impl Directive for ClearCache {
    fn definition(&self) -> &str {
        r#""Forgets cached values, once this field's writes are committed."
        directive @clearCache(
          "The type whose fields are cached."
          type: String!
          "The one field to forget. Without it, all of the type's."
          field: String
          "Where the ids of the objects are. Without it, the values of all objects are forgotten."
          idSource: ClearCacheIdSource
        ) repeatable on FIELD_DEFINITION

        input ClearCacheIdSource @oneOf {
          "An argument, as the resolver gets it. Dots lead into input objects, and `*` to each item of a list."
          argument: String
          "A column or key of the field's value, in the same notation."
          field: String
        }"#
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let (clearing, types): (Clearing, _) = (field.args()?, &field.document().types);
        let name = &clearing.r#type;
        let ty = types
            .get(name)
            .ok_or_else(|| Fault::new(format!("there is no type `{name}`")).suggest(name, types.keys()))?;
        if let Some(cleared) = clearing.field.as_ref().filter(|cleared| ty.field(cleared).is_none()) {
            let fault = Fault::new(format!("`{name}` has no field `{cleared}`"));
            return Err(fault.suggest(cleared, ty.fields.iter().map(|it| &it.name)));
        }
        if let Some(IdSource::Argument(path)) = &clearing.id_source {
            let (first, slots) = (path.split('.').next().unwrap_or_default(), field.arguments());
            if slots.iter().all(|slot| slot.name() != first) {
                let fault = Fault::new(format!("the resolver gets no argument `{first}`"));
                return Err(fault.suggest(first, slots.iter().map(|slot| slot.name())));
            }
        }
        let model = field.find_model_of(field.definition().ty.name());
        if let (Some(IdSource::Field(path)), Some(model)) = (&clearing.id_source, model) {
            path.split('.').find(|step| *step != "*").map(|first| model.column(first)).transpose()?;
        }
        field.wrap_resolver(clearing);
        Ok(())
    }
}

impl Wrapper for Clearing {
    async fn wrap(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        let values = next.run(call.clone()).await?;
        let tag = |id: Option<&[Value]>| tag(&self.r#type, self.field.as_deref(), id);
        let tags_at = |json: Json, path: &str| at(vec![json], path).into_iter().map(|id| tag(Some(&[id.into()])));
        let tags: Vec<_> = match &self.id_source {
            None => vec![tag(None)],
            Some(IdSource::Argument(path)) => tags_at(call.arguments().to_json(), path).collect(),
            Some(IdSource::Field(path)) => tags_at(values.iter().map(to_json).collect(), path).collect(),
        };
        call.after_commit(|call| async move {
            call.store().invalidate(&tags).await;
            Ok(())
        });
        Ok(values)
    }
}

/// The leaves at a path. Every list on the way stands for its items, with or without a `*`.
fn at(values: Vec<Json>, path: &str) -> Vec<Json> {
    fn items(json: Json) -> Vec<Json> {
        match json {
            Json::Array(list) => list.into_iter().flat_map(items).collect(),
            Json::Null => Vec::new(),
            other => vec![other],
        }
    }
    path.split('.').filter(|step| *step != "*").fold(items(values.into()), |values, step| {
        let inner = values.iter().filter_map(|it| it.get(step).or_else(|| it.get(naming::snake(step))));
        inner.cloned().flat_map(items).collect()
    })
}

fn to_json(value: &Data) -> Json {
    match value {
        Data::Value(value) => value.to_json(),
        Data::List(items) => items.iter().map(to_json).collect(),
        other => other.as_row().map(|row| row.to_json()).unwrap_or_default(),
    }
}
