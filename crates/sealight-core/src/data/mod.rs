//! What resolvers return, and what the fields below them get as parents.

mod convert;
mod source;
mod stored;

use std::sync::Arc;

use sealight_db::{Row, Value};

pub(crate) use self::source::SourceKind;
pub use self::{
    convert::{IntoData, Json},
    source::Source,
};
use crate::{Error, Result};

/// The value of one field for one parent. Cheap to clone, except for a large [`Value`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Data {
    /// A leaf, null, or JSON that stands for an object or a list.
    Value(Value),
    /// An object that is a row of a model.
    Row(Row),
    /// A list.
    List(Arc<[Data]>),
    /// An object whose parts stand in the order that [`Source::record`] gave them.
    Record(Arc<[Data]>),
    /// An object, with the name of its type among the members of an interface or union.
    Typed(Arc<(String, Data)>),
    /// A failure at just this place.
    Error(Error),
}

impl Data {
    /// Null.
    pub const NULL: Self = Self::Value(Value::Null);

    /// An object with nothing in it, such as the parent of root fields.
    pub fn root() -> Self {
        Self::Record(Arc::default())
    }

    /// `object` as a value of the named type.
    pub fn typed(type_name: impl Into<String>, object: Self) -> Self {
        Self::Typed(Arc::new((type_name.into(), object)))
    }

    /// The row, if this is one.
    pub fn as_row(&self) -> Option<&Row> {
        match self {
            Self::Row(row) => Some(row),
            Self::Typed(typed) => typed.1.as_row(),
            _ => None,
        }
    }

    /// Whether this is null.
    #[inline]
    pub fn is_null(&self) -> bool {
        match self {
            Self::Value(Value::Json(json)) => json.is_null(),
            Self::Value(value) => value.is_null(),
            _ => false,
        }
    }

    /// Replaces each leaf that is not null, also inside lists. An error stays at the leaf that caused it.
    pub(crate) fn map_leaves(self, map: &dyn Fn(Value) -> Result<Value>) -> Self {
        match self {
            Self::Value(value) => match value.unwrap_json() {
                Value::Null => Self::NULL,
                Value::List(items) => items.into_iter().map(|item| Self::Value(item).map_leaves(map)).collect(),
                leaf => map(leaf).map_or_else(Self::Error, Self::Value),
            },
            Self::List(items) => items.iter().map(|item| item.clone().map_leaves(map)).collect(),
            other => other,
        }
    }
}

impl From<Value> for Data {
    fn from(value: Value) -> Self {
        Self::Value(value)
    }
}

macro_rules! from_leaves {
    ($($leaf:ty),*) => {$(
        impl From<$leaf> for Data {
            fn from(leaf: $leaf) -> Self {
                Self::Value(leaf.into())
            }
        }
    )*};
}

from_leaves!(bool, i32, i64, u32, u64, usize, f64, String, &str, serde_json::Value);

impl From<Row> for Data {
    fn from(row: Row) -> Self {
        Self::Row(row)
    }
}

impl<T: Into<Data>> From<Option<T>> for Data {
    fn from(data: Option<T>) -> Self {
        data.map_or(Self::NULL, Into::into)
    }
}

impl<T: Into<Data>> From<Result<T>> for Data {
    fn from(result: Result<T>) -> Self {
        result.map_or_else(Self::Error, Into::into)
    }
}

impl<T: Into<Data>> From<Vec<T>> for Data {
    fn from(items: Vec<T>) -> Self {
        items.into_iter().collect()
    }
}

impl<T: Into<Data>> FromIterator<T> for Data {
    fn from_iter<Items: IntoIterator<Item = T>>(items: Items) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }
}
