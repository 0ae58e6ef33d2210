use sealight_core::{Directive, FieldBinder, Settings, TypeBinder};
use sealight_sdl::{ConstValue, DirectiveUse, Document, Fault, TypeDef, TypeKind};

use super::{
    entities,
    field_set::{Selected, field_set},
    has, service, stub, uses,
};

pub(crate) struct Key;

impl Directive for Key {
    fn definition(&self) -> &str {
        r#""Federation: makes a type an entity, which the router can look up through `_entities`."
        directive @key(
          "The fields that identify one object, such as `id` or `sku maker { id }`."
          fields: federation__FieldSet!
          "With `false`, this subgraph only refers to the entity, and nothing is looked up by these fields."
          resolvable: Boolean = true
        ) repeatable on OBJECT | INTERFACE

        "A selection of fields, without its outer braces."
        scalar federation__FieldSet"#
    }

    fn finish(&self, document: &mut Document, _: &Settings) {
        if document.types.values().any(|ty| has(&ty.directives, "key")) {
            service::add(document);
        }
        let members = document.types.values().filter(|ty| ty.kind == TypeKind::Object && is_resolvable(ty));
        let members: Vec<_> = members.map(|ty| ty.name.as_str()).collect();
        if !members.is_empty() {
            let types = format!(r#"scalar _Any @scalar(class: "_Any") union _Entity = {}"#, members.join(" | "));
            service::add_types(document, &types);
            // In the root's first block, so that a guard on `type Query` leaves no way around it.
            service::add_root_field(document, "_entities(representations: [_Any!]!): [_Entity]!", 0);
        }
    }

    fn bind_type(&self, ty: &mut TypeBinder<'_>) -> Result<(), Fault> {
        field_set(ty.document(), ty.definition(), ty.directive()).map(drop)
    }

    fn resolve_by_convention(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        if service::is_root_field(field, "_entities") {
            entities::resolve(field)
        } else if service::is_root_field(field, "_service") {
            service::resolve(field)
        } else {
            stub::check_field(field)?;
            stub::resolve_reference(field)
        }
    }
}

/// A sound use of `@key`.
pub(super) struct DeclaredKey<'d> {
    pub directive: &'d DirectiveUse,
    pub fields: Vec<Selected>,
    pub is_resolvable: bool,
}

pub(super) fn keys<'d>(document: &'d Document, ty: &'d TypeDef) -> impl Iterator<Item = DeclaredKey<'d>> {
    uses(&ty.directives, "key").filter_map(|directive| {
        let fields = field_set(document, ty, directive).ok()?;
        Some(DeclaredKey { directive, fields, is_resolvable: resolves(directive) })
    })
}

/// Whether `_entities` finds objects of the type.
pub(super) fn is_resolvable(ty: &TypeDef) -> bool {
    uses(&ty.directives, "key").any(resolves)
}

fn resolves(key: &DirectiveUse) -> bool {
    key.argument("resolvable") != Some(&ConstValue::Boolean(false))
}
