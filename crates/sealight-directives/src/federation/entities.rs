//! The root field `_entities`: sorts representations by type and key, and finds each batch at once.

use std::{
    collections::{BTreeMap, HashMap},
    sync::Arc,
};

use sealight_core::{Arguments, Binder, Call, Data, Error, FieldBinder, Input, Resolver, Result, Source};
use sealight_db::{Model, Query, Value};
use sealight_sdl::{Fault, TypeDef, TypeKind};
use serde_json::Value as Json;

use super::{
    EntityResolver,
    decode::Decoder,
    external::{is_external, with_sent},
    field_set::{Selected, field_set},
    key::{DeclaredKey, is_resolvable, keys},
    lookup::{Lookup, ambiguous},
    uses,
};

pub(super) fn resolve(field: &mut FieldBinder<'_>) -> Result<(), Fault> {
    let (mut entities, mut candidates) = (HashMap::new(), HashMap::new());
    for ty in field.document().types.values().filter(|ty| is_resolvable(ty)) {
        let name = ty.name.to_string();
        if ty.kind == TypeKind::Interface && field.registry().get::<EntityResolver>(&name).is_none() {
            let members = field.document().possible_types(&name).into_iter().filter(|it| is_resolvable(it));
            candidates.insert(name, members.map(|it| it.name.to_string()).collect());
            continue;
        }
        match Entity::new(field, ty) {
            Ok(entity) => drop(entities.insert(name.clone(), entity)),
            Err(fault) => field.report(fault.or_at(ty.name.span())),
        }
        candidates.insert(name.clone(), vec![name]);
    }
    field.resolve(Source::by_type(), Entities { decoder: Decoder::new(field), entities, candidates })
}

struct Entities {
    decoder: Decoder,
    entities: HashMap<String, Entity>,
    /// The entities to ask for each `__typename`: the type itself, or those of an interface.
    candidates: HashMap<String, Vec<String>>,
}

struct Entity {
    is_interface: bool,
    /// The resolvable ones, as declared.
    keys: Vec<Vec<Selected>>,
    /// What a representation may hold beside its key.
    external: Vec<Selected>,
    finder: Finder,
}

enum Finder {
    /// One for each key.
    Rows(Vec<Lookup>),
    Code(Arc<EntityResolver>),
    /// The representation is all that there is.
    Stub,
}

impl Entity {
    fn new(binder: &Binder<'_>, ty: &TypeDef) -> Result<Self, Fault> {
        let keys: Vec<_> = keys(binder.document(), ty).filter(|key| key.is_resolvable).collect();
        let requires = ty.fields.iter().flat_map(|field| uses(&field.directives, "requires"));
        let required: Vec<_> = requires.filter_map(|it| field_set(binder.document(), ty, it).ok()).flatten().collect();
        let external = (ty.fields.iter())
            .filter(|field| is_external(ty, field) || required.iter().any(|it| it.field.name == field.name))
            .map(|field| Selected { field: field.clone(), children: Vec::new() });
        Ok(Self {
            is_interface: ty.kind == TypeKind::Interface,
            external: external.collect(),
            finder: Finder::new(binder, ty, &keys)?,
            keys: keys.into_iter().map(|key| key.fields).collect(),
        })
    }

    /// The position of the first key that was sent in full, and the fields that count.
    fn read(&self, decoder: &Decoder, name: &str, sent: &Json) -> Result<(usize, Arguments)> {
        let keyless = || Error::bad_input(format!("The representation has no complete key of \"{name}\"."));
        let position = self.keys.iter().position(|key| is_complete(key, sent)).ok_or_else(keyless)?;
        let mut fields = Arguments::default();
        decoder.select(name, &self.keys[position], sent, &mut fields)?;
        decoder.select(name, &self.external, sent, &mut fields)?;
        Ok((position, fields))
    }

    async fn find(&self, call: &Call, key: usize, wanted: Vec<&Arguments>) -> Result<Vec<Data>> {
        match &self.finder {
            Finder::Rows(lookups) => {
                let mut query = Query::new(lookups[key].model());
                call.select(&mut query);
                Ok(lookups[key].find(call, query, wanted).await?.into_iter().map(Data::from).collect())
            }
            Finder::Code(resolver) => Ok((resolver.find)(call.clone(), &wanted).await),
            Finder::Stub => Ok(wanted.iter().map(|fields| Value::from(fields.to_json()).into()).collect()),
        }
    }

    /// Gives what was found its type and the external fields.
    fn complete(&self, name: &str, found: Data, fields: &Arguments) -> Data {
        match found {
            Data::Typed(typed) if self.is_interface => Data::typed(&typed.0, self.with_fields(typed.1.clone(), fields)),
            _ if found.is_null() || matches!(found, Data::Error(_)) => found,
            _ if self.is_interface => self.with_fields(found, fields),
            Data::Typed(typed) => Data::typed(name, self.with_fields(typed.1.clone(), fields)),
            _ => Data::typed(name, self.with_fields(found, fields)),
        }
    }

    fn with_fields(&self, found: Data, fields: &Arguments) -> Data {
        match (!self.external.is_empty()).then(|| fields.to_json()) {
            Some(Json::Object(fields)) => with_sent(found, fields),
            _ => found,
        }
    }
}

impl Finder {
    fn new(binder: &Binder<'_>, ty: &TypeDef, keys: &[DeclaredKey<'_>]) -> Result<Self, Fault> {
        let (name, model) = (&ty.name, binder.find_model_of(&ty.name));
        if let Some(resolver) = binder.registry().get::<EntityResolver>(name) {
            let source = (resolver.source)(binder.catalog())?;
            if ty.kind == TypeKind::Interface || source == Source::by_type() || source.model() == model {
                return Ok(Self::Code(resolver));
            }
            let kind = |model: Option<&Model>| model.map_or("JSON".into(), |it| format!("rows of `{}`", it.name()));
            let (given, shown) = (kind(source.model()), kind(model));
            return Err(Fault::new(format!(
                "the entity resolver of `{name}` gives {given}, but the type shows {shown}"
            ))
            .help("a type shows rows of its `@model`, or else of the table named like it, or else JSON"));
        }
        let Some(model) = model else { return Ok(Self::Stub) };
        let lookup = |key: &DeclaredKey<'_>| {
            Lookup::new(binder, name, model, &key.fields).map_err(|fault| {
                fault
                    .at(key.directive.span_of("fields"))
                    .help("a key that is not made of columns needs an entity resolver")
            })
        };
        keys.iter().map(lookup).collect::<Result<_, _>>().map(Self::Rows)
    }
}

fn is_complete(key: &[Selected], sent: &Json) -> bool {
    key.iter().all(|part| match &sent[part.field.name.as_str()] {
        Json::Null => false,
        Json::Array(items) => items.iter().all(|item| is_complete(&part.children, item)),
        value => is_complete(&part.children, value),
    })
}

impl Entities {
    fn candidates(&self, sent: &Json) -> Result<&[String]> {
        let nameless = || Error::bad_input("A representation must be an object with a \"__typename\".");
        let name = sent["__typename"].as_str().ok_or_else(nameless)?;
        let unknown = || Error::bad_input(format!("\"{name:.100}\" is not an entity that can be found here."));
        self.candidates.get(name).map(Vec::as_slice).ok_or_else(unknown)
    }
}

impl Resolver for Entities {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let representations = call.arguments().get("representations").map_or(&[][..], Input::items);
        let mut answers = vec![Vec::new(); representations.len()];
        let mut batches = BTreeMap::<_, Vec<_>>::new();
        for (at, sent) in representations.iter().map(Input::to_json).enumerate() {
            let names = self.candidates(&sent).unwrap_or_else(|error| {
                answers[at].push(Data::Error(error));
                &[]
            });
            for (name, entity) in names.iter().filter_map(|name| self.entities.get_key_value(name)) {
                match entity.read(&self.decoder, name, &sent) {
                    // An entity resolver is called once, whatever the keys.
                    Ok((key, fields)) => {
                        let key = if matches!(entity.finder, Finder::Rows(_)) { key } else { 0 };
                        batches.entry((name, key)).or_default().push((at, fields));
                    }
                    Err(error) => answers[at].push(Data::Error(error)),
                }
            }
        }
        for ((name, key), batch) in batches {
            let entity = &self.entities[name];
            let wanted: Vec<_> = batch.iter().map(|(_, fields)| fields).collect();
            let found =
                entity.find(call, key, wanted).await.unwrap_or_else(|error| vec![Data::Error(error); batch.len()]);
            for ((at, fields), found) in batch.iter().zip(found) {
                answers[*at].push(entity.complete(name, found, fields));
            }
        }
        Ok(call.for_all(answers.into_iter().map(choose).collect::<Data>()))
    }
}

/// The one answer among those of an interface's types.
fn choose(answers: Vec<Data>) -> Data {
    let (errors, rest): (Vec<_>, Vec<_>) = answers.into_iter().partition(|it| matches!(it, Data::Error(_)));
    let mut found = rest.into_iter().filter(|it| !it.is_null());
    match (found.next(), found.next()) {
        (Some(_), Some(_)) => Data::Error(ambiguous()),
        (only, _) => only.or(errors.into_iter().next()).into(),
    }
}
