//! Sealight's directive hooks, schema building, planning and execution. This crate names no directive.
//!
//! An [`Engine`] is built from a [`Blueprint`]. While that happens, each [`Directive`] is handed binders, and leaves
//! hooks on them. For each [`Request`] the engine runs those hooks, once for all the parents of a field, and writes
//! the [`Response`]. Applications use all of this through the `sealight` crate.

mod arguments;
mod background;
mod broadcast;
mod build;
mod context;
mod data;
mod directive;
mod engine;
mod error;
mod execute;
mod http_settings;
mod operation;
mod plan;
mod reads;
mod registry;
mod request;
mod response;
mod rules;
mod schema;
mod settings;
mod user;
mod validation;

pub use arguments::{Argument, Arguments, Input, Validation};
pub use build::{Blueprint, BuildError};
pub use context::Context;
pub use data::{Data, IntoData, Json, Source};
pub use directive::{
    ArgumentBinder, Binder, Directive, EventSource, FieldBinder, Guard, NestedWrite, Next, QueryBinder, QueryPlan,
    Refiner, Resolver, Restriction, Rewriter, SchemaBinder, Slot, Transformer, TypeBinder, Validator, Wrapper,
    WriteBinder,
};
pub use engine::Engine;
pub use error::{Error, Result};
pub use execute::Call;
pub use http_settings::HttpSettings;
pub use operation::{Hooks, OperationHook, OperationInfo, OperationKind};
pub use reads::Reads;
pub use registry::Registry;
pub use request::Request;
pub use response::Response;
pub use schema::Scalar;
pub use settings::{
    AuthSettings, HashSettings, Limits, OrderSettings, PaginationSettings, Settings, SettingsError, ValidationSettings,
};
pub use user::{SignedIn, User};
