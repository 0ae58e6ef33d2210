//! Output fields, with the hooks that directives gave them.

use std::{ops::Range, sync::Arc};

use foldhash::HashMap;
use sealight_db::{Column, ColumnSet, Value};
use sealight_sdl::TypeRef;

use super::{Access, InputId, Leaf};
use crate::{
    Arguments, Context, Data, Result, Source,
    data::SourceKind,
    directive::hooks::{DynEventSource, DynGuard, DynResolver, DynValidator, DynWrapper},
};

pub(crate) type TypeResolver = dyn Fn(&Context, &Data) -> Result<String> + Send + Sync;
pub(crate) type Cost = dyn Fn(u64, &Arguments) -> u64 + Send + Sync;
pub(crate) type Sanitizer = dyn Fn(&mut Arguments) -> Result<()> + Send + Sync;

/// An object type over one kind of data. A type that is reached as rows and as JSON has two shapes.
pub(crate) struct Shape {
    pub type_name: String,
    pub source: Source,
    pub fields: HashMap<String, Arc<Field>>,
}

pub(crate) struct Field {
    pub name: String,
    pub parent_type: String,
    /// The name of the column, key or part that it shows.
    pub attribute: String,
    pub ty: TypeRef,
    pub output: Output,
    pub arguments: Range<InputId>,
    pub guards: Vec<Box<dyn DynGuard>>,
    pub sanitizers: Vec<Box<Sanitizer>>,
    pub validators: Vec<Box<dyn DynValidator>>,
    pub wrappers: Vec<Box<dyn DynWrapper>>,
    pub resolution: Resolution,
    pub events: Option<Box<dyn DynEventSource>>,
    pub cost: Option<Box<Cost>>,
    /// What its hooks need of a parent row.
    pub reads: ColumnSet,
    pub reads_pivot: bool,
    /// Whether it only writes to the database, and so can be run again.
    pub is_write: bool,
    /// Whether a wrapper may look at any column of the rows that the resolver gives.
    pub inspects_results: bool,
}

pub(crate) enum Resolution {
    Access(Access),
    Resolver(Box<dyn DynResolver>),
}

pub(crate) enum Output {
    Leaf(Arc<Leaf>),
    Objects(Objects),
}

pub(crate) struct Objects {
    /// Positions in the schema's shapes. The first that fits an object is its shape.
    pub shapes: Vec<usize>,
    pub type_resolver: Option<Arc<TypeResolver>>,
}

impl Shape {
    pub(crate) fn fits(&self, object: &Data) -> bool {
        match (&self.source.0, object) {
            (SourceKind::Rows(models), Data::Row(row)) => models.contains(row.model()),
            (SourceKind::Values, Data::Value(Value::Json(json))) => json.is_object(),
            (SourceKind::Record(_) | SourceKind::Root, Data::Record(_)) => true,
            _ => false,
        }
    }

    pub(crate) fn is_root(&self) -> bool {
        self.source.0 == SourceKind::Root
    }
}

impl Field {
    /// How to write the field straight from its parent, once guards and validators have let it pass.
    pub(crate) fn direct(&self) -> Option<(&Access, &Leaf)> {
        match (&self.resolution, &self.output) {
            (Resolution::Access(access @ (Access::Column(_) | Access::Part(_))), Output::Leaf(leaf)) => {
                self.wrappers.is_empty().then_some((access, leaf))
            }
            _ => None,
        }
    }

    pub(crate) fn plain_column(&self) -> Option<(Column, Arc<Leaf>)> {
        let (Resolution::Access(Access::Column(column)), Output::Leaf(leaf)) = (&self.resolution, &self.output) else {
            return None;
        };
        (self.is_plain() && !self.ty.is_list()).then(|| (column.clone(), leaf.clone()))
    }

    /// Whether nothing has to run for it before the response is written.
    pub(crate) fn is_plain(&self) -> bool {
        self.direct().is_some() && self.guards.is_empty() && self.validators.is_empty() && self.arguments.is_empty()
    }
}
