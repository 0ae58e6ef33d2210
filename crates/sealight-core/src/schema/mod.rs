//! A schema once it is built: every field bound to the code that answers it.

mod access;
mod field;
mod input;
mod leaf;

use std::sync::Arc;

use foldhash::HashMap;
use sealight_db::{Catalog, Db, Model};
use sealight_sdl::Document;

pub use self::leaf::Scalar;
pub(crate) use self::{
    access::Access,
    field::{Cost, Field, Objects, Output, Resolution, Sanitizer, Shape, TypeResolver},
    input::{BoundInput, InputId, InputKind, InputObject, Inputs, Placement},
    leaf::{Leaf, write_quoted},
};
use crate::{Hooks, Settings, directive::hooks::DynNestedWrite, plan::Plans, rules::Rules, validation::Validator};

pub(crate) struct Schema {
    pub document: Arc<Document>,
    /// Of the registered directives.
    pub definitions: Document,
    pub settings: Settings,
    pub catalog: Catalog,
    pub db: Db,
    pub user_model: Option<Model>,
    pub inputs: Inputs,
    pub shapes: Vec<Shape>,
    pub roots: Roots,
    pub rules: Rules,
    pub hooks: Hooks,
    pub store: sealight_store::Store,
    pub tasks: tokio_util::task::TaskTracker,
    pub nested_writes: NestedWrites,
    pub validator: Validator,
    pub plans: Plans,
}

/// Positions in [`Schema::shapes`].
pub(crate) struct Roots {
    pub query: Option<usize>,
    pub mutation: Option<usize>,
    pub subscription: Option<usize>,
}

pub(crate) type NestedWrites = HashMap<(InputId, Model), Box<dyn DynNestedWrite>>;
