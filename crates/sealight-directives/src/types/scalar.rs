use std::sync::Arc;

use sealight_core::{Directive, Registry, Scalar, Settings, TypeBinder};
use sealight_sdl::{ConstValue, DirectiveUse, Document, Fault, Name, TypeKind};

use super::scalars::{Json, Mixed, Temporal};

/// What `@scalar` names.
pub struct NamedScalar(Arc<dyn Scalar>);

impl NamedScalar {
    /// Wraps a scalar for the registry.
    pub fn new(scalar: impl Scalar) -> Self {
        Self(Arc::new(scalar))
    }

    pub(crate) fn register_built_ins(registry: &mut Registry) {
        registry.insert("Date", Self::new(Temporal::Date));
        registry.insert("DateTime", Self::new(Temporal::DateTime));
        registry.insert("DateTimeTz", Self::new(Temporal::WithOffset));
        registry.insert("DateTimeUtc", Self::new(Temporal::Utc));
        registry.insert("JSON", Self::new(Json));
        registry.insert("Mixed", Self::new(Mixed));
        registry.insert("MixedScalar", Self::new(Mixed));
    }
}

pub(crate) struct ScalarClass;

#[derive(serde::Deserialize)]
struct Args {
    class: String,
}

impl Directive for ScalarClass {
    fn definition(&self) -> &str {
        r#""Names the code behind a scalar. A scalar without it goes by its own name."
        directive @scalar(
          "A registered scalar, or `Date`, `DateTime`, `DateTimeTz`, `DateTimeUtc`, `JSON` or `Mixed`."
          class: String!
        ) on SCALAR"#
    }

    fn prepare(&self, document: &mut Document, _: &Settings) {
        for ty in document.types.values_mut().filter(|ty| ty.kind == TypeKind::Scalar) {
            if ty.directives.iter().all(|it| it.name == "specifiedBy" || it.name == "inaccessible" || it.name == "tag")
            {
                let mut own = DirectiveUse::new(Name::new("scalar", ty.name.span()));
                own.arguments.push((Name::new("class", ty.name.span()), ConstValue::String(ty.name.to_string())));
                ty.directives.push(own);
            }
        }
    }

    fn bind_type(&self, ty: &mut TypeBinder<'_>) -> Result<(), Fault> {
        ty.set_scalar(ty.registry().require::<NamedScalar>("scalar", &ty.args::<Args>()?.class)?.0.clone());
        Ok(())
    }
}
