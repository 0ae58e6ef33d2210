//! Sealight's model catalog and SQL. This crate knows nothing of operations or directives.
//!
//! A [`Catalog`] describes the tables as [`Model`]s. A [`Query`] says which rows of one model are wanted, and a
//! [`Db`] runs it, alone or for all the parents of a [`Relation`] at once. Every value is bound with its column's
//! type, and every identifier comes from the catalog.

mod catalog;
mod db;
mod decode;
mod entity;
mod error;
mod query;
mod relation;
mod row;
mod search;
mod sql;
mod stored;
mod value;

pub use catalog::{
    Catalog, CatalogError, CatalogSettings, Column, ColumnSet, ColumnType, Model, ModelSettings, NamedRelation,
    Reference, Setting, naming,
};
pub use db::{Changes, Db, LoggedStatement, Related, RowRules, StatementLog, Write};
pub use entity::Entity;
pub use error::{DbError, Violation};
pub use query::{Aggregate, Comparison, DatePart, Direction, Filter, Nulls, Operand, Order, Query, Trashed};
pub use relation::{MorphTo, Relation, RelationHints, RelationKind, Via};
pub use row::Row;
pub use search::SearchIndex;
pub use sql::Dialect;
pub use stored::{StoredRow, StoredValue};
pub use value::{Key, Text, Value, temporal};
