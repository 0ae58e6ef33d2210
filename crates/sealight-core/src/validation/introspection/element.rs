//! The objects of the introspection schema, and their fields.

use async_graphql_parser::types::OperationType;
use async_graphql_value::{ConstValue, Name};
use sealight_sdl::{
    DirectiveDef, DirectiveLocation, DirectiveUse, EnumValueDef, FieldDef, InputDef, TypeDef, TypeKind, TypeRef,
};

use super::Schema;

/// A part of the schema that introspection shows as an object.
#[derive(Clone, Copy)]
pub(super) enum Element<'a> {
    Schema,
    Named(&'a TypeDef),
    /// A list or non-null type: its kind, and what it wraps.
    Wrapper(&'static str, &'a TypeRef),
    Field(&'a FieldDef),
    Input(&'a InputDef),
    EnumValue(&'a EnumValueDef),
    Directive(&'a DirectiveDef),
}

/// The value of one field of an [`Element`].
pub(super) enum Resolved<'a> {
    Leaf(ConstValue),
    One(Element<'a>),
    Many(Vec<Element<'a>>),
}

const NULL: Resolved<'static> = Resolved::Leaf(ConstValue::Null);

impl<'a> Element<'a> {
    pub(super) fn named(schema: &'a Schema, name: &str) -> Option<Self> {
        schema.ty(name).map(Self::Named)
    }

    fn of_type(schema: &'a Schema, ty: &'a TypeRef) -> Option<Self> {
        match ty {
            TypeRef::Named(name) => Self::named(schema, name),
            TypeRef::List(item) => Some(Self::Wrapper("LIST", item)),
            TypeRef::NonNull(inner) => Some(Self::Wrapper("NON_NULL", inner)),
        }
    }

    /// A field that does not apply to this kind of element is null.
    pub(super) fn resolve(self, schema: &'a Schema, field: &str, include_deprecated: bool) -> Resolved<'a> {
        let root = |operation| one(schema.root(operation).map(Self::Named));
        let resolved = match (self, field) {
            (_, "__typename") => text(Some(self.type_name())),
            (_, "name") => text(self.heading().map(|(name, _)| name)),
            (_, "description") => text(self.heading().and_then(|(_, description)| description)),
            (_, "isDeprecated") => flag(self.deprecation().is_some()),
            (_, "deprecationReason") => text(self.deprecation().and_then(reason)),

            (Self::Schema, "types") => many(schema.types().map(Self::Named)),
            (Self::Schema, "queryType") => root(OperationType::Query),
            (Self::Schema, "mutationType") => root(OperationType::Mutation),
            (Self::Schema, "subscriptionType") => root(OperationType::Subscription),
            (Self::Schema, "directives") => many(schema.directives().map(Self::Directive)),

            (Self::Named(ty), _) => named_type(schema, ty, field),
            (Self::Wrapper(kind, _), "kind") => Resolved::Leaf(ConstValue::Enum(Name::new(kind))),
            (Self::Wrapper(_, inner), "ofType") => one(Self::of_type(schema, inner)),

            (Self::Field(FieldDef { arguments, .. }) | Self::Directive(DirectiveDef { arguments, .. }), "args") => {
                many(arguments.iter().map(Self::Input))
            }
            (Self::Field(FieldDef { ty, .. }) | Self::Input(InputDef { ty, .. }), "type") => {
                one(Self::of_type(schema, ty))
            }
            (Self::Input(input), "defaultValue") => text(input.default.as_ref().map(literal).as_deref()),

            (Self::Directive(directive), "isRepeatable") => flag(directive.repeatable),
            (Self::Directive(directive), "locations") => {
                Resolved::Leaf(ConstValue::List(directive.locations.iter().map(location).collect()))
            }
            _ => NULL,
        };
        match resolved {
            Resolved::Many(all) if !include_deprecated => many(all.into_iter().filter(|it| it.deprecation().is_none())),
            other => other,
        }
    }

    fn type_name(self) -> &'static str {
        match self {
            Self::Schema => "__Schema",
            Self::Named(_) | Self::Wrapper(..) => "__Type",
            Self::Field(_) => "__Field",
            Self::Input(_) => "__InputValue",
            Self::EnumValue(_) => "__EnumValue",
            Self::Directive(_) => "__Directive",
        }
    }

    /// The name and the description.
    fn heading(self) -> Option<(&'a str, Option<&'a str>)> {
        match self {
            Self::Schema | Self::Wrapper(..) => None,
            Self::Named(TypeDef { name, description, .. })
            | Self::Field(FieldDef { name, description, .. })
            | Self::Input(InputDef { name, description, .. })
            | Self::EnumValue(EnumValueDef { name, description, .. })
            | Self::Directive(DirectiveDef { name, description, .. }) => Some((name, description.as_deref())),
        }
    }

    fn deprecation(self) -> Option<&'a DirectiveUse> {
        match self {
            Self::Field(FieldDef { directives, .. })
            | Self::Input(InputDef { directives, .. })
            | Self::EnumValue(EnumValueDef { directives, .. }) => directives.iter().find(|it| it.name == "deprecated"),
            _ => None,
        }
    }
}

fn named_type<'a>(schema: &'a Schema, ty: &'a TypeDef, field: &str) -> Resolved<'a> {
    let types = |names: &[sealight_sdl::Name]| many(names.iter().filter_map(|name| Element::named(schema, name)));
    match (ty.kind, field) {
        (_, "kind") => Resolved::Leaf(ConstValue::Enum(Name::new(kind(ty.kind)))),
        (TypeKind::Object | TypeKind::Interface, "fields") => many(ty.fields.iter().map(Element::Field)),
        (TypeKind::Object | TypeKind::Interface, "interfaces") => types(&ty.interfaces),
        (TypeKind::Interface, "possibleTypes") => types(schema.implementers(ty)),
        (TypeKind::Union, "possibleTypes") => types(&ty.members),
        (TypeKind::Enum, "enumValues") => many(ty.values.iter().map(Element::EnumValue)),
        (TypeKind::Input, "inputFields") => many(ty.inputs.iter().map(Element::Input)),
        (TypeKind::Input, "isOneOf") => flag(ty.is_one_of()),
        (TypeKind::Scalar, "specifiedByURL") => {
            let url = ty.directives.iter().find(|it| it.name == "specifiedBy").and_then(|it| it.argument("url"));
            url.cloned().map_or(NULL, Resolved::Leaf)
        }
        _ => NULL,
    }
}

fn kind(kind: TypeKind) -> &'static str {
    match kind {
        TypeKind::Scalar => "SCALAR",
        TypeKind::Object => "OBJECT",
        TypeKind::Interface => "INTERFACE",
        TypeKind::Union => "UNION",
        TypeKind::Enum => "ENUM",
        TypeKind::Input => "INPUT_OBJECT",
    }
}

/// `InlineFragment` as `INLINE_FRAGMENT`.
fn location(location: &DirectiveLocation) -> ConstValue {
    let mut name = String::new();
    for letter in format!("{location:?}").chars() {
        if letter.is_ascii_uppercase() && !name.is_empty() {
            name.push('_');
        }
        name.push(letter.to_ascii_uppercase());
    }
    ConstValue::Enum(Name::new(name))
}

fn reason(deprecated: &DirectiveUse) -> Option<&str> {
    match deprecated.argument("reason") {
        Some(ConstValue::String(reason)) => Some(reason),
        Some(_) => None,
        None => Some("No longer supported"),
    }
}

/// A value as GraphQL text. `ConstValue`'s own `Display` escapes control characters wrongly.
fn literal(value: &ConstValue) -> String {
    match value {
        ConstValue::String(text) => serde_json::Value::from(text.as_str()).to_string(),
        ConstValue::List(items) => format!("[{}]", items.iter().map(literal).collect::<Vec<_>>().join(", ")),
        ConstValue::Object(fields) => {
            let fields: Vec<_> = fields.iter().map(|(name, value)| format!("{name}: {}", literal(value))).collect();
            format!("{{{}}}", fields.join(", "))
        }
        other => other.to_string(),
    }
}

fn text(text: Option<&str>) -> Resolved<'static> {
    text.map_or(NULL, |text| Resolved::Leaf(text.into()))
}

fn flag(flag: bool) -> Resolved<'static> {
    Resolved::Leaf(flag.into())
}

fn one(element: Option<Element<'_>>) -> Resolved<'_> {
    element.map_or(NULL, Resolved::One)
}

fn many<'a>(elements: impl Iterator<Item = Element<'a>>) -> Resolved<'a> {
    Resolved::Many(elements.collect())
}
