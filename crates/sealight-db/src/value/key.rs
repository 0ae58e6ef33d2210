use std::{
    hash::{Hash, Hasher},
    ops::Deref,
};

use smallvec::SmallVec;

use super::Value;
use crate::{Column, ColumnType};

/// The values of one or more columns, by which rows are matched. None of them is null.
#[derive(Clone, Debug, PartialEq)]
pub struct Key(SmallVec<[Value; 1]>);

impl Key {
    /// The values in the types of `columns`, or `None` if no row can have them.
    pub fn new<'v>(columns: &[Column], values: impl IntoIterator<Item = &'v Value>) -> Option<Self> {
        let mut values = values.into_iter();
        let mut key = SmallVec::new();
        for column in columns {
            let value = values.next().filter(|value| !value.is_null())?;
            key.push(match (column.ty(), value) {
                (ColumnType::Int { bits: 64, unsigned: false }, Value::Int(number)) => Value::Int(*number),
                (ty, _) => ty.conform(value)?,
            });
        }
        values.next().is_none().then_some(Self(key))
    }
}

impl Deref for Key {
    type Target = [Value];

    fn deref(&self) -> &[Value] {
        &self.0
    }
}

// Conforming refuses NaN, the only value that differs from itself.
impl Eq for Key {}

impl Hash for Key {
    fn hash<H: Hasher>(&self, state: &mut H) {
        for value in &self.0 {
            match value {
                Value::Int(number) => number.hash(state),
                Value::Text(text) => text.hash(state),
                Value::Uuid(uuid) => uuid.hash(state),
                Value::Decimal(number) => number.hash(state),
                Value::Bytes(bytes) => bytes.hash(state),
                Value::Date(day) => day.hash(state),
                Value::Time(time) => time.hash(state),
                Value::DateTime(instant) => instant.hash(state),
                other => std::mem::discriminant(other).hash(state),
            }
        }
    }
}
