//! Binds every argument and input field, once each, whatever its field is resolved from.

use std::{ops::Range, sync::Arc};

use sealight_sdl::{Fault, InputDef, TypeKind};

use super::Build;
use crate::{
    ArgumentBinder,
    schema::{BoundInput, InputId, InputKind, InputObject, Leaf, Placement},
};

impl<'b> Build<'b> {
    pub(super) fn bind_inputs(&mut self) {
        let types = || self.document.types.iter();
        let (objects, outputs): (Vec<_>, Vec<_>) = types().partition(|(_, ty)| ty.kind == TypeKind::Input);
        for (position, (name, _)) in objects.iter().enumerate() {
            self.inputs.kinds.insert((*name).clone(), InputKind::Object(position));
        }
        for (name, ty) in objects {
            let fields = self.bind_siblings(&ty.inputs);
            let facts = self.types.get_mut(name.as_str());
            let validators = facts.map(|facts| std::mem::take(&mut facts.validators)).unwrap_or_default();
            self.inputs.objects.push(InputObject { name: name.clone(), fields, is_one_of: ty.is_one_of(), validators });
        }
        for (name, ty) in outputs.into_iter().filter(|(_, ty)| ty.kind == TypeKind::Object) {
            for field in ty.fields.iter().filter(|field| !field.arguments.is_empty()) {
                let ids = self.bind_siblings(&field.arguments);
                self.arguments.insert((name, &field.name), ids);
            }
        }
        // Defaults that refer to each other in a circle are among the faults, and must not be followed.
        if self.faults.borrow().is_empty() {
            self.check_defaults();
        }
    }

    fn bind_siblings(&mut self, siblings: &'b [InputDef]) -> Range<InputId> {
        let first = self.inputs.all.len();
        for definition in siblings {
            // A type that is no input has been reported.
            let kind = self.inputs.kinds.get(definition.ty.name().as_str()).cloned();
            let mut bound = BoundInput {
                name: definition.name.as_str().into(),
                ty: definition.ty.clone(),
                kind: kind.unwrap_or_else(|| InputKind::Leaf(Arc::new(Leaf::String))),
                default: definition.default.clone(),
                sanitizers: Vec::new(),
                validators: Vec::new(),
                transformers: Vec::new(),
                placement: Placement::Under(definition.name.as_str().into()),
            };
            let is_sound = self.each_directive(&definition.directives, |directive, binder| {
                directive.bind_argument(&mut ArgumentBinder { binder, definition, siblings, bound: &mut bound })
            });
            if !is_sound {
                // Its name may be wrong now, and would only lead to more faults.
                bound.placement = Placement::Dropped;
            }
            self.inputs.all.push(bound);
            self.input_definitions.push(definition);
        }
        first..self.inputs.all.len()
    }

    /// Only now are the custom scalars known.
    fn check_defaults(&self) {
        for (input, definition) in self.inputs.all.iter().zip(&self.input_definitions) {
            if let Some(Err(misfit)) = input.default.as_ref().map(|it| self.inputs.coerce(it, &input.ty, &input.kind)) {
                let fault = Fault::new(format!("the default of `{}` does not fit its type", input.name));
                self.report(fault.at(definition.name.span()).help(misfit.describe(&input.name)));
            }
        }
    }
}
