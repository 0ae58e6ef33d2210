use std::{
    fmt,
    sync::{Arc, OnceLock},
};

use super::{CatalogError, Column, ColumnType, naming};
use crate::{Entity, entity::Hooks};

/// A table or view, with its key, timestamps and hooks. Cheap to clone.
#[derive(Clone)]
pub struct Model(pub(crate) Arc<ModelDef>);

pub(crate) struct ModelDef {
    pub id: usize,
    /// The first name under which the settings or the schema asked for the table.
    pub name: OnceLock<String>,
    pub table: String,
    /// The table's name quoted, which is also its alias in a statement.
    pub quoted: String,
    /// The same with its schema, where that is needed.
    pub qualified: String,
    pub columns: Vec<Column>,
    pub key: Vec<Column>,
    pub unique: Vec<Vec<Column>>,
    pub foreign_keys: Vec<ForeignKey>,
    pub created_at: Option<Column>,
    pub updated_at: Option<Column>,
    pub deleted_at: Option<Column>,
    pub morph_prefix: String,
    pub morph_alias: Option<String>,
    pub entity: Option<Entity>,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct ForeignKey {
    pub columns: Vec<String>,
    pub table: String,
    /// Empty for the other table's primary key.
    pub references: Vec<String>,
}

impl Model {
    /// The name, such as `Post`.
    pub fn name(&self) -> &str {
        self.0.name.get_or_init(|| naming::model_of(&self.0.table))
    }

    /// The table's name, without its schema.
    pub fn table(&self) -> &str {
        &self.0.table
    }

    /// Every column, in the table's order.
    pub fn columns(&self) -> &[Column] {
        &self.0.columns
    }

    /// The columns of the primary key; none if the table has no key.
    pub fn key(&self) -> &[Column] {
        &self.0.key
    }

    /// The columns of the primary key, for what cannot do without one.
    pub fn require_key(&self) -> Result<&[Column], CatalogError> {
        if self.key().is_empty() {
            let help = format!("name its key with `key = [...]` under `[models.{}]` in the settings", self.name());
            return Err(CatalogError::new(format!("table `{}` has no primary key", self.table())).help(help));
        }
        Ok(self.key())
    }

    /// Whether no two rows can share the values of these columns.
    pub fn is_unique(&self, columns: &[Column]) -> bool {
        let covered = |index: &Vec<Column>| !index.is_empty() && index.iter().all(|it| columns.contains(it));
        covered(&self.0.key) || self.0.unique.iter().any(covered)
    }

    /// The column that gets the time of creation.
    pub fn created_at(&self) -> Option<&Column> {
        self.0.created_at.as_ref()
    }

    /// The column that gets the time of every change.
    pub fn updated_at(&self) -> Option<&Column> {
        self.0.updated_at.as_ref()
    }

    /// The column that marks a row as deleted, if the model has soft deletes.
    pub fn deleted_at(&self) -> Option<&Column> {
        self.0.deleted_at.as_ref()
    }

    /// What a polymorphic `_type` column holds for this model.
    pub fn morph_name(&self) -> String {
        self.0.morph_alias.clone().unwrap_or_else(|| self.class_name())
    }

    /// The name after the morph prefix, which rows from before a morph alias still hold.
    pub(crate) fn class_name(&self) -> String {
        format!("{}{}", self.0.morph_prefix, self.name())
    }

    /// Whether writes go through an entity's `ActiveModelBehavior`.
    pub fn has_hooks(&self) -> bool {
        self.hooks().is_some()
    }

    pub(crate) fn hooks(&self) -> Option<&dyn Hooks> {
        self.0.entity.as_ref()?.hooks()
    }

    /// The column of that name, or else of its `snake_case` form.
    pub fn find_column(&self, name: &str) -> Option<&Column> {
        let named = |name: &str| self.columns().iter().find(|column| column.name() == name);
        named(name).or_else(|| {
            // Punctuation must not be inflected away: `id desc` is no spelling of `id_desc`.
            let is_camel = name.chars().all(char::is_alphanumeric) && name.chars().any(char::is_uppercase);
            named(&is_camel.then(|| naming::snake(name))?)
        })
    }

    /// Like [`find_column`](Self::find_column), for a column that must exist and have a known type.
    pub fn column(&self, name: &str) -> Result<&Column, CatalogError> {
        let owner = if self.0.entity.is_some() { "the entity of table" } else { "table" };
        let column = self.find_column(name).ok_or_else(|| {
            CatalogError::new(format!("{owner} `{}` has no column `{name}`", self.table()))
                .near(name, self.columns().iter().map(Column::name))
        })?;
        if *column.ty() == ColumnType::Unknown {
            let (table, name, ty) = (self.table(), column.name(), &column.0.sql_type);
            return Err(CatalogError::new(format!("column `{table}.{name}` has the unsupported type `{ty}`"))
                .help("expose it through a view or a generated column of a supported type"));
        }
        Ok(column)
    }

    pub(crate) fn columns_named(&self, names: &[String]) -> Result<Vec<Column>, CatalogError> {
        names.iter().map(|name| self.column(name).cloned()).collect()
    }

    pub(crate) fn readable_columns(&self) -> impl Iterator<Item = &Column> {
        self.columns().iter().filter(|column| *column.ty() != ColumnType::Unknown)
    }
}

impl PartialEq for Model {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Model {}

impl std::hash::Hash for Model {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        self.0.id.hash(state);
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.table())
    }
}
