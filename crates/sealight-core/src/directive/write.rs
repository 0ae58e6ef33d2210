//! The inputs of a field that writes, and the directives that take some of them over.

use std::ops::Range;

use sealight_db::{Changes, Model, Row};
use sealight_sdl::{InputDef, Name};

use super::{Binder, NestedWrite, deref_to_binder, hooks::DynNestedWrite};
use crate::{
    Argument, Call, Result,
    schema::{InputId, InputKind},
};

/// An argument or input field as a resolver will get it: spread, renamed, and not dropped.
#[derive(Clone, Debug)]
pub struct Slot<'b> {
    name: Name,
    input: Option<(InputId, &'b InputDef)>,
}

impl<'b> Slot<'b> {
    pub(super) fn provided(name: &Name) -> Self {
        Self { name: name.clone(), input: None }
    }

    /// The name under which the value arrives.
    pub fn name(&self) -> &Name {
        &self.name
    }

    /// The definition, unless the value is only injected.
    pub fn definition(&self) -> Option<&'b InputDef> {
        Some(self.input?.1)
    }
}

/// An input of a write to one model, while a directive is bound to it.
pub struct WriteBinder<'b> {
    binder: Binder<'b>,
    model: &'b Model,
    argument: &'b InputDef,
    write: &'b mut Option<Box<dyn DynNestedWrite>>,
}

deref_to_binder!(WriteBinder);

impl<'b> WriteBinder<'b> {
    /// The model of the row that the enclosing input describes.
    pub fn model(&self) -> &'b Model {
        self.model
    }

    /// The argument or input field on which the directive stands.
    pub fn argument(&self) -> &'b InputDef {
        self.argument
    }

    /// Writes this input with `write`, instead of taking it for a column or a relation.
    pub fn nest(&mut self, write: impl NestedWrite) {
        *self.write = Some(Box::new(write));
    }
}

impl<'b> Binder<'b> {
    pub(super) fn slots(&self, ids: Range<InputId>) -> Vec<Slot<'b>> {
        let slot = |(id, name): (InputId, &sealight_db::Text)| {
            let definition = self.build.input_definitions[id];
            Slot { name: Name::new(name.as_str(), definition.name.span()), input: Some((id, definition)) }
        };
        self.build.inputs.placed(ids).into_iter().map(slot).collect()
    }

    /// The fields of an input type as a resolver will get them, or `None` for any other type.
    pub fn fields_of(&self, type_name: &str) -> Option<Vec<Slot<'b>>> {
        match self.build.inputs.kinds.get(type_name)? {
            InputKind::Object(object) => Some(self.slots(self.build.inputs.objects[*object].fields.clone())),
            InputKind::Leaf(_) => None,
        }
    }

    /// Offers a slot of a write to `model` to its directives, and says whether one takes it over.
    /// [`Call::nested_write`] then finds that directive's hook.
    pub fn offer_write(&self, slot: &Slot<'_>, model: &Model) -> bool {
        let Some((id, argument)) = slot.input else { return false };
        let (build, key) = (self.build, (id, model.clone()));
        if let Some(is_taken) = build.taken_writes.borrow().get(&key) {
            return *is_taken;
        }
        // Only a directive that takes the slot can lead back to it.
        build.taken_writes.borrow_mut().insert(key.clone(), true);
        let mut write = None;
        let is_sound = build.each_directive(&argument.directives, |directive, binder| {
            directive.bind_write(&mut WriteBinder { binder, model, argument, write: &mut write })
        });
        let is_taken = write.is_some() || !is_sound;
        build.taken_writes.borrow_mut().insert(key.clone(), is_taken);
        build.nested_writes.borrow_mut().extend(write.map(|write| (key, write)));
        is_taken
    }
}

impl Call {
    /// The hook that took over this entry of a write to `model`; see [`Binder::offer_write`].
    pub fn nested_write(&self, entry: &Argument, model: &Model) -> Option<impl NestedWrite + use<>> {
        let writes = &self.schema().nested_writes;
        let key = Some((entry.id?, model.clone())).filter(|_| !writes.is_empty())?;
        writes.contains_key(&key).then_some(Taken(key))
    }
}

struct Taken((InputId, Model));

impl NestedWrite for Taken {
    async fn before(&self, call: &Call, value: &crate::Input, row: Option<&Row>, changes: &mut Changes) -> Result<()> {
        let Some(write) = call.schema().nested_writes.get(&self.0) else { return Ok(()) };
        write.before(call, value, row, changes).await
    }

    async fn after(&self, call: &Call, value: &crate::Input, row: &Row) -> Result<()> {
        let Some(write) = call.schema().nested_writes.get(&self.0) else { return Ok(()) };
        write.after(call, value, row).await
    }
}
