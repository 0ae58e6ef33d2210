//! The right side of IN, for more values than a statement has parameters.

use std::fmt::Write;

use serde_json::Value as Json;

use super::{Dialect, Sql};
use crate::{ColumnType, Key, Operand, Value};

/// A shorter list is never worth another form, however full the statement is.
const SHORTEST: usize = 64;

impl Sql<'_> {
    /// Whether a parameter for each of so many values would leave too few for the rest of the statement.
    pub(super) fn is_long_list(&self, operands: &[Operand], values: usize) -> bool {
        let has_form = match self.dialect {
            Dialect::Postgres => operands.iter().all(|it| item_type(it).is_some()),
            Dialect::Sqlite => true,
            // It has no arrays, and the columns of a JSON_TABLE do not take on the collation of what they are compared with.
            Dialect::MySql => false,
        };
        has_form && values > SHORTEST && self.values.len() + values > self.dialect.most_parameters() / 2
    }

    pub(super) fn long_list(&mut self, operands: &[Operand], keys: &[&Key]) -> &mut Self {
        self.push(" IN (");
        match self.dialect {
            Dialect::Postgres => self.arrays(operands, keys),
            _ => self.json_rows(operands, keys),
        }
        self.push(")")
    }

    fn arrays(&mut self, operands: &[Operand], keys: &[&Key]) {
        self.push("SELECT * FROM unnest(").list(", ", operands.iter().enumerate(), |sql, (at, operand)| {
            let values = keys.iter().map(|key| key[at].clone()).collect();
            sql.bind(&values, &ColumnType::Text, item_type(operand).map(|ty| format!("{ty}[]")).as_deref());
        });
        self.push(")");
    }

    fn json_rows(&mut self, operands: &[Operand], keys: &[&Key]) {
        let cell = |value: &Value| match value {
            Value::Bytes(bytes) => hex(bytes).into(),
            Value::Bool(_) | Value::Int(_) | Value::Float(_) => value.to_json(),
            _ => value.to_string().into(),
        };
        let rows = Json::from_iter(keys.iter().map(|key| Json::from_iter(key.iter().map(cell)))).to_string();
        let has_uuid = operands.iter().any(|operand| matches!(operand.column.ty(), ColumnType::Uuid { .. }));
        let spellings: &[_] = if has_uuid { &[false, true] } else { &[false] };
        self.list(" UNION ALL ", spellings, |sql, &binary| {
            sql.push("SELECT ").list(", ", operands.iter().enumerate(), |sql, (at, operand)| {
                let ty = operand.column.ty();
                let is_bytes = *ty == ColumnType::Bytes || (binary && matches!(ty, ColumnType::Uuid { .. }));
                let (before, after) = if is_bytes { ("unhex(", ", '-')") } else { ("", "") };
                sql.normalized(ty, |sql| sql.push(before).push("value ->> ").number(at).push(after));
            });
            sql.push(" FROM json_each(").parameter(rows.as_str()).push(")");
        });
    }
}

/// The PostgreSQL type of an array's items, if the operand's values can be written in an array's text.
fn item_type(operand: &Operand) -> Option<&str> {
    Some(match (operand.column.ty(), operand.cast()) {
        (ColumnType::Array(_) | ColumnType::Bytes, _) => return None,
        (_, Some(cast)) => cast,
        (ColumnType::Bool, _) => "bool",
        (ColumnType::Int { .. }, _) => "int8",
        (ColumnType::Double, _) => "float8",
        (ColumnType::Decimal, _) => "numeric",
        (ColumnType::Uuid { .. }, _) => "uuid",
        (ColumnType::Date, _) => "date",
        (ColumnType::Time, _) => "time",
        (ColumnType::DateTime, _) => "timestamp",
        (ColumnType::DateTimeTz, _) => "timestamptz",
        _ => "text",
    })
}

fn hex(bytes: &[u8]) -> String {
    bytes.iter().fold(String::new(), |mut digits, byte| {
        _ = write!(digits, "{byte:02x}");
        digits
    })
}
