use chrono::{SubsecRound, Utc};

use crate::{Column, DbError, Row, Value};

/// The values to write to some columns of a row, each in its column's type.
#[derive(Clone, Debug, Default)]
pub struct Changes(Vec<(Column, Value)>);

impl Changes {
    /// Sets a column, or says why the value does not fit it.
    pub fn set(&mut self, column: &Column, value: &Value) -> Result<&mut Self, DbError> {
        let misfit = || DbError::InvalidValue(format!("The value for `{}` must be {}.", column.name(), column.ty()));
        let value = column.ty().conform(value).ok_or_else(misfit)?;
        self.remove(column);
        self.0.push((column.clone(), value));
        Ok(self)
    }

    /// Sets each column to the value at the same place.
    pub fn set_all(&mut self, columns: &[Column], values: &[Value]) -> Result<&mut Self, DbError> {
        for (column, value) in columns.iter().zip(values) {
            self.set(column, value)?;
        }
        Ok(self)
    }

    /// Takes over the values of `other`, in place of its own for the same columns.
    pub fn merge(&mut self, other: &Self) -> &mut Self {
        self.0.retain(|(column, _)| other.get(column).is_none());
        self.0.extend_from_slice(&other.0);
        self
    }

    /// The value that is set for a column.
    pub fn get(&self, column: &Column) -> Option<&Value> {
        self.0.iter().find(|(it, _)| it == column).map(|(_, value)| value)
    }

    /// Leaves a column alone after all.
    pub fn remove(&mut self, column: &Column) {
        self.0.retain(|(it, _)| it != column);
    }

    /// The columns and their values.
    pub fn iter(&self) -> impl Iterator<Item = (&Column, &Value)> {
        self.0.iter().map(|(column, value)| (column, value))
    }

    /// Whether no column is set.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Those of the changes that make a difference to `row`.
    pub(crate) fn differing_from(&self, row: &Row) -> Self {
        let differs = |(column, value): &&(Column, Value)| match (row.get(column), value) {
            (Some(Value::Text(text)), Value::Json(json)) => serde_json::from_str(text).ok().as_ref() != Some(json),
            (stored, _) => stored != Some(value),
        };
        Self(self.0.iter().filter(differs).cloned().collect())
    }

    /// Leaves a null key to the database, and adds the timestamps.
    pub(super) fn complete_new_row(&mut self, model: &crate::Model) {
        self.0.retain(|(column, value)| !(value.is_null() && column.has_default() && model.key().contains(column)));
        self.stamp(model.created_at().into_iter().chain(model.updated_at()));
    }

    /// Sets the columns that have no value yet to the present time, in whole seconds as Laravel does.
    pub(crate) fn stamp<'c>(&mut self, columns: impl IntoIterator<Item = &'c Column>) {
        let now = Value::from(Utc::now().trunc_subsecs(0));
        for column in columns {
            if self.get(column).is_none() && !column.is_generated() {
                let value = column.ty().conform(&now).or_else(|| column.ty().conform(&Utc::now().timestamp().into()));
                self.0.extend(value.map(|value| (column.clone(), value)));
            }
        }
    }

    pub(crate) fn applied_to(&self, row: &Row) -> Row {
        Row::new(row.model(), |column| self.get(column).or(row.get(column)).cloned().unwrap_or_default())
    }
}
