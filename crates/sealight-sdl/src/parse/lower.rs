//! The parser's tree to this crate's, with spans for positions.

use async_graphql_parser::{Pos, Positioned, types as parsed};

use super::{
    Definition, Places,
    prepare::{Prepared, unescape_block},
};
use crate::{
    DirectiveDef, DirectiveUse, EnumValueDef, FieldDef, InputDef, Name, SchemaDef, TypeDef, TypeKind, TypeRef,
};

type ParsedName = Positioned<async_graphql_value::Name>;

pub(super) struct Lowering<'a> {
    pub(super) text: &'a str,
    pub(super) places: &'a Places,
    pub(super) prepared: &'a Prepared,
}

impl Lowering<'_> {
    pub(super) fn definition(&self, definition: parsed::TypeSystemDefinition) -> Definition {
        match definition {
            parsed::TypeSystemDefinition::Schema(schema) => self.schema(schema),
            parsed::TypeSystemDefinition::Type(Positioned { node, .. }) => {
                let extends = node.extend || self.prepared.extended.contains(&self.offset(node.name.pos));
                Definition::Type { ty: self.type_def(node), extends }
            }
            parsed::TypeSystemDefinition::Directive(Positioned { node, .. }) => Definition::Directive(DirectiveDef {
                repeatable: self.prepared.repeatable.contains(&self.offset(node.name.pos)),
                name: self.name(node.name),
                description: self.description(node.description),
                arguments: self.inputs(node.arguments),
                locations: node.locations.into_iter().map(|it| it.node).collect(),
            }),
        }
    }

    fn schema(&self, Positioned { node, pos }: Positioned<parsed::SchemaDefinition>) -> Definition {
        let schema = SchemaDef {
            description: self.prepared.schema_description.clone().filter(|_| !node.extend),
            query: node.query.map(|it| self.name(it)),
            mutation: node.mutation.map(|it| self.name(it)),
            subscription: node.subscription.map(|it| self.name(it)),
            directives: self.directives(node.directives),
        };
        let start = self.offset(pos);
        Definition::Schema { schema, span: self.places.span(start..start + "schema".len()), extends: node.extend }
    }

    fn type_def(&self, node: parsed::TypeDefinition) -> TypeDef {
        let mut ty = TypeDef::new(self.name(node.name), TypeKind::Scalar);
        ty.description = self.description(node.description);
        ty.directives = self.directives(node.directives);
        match node.kind {
            parsed::TypeKind::Scalar => ty,
            parsed::TypeKind::Object(it) => {
                let (interfaces, fields) = (self.names(it.implements), self.fields(it.fields));
                TypeDef { kind: TypeKind::Object, interfaces, fields, ..ty }
            }
            parsed::TypeKind::Interface(it) => {
                let (interfaces, fields) = (self.names(it.implements), self.fields(it.fields));
                TypeDef { kind: TypeKind::Interface, interfaces, fields, ..ty }
            }
            parsed::TypeKind::Union(it) => TypeDef { kind: TypeKind::Union, members: self.names(it.members), ..ty },
            parsed::TypeKind::Enum(it) => TypeDef { kind: TypeKind::Enum, values: self.values(it.values), ..ty },
            parsed::TypeKind::InputObject(it) => {
                TypeDef { kind: TypeKind::Input, inputs: self.inputs(it.fields), ..ty }
            }
        }
    }

    fn fields(&self, fields: Vec<Positioned<parsed::FieldDefinition>>) -> Vec<FieldDef> {
        each(fields, |node| FieldDef {
            name: self.name(node.name),
            description: self.description(node.description),
            arguments: self.inputs(node.arguments),
            ty: self.type_ref(node.ty.node, self.offset(node.ty.pos)),
            directives: self.directives(node.directives),
            block: 0,
        })
    }

    fn inputs(&self, inputs: Vec<Positioned<parsed::InputValueDefinition>>) -> Vec<InputDef> {
        each(inputs, |node| InputDef {
            name: self.name(node.name),
            description: self.description(node.description),
            ty: self.type_ref(node.ty.node, self.offset(node.ty.pos)),
            default: node.default_value.map(|it| it.node),
            directives: self.directives(node.directives),
        })
    }

    fn values(&self, values: Vec<Positioned<parsed::EnumValueDefinition>>) -> Vec<EnumValueDef> {
        each(values, |node| EnumValueDef {
            name: self.name(node.value),
            description: self.description(node.description),
            directives: self.directives(node.directives),
        })
    }

    fn directives(&self, directives: Vec<Positioned<parsed::ConstDirective>>) -> Vec<DirectiveUse> {
        each(directives, |node| DirectiveUse {
            arguments: node.arguments.into_iter().map(|(name, value)| (self.name(name), value.node)).collect(),
            ..DirectiveUse::new(self.name(node.name))
        })
    }

    /// The parser allows no spaces in a type, so each list moves the name on by exactly one byte.
    fn type_ref(&self, ty: parsed::Type, start: usize) -> TypeRef {
        let nullable = match ty.base {
            parsed::BaseType::Named(name) => TypeRef::Named(self.name_at(&name, start)),
            parsed::BaseType::List(item) => TypeRef::List(Box::new(self.type_ref(*item, start + 1))),
        };
        if ty.nullable { nullable } else { TypeRef::NonNull(Box::new(nullable)) }
    }

    fn description(&self, description: Option<Positioned<String>>) -> Option<String> {
        description.map(|it| unescape_block(self.text.get(self.offset(it.pos)..).unwrap_or_default(), it.node))
    }

    fn names(&self, names: Vec<ParsedName>) -> Vec<Name> {
        names.into_iter().map(|name| self.name(name)).collect()
    }

    fn name(&self, name: ParsedName) -> Name {
        self.name_at(&name.node, self.offset(name.pos))
    }

    fn name_at(&self, name: &str, start: usize) -> Name {
        Name::new(name, self.places.span(start..start + name.len()))
    }

    fn offset(&self, pos: Pos) -> usize {
        self.places.offset(pos.line, pos.column)
    }
}

fn each<T, U>(nodes: Vec<Positioned<T>>, lower: impl Fn(T) -> U) -> Vec<U> {
    nodes.into_iter().map(|it| lower(it.node)).collect()
}
