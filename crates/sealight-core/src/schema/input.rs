//! Arguments and input fields, with the hooks that directives gave them.

use std::{ops::Range, sync::Arc};

use foldhash::HashMap;
use sealight_db::Text;
use sealight_sdl::{ConstValue, TypeRef};

use super::Leaf;
use crate::{
    Input, Result,
    directive::hooks::{DynTransformer, DynValidator},
};

/// The position of an argument or input field in [`Inputs::all`].
pub(crate) type InputId = usize;

type Sanitizer = dyn Fn(&mut Input) -> Result<()> + Send + Sync;

#[derive(Default)]
pub(crate) struct Inputs {
    pub all: Vec<BoundInput>,
    pub objects: Vec<InputObject>,
    /// Every type that can be an input, by name.
    pub kinds: HashMap<String, InputKind>,
}

#[derive(Clone)]
pub(crate) enum InputKind {
    Leaf(Arc<Leaf>),
    /// A position in [`Inputs::objects`].
    Object(usize),
}

pub(crate) struct InputObject {
    pub name: String,
    pub fields: Range<InputId>,
    pub is_one_of: bool,
    pub validators: Vec<Box<dyn DynValidator>>,
}

pub(crate) struct BoundInput {
    pub name: Text,
    pub ty: TypeRef,
    pub kind: InputKind,
    pub default: Option<ConstValue>,
    pub sanitizers: Vec<Box<Sanitizer>>,
    pub validators: Vec<Box<dyn DynValidator>>,
    pub transformers: Vec<Box<dyn DynTransformer>>,
    pub placement: Placement,
}

/// Where a value stands among the arguments that the resolver gets.
#[derive(Clone, PartialEq)]
pub(crate) enum Placement {
    Under(Text),
    Spread,
    Dropped,
}

impl Inputs {
    pub(crate) fn object_of(&self, id: InputId) -> Option<&InputObject> {
        match self.all[id].kind {
            InputKind::Object(object) => Some(&self.objects[object]),
            InputKind::Leaf(_) => None,
        }
    }

    /// The inputs among `ids` that the resolver gets and their names there, with spread ones replaced by their fields.
    pub(crate) fn placed(&self, ids: Range<InputId>) -> Vec<(InputId, &Text)> {
        let (mut placed, mut waiting, mut spread) = (Vec::new(), Vec::from_iter(ids.rev()), Vec::new());
        while let Some(id) = waiting.pop() {
            match &self.all[id].placement {
                Placement::Under(name) => placed.push((id, name)),
                // An input can spread its own type.
                Placement::Spread if !spread.contains(&id) => {
                    spread.push(id);
                    waiting.extend(self.object_of(id).into_iter().flat_map(|object| object.fields.clone().rev()));
                }
                _ => {}
            }
        }
        placed
    }
}
