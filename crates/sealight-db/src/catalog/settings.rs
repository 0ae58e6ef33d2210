//! What an application says about its models where the conventions do not fit.

use std::collections::BTreeMap;

use serde::Deserialize;

/// The settings that shape the catalog.
#[derive(Clone, Copy, Debug)]
pub struct CatalogSettings<'s> {
    /// Precedes a model's name in a `_type` column.
    pub morph_prefix: &'s str,
    /// Names of columns that are secret in every table.
    pub secret_columns: &'s [String],
    /// The settings of single models, by name.
    pub models: &'s BTreeMap<String, ModelSettings>,
}

/// The `[models.Name]` table of `sealight.toml`.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct ModelSettings {
    /// The table, as `name` or `schema.name`.
    pub table: Option<String>,
    /// The key columns, for a view or a table that declares none.
    pub key: Option<Vec<String>>,
    /// What a `_type` column holds for this model.
    pub morph_alias: Option<String>,
    /// The column that holds the time of creation.
    pub created_at: Option<Setting>,
    /// The column that holds the time of the last change.
    pub updated_at: Option<Setting>,
    /// The column that marks a row as deleted.
    pub deleted_at: Option<Setting>,
    /// Columns of SQLite or MySQL that hold UUIDs as 16 bytes, although their type does not say so.
    pub uuid_columns: Vec<String>,
    /// More columns that clients may not filter or order by.
    pub secret_columns: Vec<String>,
    /// Named conditions, in the shape that `@whereConditions` takes.
    pub scopes: BTreeMap<String, serde_json::Value>,
    /// Conditions that hold wherever the model is read, unless `@withoutGlobalScopes` lifts them.
    pub global_scopes: BTreeMap<String, serde_json::Value>,
}

/// Another name for a conventional column, or `false` to do without it.
#[derive(Clone, Debug, Deserialize)]
#[serde(untagged, expecting = "the name of a column, or false")]
pub enum Setting {
    /// `false` switches the convention off.
    Enabled(bool),
    /// The column's name.
    Column(String),
}
