//! What each type stands for: a model, a scalar's code, an enum's stored values.

use std::sync::Arc;

use sealight_db::{Model, Value};
use sealight_sdl::{Fault, TypeDef, TypeKind};

use super::Build;
use crate::{
    TypeBinder,
    directive::TypeFacts,
    schema::{InputKind, Leaf},
};

impl<'b> Build<'b> {
    pub(super) fn bind_types(&mut self) {
        for (name, leaf) in Leaf::STANDARD {
            self.inputs.kinds.insert(name.into(), InputKind::Leaf(leaf.into()));
        }
        for (name, definition) in &self.document.types {
            let mut facts = TypeFacts::default();
            let own = (&definition.directives, None);
            let mut is_sound = true;
            for (uses, enum_value) in
                [own].into_iter().chain(definition.values.iter().map(|it| (&it.directives, Some(it))))
            {
                is_sound &= self.each_directive(uses, |directive, binder| {
                    directive.bind_type(&mut TypeBinder { binder, definition, enum_value, facts: &mut facts })
                });
            }
            if definition.kind == TypeKind::Scalar && facts.scalar.is_none() && is_sound {
                self.report(Fault::new(format!("nothing implements the scalar `{name}`")).at(definition.name.span()));
            }
            self.inputs.kinds.extend(leaf(definition, &mut facts).map(|it| (name.clone(), InputKind::Leaf(it))));
            self.types.insert(name, TypeFacts { is_faulty: !is_sound, ..facts });
        }
    }

    pub(crate) fn model_of(&self, type_name: &str) -> Option<&Model> {
        let given = self.types.get(type_name).and_then(|facts| facts.model.as_ref());
        given.or_else(|| self.catalog.find_model(type_name))
    }

    /// Whether the type is unknown or has a faulty directive. Either has been reported.
    pub(crate) fn is_faulty(&self, type_name: &str) -> bool {
        self.document.kind_of(type_name).is_none() || self.types.get(type_name).is_some_and(|facts| facts.is_faulty)
    }

    pub(super) fn declare(&self) {
        let has_directives = |ty: &&TypeDef| ty.fields.iter().any(|field| !field.directives.is_empty());
        for ty in self.document.types.values().filter(|ty| ty.kind == TypeKind::Object).filter(has_directives) {
            let Some(model) = self.model_of(&ty.name) else { continue };
            for field in &ty.fields {
                self.each_directive(&field.directives, |directive, binder| {
                    directive.declare(&binder, model, field);
                    Ok(())
                });
            }
        }
    }
}

fn leaf(definition: &TypeDef, facts: &mut TypeFacts) -> Option<Arc<Leaf>> {
    let mut stored = |name: &str| facts.enum_values.remove(name).unwrap_or_else(|| Value::from(name));
    Some(Arc::new(match definition.kind {
        TypeKind::Enum => {
            let values = definition.values.iter().map(|value| (value.name.to_string(), stored(&value.name)));
            Leaf::Enum(definition.name.to_string(), values.collect())
        }
        TypeKind::Scalar => Leaf::Custom(facts.scalar.clone()?),
        _ => return None,
    }))
}
