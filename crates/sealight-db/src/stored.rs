//! Values and rows as they are kept outside the process, in a cache or a broadcast. The format may only grow.

use base64::{Engine, engine::general_purpose::STANDARD};
use serde::{Deserialize, Serialize};
use serde_json::Value as Json;

use crate::{
    Catalog, Column, Model, Row, Value,
    row::{Block, Layout},
};

/// A [`Value`] with its type.
#[derive(Debug, Deserialize, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum StoredValue {
    /// Null, a boolean, an integer or text.
    Plain(Json),
    /// The digits of a float, so that infinity is one too.
    Float(String),
    /// The digits of a decimal.
    Decimal(String),
    /// A UUID.
    Uuid(String),
    /// A day.
    Date(String),
    /// A time of day.
    Time(String),
    /// An instant, in UTC.
    DateTime(String),
    /// Binary data, in Base64.
    Bytes(String),
    /// A JSON document.
    Json(Json),
    /// A list.
    List(Vec<StoredValue>),
}

impl From<&Value> for StoredValue {
    fn from(value: &Value) -> Self {
        match value {
            Value::Null | Value::Bool(_) | Value::Int(_) | Value::Text(_) => Self::Plain(value.to_json()),
            Value::Float(_) => Self::Float(value.to_string()),
            Value::Decimal(_) => Self::Decimal(value.to_string()),
            Value::Uuid(_) => Self::Uuid(value.to_string()),
            Value::Date(_) => Self::Date(value.to_string()),
            Value::Time(_) => Self::Time(value.to_string()),
            Value::DateTime(instant) => Self::DateTime(format!("{}T{}", instant.date(), instant.time())),
            Value::Bytes(bytes) => Self::Bytes(STANDARD.encode(bytes)),
            Value::Json(json) => Self::Json((**json).clone()),
            Value::List(items) => Self::List(items.iter().map(Self::from).collect()),
        }
    }
}

impl StoredValue {
    /// The value, unless this is damaged.
    pub fn restore(self) -> Option<Value> {
        Some(match self {
            Self::Plain(json) => json.into(),
            Self::Float(text) => Value::Float(text.parse().ok()?),
            Self::Decimal(text) => Value::Decimal(Box::new(text.parse().ok()?)),
            Self::Uuid(text) => Value::Uuid(text.parse().ok()?),
            Self::Date(text) => Value::Date(text.parse().ok()?),
            Self::Time(text) => Value::Time(text.parse().ok()?),
            Self::DateTime(text) => Value::DateTime(text.parse().ok()?),
            Self::Bytes(text) => Value::Bytes(STANDARD.decode(text).ok()?.into()),
            Self::Json(json) => Value::Json(json.into()),
            Self::List(items) => items.into_iter().map(Self::restore).collect::<Option<_>>()?,
        })
    }
}

/// A whole [`Row`], by the names of its table and columns.
#[derive(Debug, Deserialize, Serialize)]
pub struct StoredRow {
    #[serde(default, skip_serializing_if = "Option::is_none")]
    schema: Option<String>,
    table: String,
    cells: Vec<(String, StoredValue)>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pivot: Option<Box<StoredRow>>,
}

impl From<&Row> for StoredRow {
    fn from(row: &Row) -> Self {
        let cell = |column: &Column| Some((column.name().to_owned(), row.get(column)?.into()));
        let cells = row.model().columns().iter().filter_map(cell).collect();
        Self {
            schema: schema_of(row.model()).map(Into::into),
            table: row.model().table().into(),
            cells,
            pivot: row.pivot().map(|pivot| Box::new((&pivot).into())),
        }
    }
}

impl StoredRow {
    /// The row, unless its table has changed so that it lacks a column.
    pub fn restore(mut self, catalog: &Catalog) -> Option<Row> {
        let pivot = self.pivot.take();
        let (model, cells) = self.cells(catalog)?;
        let mut block = Block::whole(model, cells);
        if let Some(pivot) = pivot {
            let (model, cells) = pivot.cells(catalog)?;
            block.pivot = Some(Layout::new(model, model.readable_columns(), block.width));
            block.width += cells.len();
            block.cells.extend(cells);
        }
        block.into_rows().next()
    }

    fn cells(mut self, catalog: &Catalog) -> Option<(&Model, Vec<Value>)> {
        let is_own = |model: &&Model| model.table() == self.table && schema_of(model) == self.schema.as_deref();
        let model = catalog.models().iter().find(is_own)?;
        let take = |column: &Column| {
            let at = self.cells.iter().position(|(name, _)| name == column.name())?;
            self.cells.swap_remove(at).1.restore()
        };
        Some((model, model.readable_columns().map(take).collect::<Option<_>>()?))
    }
}

/// `None` for a table that its name alone finds.
fn schema_of(model: &Model) -> Option<&str> {
    Some(model.0.qualified.strip_suffix(&model.0.quoted)?.strip_suffix('.')?.trim_matches(['"', '`']))
}
