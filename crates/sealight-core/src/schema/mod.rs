//! A schema once it is built: every field bound to the code that answers it.

mod access;
mod field;
mod input;
mod leaf;

use std::sync::Arc;

use foldhash::HashMap;
use sealight_db::{Catalog, Db, Filter, Model};
use sealight_sdl::Document;

pub use self::leaf::Scalar;
pub(crate) use self::{
    access::Access,
    field::{Field, Objects, Output, Resolution, Shape, TypeResolver},
    input::{BoundInput, InputId, InputKind, InputObject, Inputs, Placement},
    leaf::{Leaf, write_quoted},
};
use crate::{Context, Settings, directive::hooks::DynNestedWrite, plan::Plans, validation::Validator};

pub(crate) struct Schema {
    pub document: Arc<Document>,
    pub settings: Settings,
    pub catalog: Catalog,
    pub db: Db,
    pub user_model: Option<Model>,
    pub inputs: Inputs,
    pub shapes: Vec<Shape>,
    pub roots: Roots,
    pub row_rules: HashMap<Model, Vec<RowRule>>,
    pub nested_writes: NestedWrites,
    pub validator: Validator,
    pub plans: Plans,
}

/// Positions in [`Schema::shapes`].
pub(crate) struct Roots {
    pub query: Option<usize>,
    pub mutation: Option<usize>,
}

/// A condition on every read of a model. One with a name can be lifted.
pub(crate) struct RowRule {
    pub name: Option<String>,
    pub filter: Box<dyn Fn(&Context) -> Filter + Send + Sync>,
}

pub(crate) type NestedWrites = HashMap<(InputId, Model), Box<dyn DynNestedWrite>>;
