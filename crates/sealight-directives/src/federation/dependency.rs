//! The directives that tie a field to those of other subgraphs.

use sealight_core::{Directive, FieldBinder};
use sealight_sdl::Fault;

use super::{
    external::{is_external, refuse_cache},
    field_set::field_set,
};

pub(crate) enum Dependency {
    Provides,
    Requires,
}

impl Directive for Dependency {
    fn definition(&self) -> &str {
        match self {
            Self::Provides => {
                r#""Federation: says that the objects of this field come with some of their `@external` fields."
                directive @provides("Those fields." fields: federation__FieldSet!) on FIELD_DEFINITION"#
            }
            Self::Requires => {
                r#""Federation: has the router send `@external` fields of the parent, for this field's resolver."
                directive @requires("Those fields." fields: federation__FieldSet!) on FIELD_DEFINITION"#
            }
        }
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let (document, parent, directive) = (field.document(), field.parent_type(), field.directive());
        if let Self::Provides = self {
            let name = field.definition().ty.name();
            let ty = document.types.get(name.as_str());
            let ty = ty.ok_or_else(|| Fault::new(format!("`{name}` has no fields to provide")))?;
            return field_set(document, ty, directive).map(drop);
        }
        refuse_cache(field)?;
        let required = field_set(document, parent, directive)?;
        match required.iter().find(|it| it.children.is_empty() && !is_external(parent, &it.field)) {
            Some(own) => Err(Fault::new(format!("`{}` is required, so it must be `@external`", own.field.name))),
            None => Ok(()),
        }
    }
}
