//! The schema as a client sees it: the application's types beside the built-in ones, and no server-side directive.

use std::sync::Arc;

use async_graphql_parser::types::OperationType;
use foldhash::{HashMap, HashSet};
use sealight_sdl::{DirectiveDef, Document, FieldDef, Name, STANDARD_SCALARS, Sources, Span, TypeDef, TypeKind};

pub(super) struct Schema {
    own: Arc<Document>,
    built_in: Document,
    /// `__typename`, `__schema` and `__type`.
    implicit: Vec<FieldDef>,
    enum_values: HashMap<String, HashSet<String>>,
    implementers: HashMap<String, Vec<Name>>,
    bulk: usize,
}

impl Schema {
    pub(super) fn new(own: Arc<Document>) -> Self {
        let text = include_str!("built_in.graphql");
        let mut built_in = Sources::default().add("built_in.graphql", text, &mut sealight_sdl::Faults::default());
        let implicit = built_in.types.shift_remove("__Implicit").map(|ty| ty.fields).unwrap_or_default();
        for name in STANDARD_SCALARS {
            built_in.types.insert(name.into(), TypeDef::new(Name::new(name, Span::default()), TypeKind::Scalar));
        }

        let mut enum_values = HashMap::default();
        let mut implementers = HashMap::<_, Vec<_>>::default();
        let mut bulk = 0;
        for ty in own.types.values().chain(built_in.types.values()) {
            bulk += bulk_of(ty);
            if ty.kind == TypeKind::Enum {
                enum_values.insert(ty.name.to_string(), ty.values.iter().map(|it| it.name.to_string()).collect());
            } else if ty.kind == TypeKind::Object {
                for interface in &ty.interfaces {
                    implementers.entry(interface.to_string()).or_default().push(ty.name.clone());
                }
            }
        }
        Self { own, built_in, implicit, enum_values, implementers, bulk }
    }

    pub(super) fn ty(&self, name: &str) -> Option<&TypeDef> {
        self.own.types.get(name).or_else(|| self.built_in.types.get(name))
    }

    pub(super) fn types(&self) -> impl Iterator<Item = &TypeDef> {
        self.own.types.values().chain(self.built_in.types.values())
    }

    pub(super) fn root(&self, operation: OperationType) -> Option<&TypeDef> {
        root(&self.own, operation)
    }

    /// A field of `parent`. The implicit fields are found on any type.
    pub(super) fn field<'a>(&'a self, parent: &'a TypeDef, name: &str) -> Option<&'a FieldDef> {
        self.implicit.iter().find(|field| field.name == name).or_else(|| parent.field(name))
    }

    pub(super) fn directive(&self, name: &str) -> Option<&DirectiveDef> {
        self.built_in.directives.get(name)
    }

    pub(super) fn directives(&self) -> impl Iterator<Item = &DirectiveDef> {
        self.built_in.directives.values()
    }

    pub(super) fn has_enum_value(&self, ty: &TypeDef, value: &str) -> bool {
        self.enum_values.get(ty.name.as_str()).is_some_and(|values| values.contains(value))
    }

    /// The object types that implement `interface`.
    pub(super) fn implementers(&self, interface: &TypeDef) -> &[Name] {
        self.implementers.get(interface.name.as_str()).map_or(&[], Vec::as_slice)
    }

    /// A generous estimate of the bytes in a complete introspection answer.
    pub(super) fn bulk(&self) -> usize {
        self.bulk
    }
}

/// The type at which operations of that kind start, if the schema has one.
pub(super) fn root(schema: &Document, operation: OperationType) -> Option<&TypeDef> {
    let name = match operation {
        OperationType::Query => schema.query_name(),
        OperationType::Mutation => schema.mutation_name(),
        OperationType::Subscription => schema.subscription_name(),
    };
    schema.types.get(name).filter(|ty| ty.kind == TypeKind::Object)
}

fn bulk_of(ty: &TypeDef) -> usize {
    const PER_ELEMENT: usize = 512;
    let inputs = ty.fields.iter().flat_map(|field| &field.arguments).chain(&ty.inputs);
    let descriptions = (ty.fields.iter().map(|it| &it.description))
        .chain(inputs.map(|it| &it.description))
        .chain(ty.values.iter().map(|it| &it.description))
        .chain([&ty.description]);
    let described: usize = descriptions.map(|text| PER_ELEMENT + text.as_ref().map_or(0, String::len)).sum();
    described + PER_ELEMENT * (ty.interfaces.len() + ty.members.len())
}
