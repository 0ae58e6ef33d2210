//! Serve GraphQL from SQL: a schema with directives, SeaORM entities, and axum.
//!
//! ```
//! use sea_orm::ConnectionTrait;
//! use sealight::Sealight;
//!
//! # #[tokio::main(flavor = "current_thread")]
//! # async fn main() -> Result<(), Box<dyn std::error::Error>> {
//! let db = sealight::connect("sqlite::memory:").await?;
//! db.execute_unprepared("create table posts (id integer primary key, title text not null)").await?;
//!
//! let api = Sealight::builder(db)
//!     .schema(
//!         "type Query { posts: [Post!]! @all }
//!          type Mutation { addPost(title: String!): Post! @create }
//!          type Post { id: ID! title: String! }",
//!     )
//!     .build()
//!     .await?;
//!
//! api.execute(r#"mutation { addPost(title: "Tides") { id } }"#).await;
//! let response = api.execute("{ posts { id title } }").await.into_json();
//! assert_eq!(response.to_string(), r#"{"data":{"posts":[{"id":"1","title":"Tides"}]}}"#);
//!
//! let app: axum::Router = api.router();
//! # Ok(())
//! # }
//! ```
//!
//! [`Builder`] lists what an application can register, and [`directive`] has what its own directives need.
//!
//! What these pages show is the public API. The `sealight-*` crates and hidden items can change in any release.

mod api;
mod builder;
mod connect;
#[cfg(feature = "axum")]
mod http;
mod persisted;
#[cfg(feature = "testing")]
pub mod testing;
#[cfg(feature = "uploads")]
mod uploads;

pub use include_dir;
#[cfg(feature = "uploads")]
pub use object_store;
pub use sealight_core::{
    Argument, Arguments, BuildError, Call, Context, Data, Error, Input, IntoData, Json, OperationHook, OperationInfo,
    OperationKind, Request, Response, Result, Scalar, Settings, SignedIn, User,
};
pub use sealight_db::{Db, Filter, Row, Value};
pub use sealight_directives::external_fields;
pub use sealight_directives::{
    Answer, Change, ClientAddress, Decision, Event, Page, PolicyCall, RateLimit, Search, SearchEngine, Subscription,
    Window,
};
pub use serde;
pub use serde_json;

#[cfg(feature = "axum")]
pub use self::http::graphiql::{graphiql, graphiql_with_cdn};
#[cfg(feature = "uploads")]
pub use self::uploads::{Upload, UploadedFile};
pub use self::{
    api::Sealight,
    builder::Builder,
    connect::{connect, connect_options},
};

/// What a custom directive is made of.
///
/// ```
/// use sealight::directive::{Directive, Fault, FieldBinder};
///
/// struct UpperCase;
///
/// impl Directive for UpperCase {
///     fn definition(&self) -> &str {
///         "directive @upperCase on FIELD_DEFINITION"
///     }
///
///     fn bind_field(&self, field: &mut FieldBinder) -> Result<(), Fault> {
///         field.map(|value| Ok(value.to_string().to_uppercase().into()));
///         Ok(())
///     }
/// }
/// ```
pub mod directive {
    pub use sealight_core::{
        ArgumentBinder, Binder, Directive, EventSource, FieldBinder, Guard, NestedWrite, Next, QueryBinder, QueryPlan,
        Reads, Refiner, Registry, Resolver, Restriction, Rewriter, SchemaBinder, Slot, Source, Transformer, TypeBinder,
        Wrapper, WriteBinder,
    };
    pub use sealight_sdl::Fault;
    pub use sealight_store::{Hits, Lagged, Messages, Store, Version};
}

/// The schema's document, as directives read and rewrite it.
pub mod sdl {
    pub use sealight_sdl::{
        ConstValue, DirectiveDef, DirectiveLocation, DirectiveUse, Document, EnumValueDef, FieldDef, InputDef, Name,
        SchemaDef, SchemaError, Span, TypeDef, TypeKind, TypeRef, ValueName, parse_directive_use, parse_field,
        parse_input, parse_type_ref, parse_types, quote,
    };
}

/// Models, queries and writes, for directives that work on any table.
pub mod sql {
    pub use sealight_db::{
        Aggregate, Catalog, CatalogError, Changes, Column, ColumnSet, ColumnType, Comparison, DatePart, DbError,
        Dialect, Direction, Key, LoggedStatement, Model, MorphTo, NamedRelation, Nulls, Operand, Order, Query, Related,
        Relation, RelationKind, SearchIndex, StatementLog, Text, Trashed, Via, Violation, Write,
    };
}

/// The application's own rules and validators.
pub mod validation {
    pub use sealight_core::{Validation, Validator};
    pub use sealight_directives::{RuleCheck, RuleTable, Validated};
    pub use sealight_rules::{Path, Segment, Verdict};
}

/// The tables of [`Settings`].
pub mod settings {
    pub use sealight_core::{
        AuthSettings, HashSettings, HttpSettings, Limits, OrderSettings, PaginationSettings, SettingsError,
        ValidationSettings,
    };
    pub use sealight_db::{ModelSettings, Setting};
    pub use sealight_store::{StoreError, StoreSettings};
}
