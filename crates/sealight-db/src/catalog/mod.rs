//! The tables of one database, as models.

mod assemble;
mod column;
mod column_type;
mod error;
mod introspect;
mod model;
pub mod naming;
mod overrides;
mod references;
mod relations;
mod settings;

use std::sync::RwLock;

use foldhash::HashMap;
use sea_orm::DatabaseConnection;

use self::relations::Declared;
pub(crate) use self::{assemble::is_secret_everywhere, column::ColumnDef, introspect::Table, model::ForeignKey};
pub use self::{
    column::{Column, ColumnSet},
    column_type::ColumnType,
    error::CatalogError,
    model::Model,
    references::Reference,
    relations::NamedRelation,
    settings::{CatalogSettings, ModelSettings, Setting},
};
use crate::{DbError, Dialect, Entity};

/// Every table that the connection can see, refined by the registered entities and the settings.
#[derive(Debug, Default)]
pub struct Catalog {
    dialect: Dialect,
    models: Vec<Model>,
    index: TableIndex,
    pub(crate) search_indexes: Vec<crate::SearchIndex>,
    /// Filled while the schema is built, and only read afterwards.
    relations: RwLock<HashMap<Model, Vec<Declared>>>,
    is_sealed: bool,
    references: std::sync::OnceLock<HashMap<Model, Vec<Reference>>>,
}

/// Finds a table's position by its own name or by a model's.
#[derive(Debug, Default)]
struct TableIndex {
    tables: HashMap<String, usize>,
    of_entities: HashMap<String, usize>,
    configured: HashMap<String, usize>,
}

impl TableIndex {
    fn find(&self, model: &str) -> Option<usize> {
        let snake = naming::snake(model);
        let table = |name: &str| self.tables.get(name).or_else(|| self.of_entities.get(name));
        let found = self.configured.get(model).or_else(|| table(&format!("{snake}s")));
        found.or_else(|| table(&naming::plural(&snake))).or_else(|| table(&snake)).or_else(|| table(model)).copied()
    }
}

impl Catalog {
    /// Reads the database's catalog. Entities and settings that do not fit it come back as faults.
    #[doc(hidden)]
    pub async fn load(
        connection: &DatabaseConnection,
        entities: &[Entity],
        settings: CatalogSettings<'_>,
    ) -> Result<(Self, Vec<CatalogError>), DbError> {
        let Some(dialect) = Dialect::of(connection) else {
            return Ok(assemble::catalog(Dialect::default(), Vec::new(), entities, settings));
        };
        let (catalog, faults) =
            assemble::catalog(dialect, introspect::tables(connection, dialect).await?, entities, settings);
        let search_indexes = crate::search::indexes(connection, dialect, settings.secret_columns).await?;
        Ok((Self { search_indexes, ..catalog }, faults))
    }

    /// The kind of database.
    pub fn dialect(&self) -> Dialect {
        self.dialect
    }

    /// Every model.
    pub fn models(&self) -> &[Model] {
        &self.models
    }

    /// The model of that name or PHP class: `BlogPost` is in the table that the settings give it, or else in
    /// `blog_posts`, `blog_post` or `BlogPost`.
    pub fn find_model(&self, name: &str) -> Option<&Model> {
        let name = naming::class_basename(name);
        let model = &self.models[self.index.find(name)?];
        // A type called `Users` may find the table `users`, but does not name its model.
        if naming::snake(name) != model.table() {
            model.0.name.get_or_init(|| name.to_owned());
        }
        Some(model)
    }

    /// Like [`find_model`](Self::find_model), for a model that must exist.
    pub fn model(&self, name: &str) -> Result<&Model, CatalogError> {
        self.find_model(name).ok_or_else(|| {
            let name = naming::class_basename(name);
            let table = naming::plural(&naming::snake(name));
            CatalogError::new(format!("the database has no table `{table}` for the model `{name}`"))
                .near(&table, self.models.iter().map(Model::table))
                .help(format!("name another model, or set `table` under `[models.{name}]` in the settings"))
        })
    }

    /// The model of a table, given as `name` or `schema.name`.
    pub fn find_table(&self, table: &str) -> Option<&Model> {
        self.index.tables.get(table).map(|position| &self.models[*position])
    }

    /// Like [`find_table`](Self::find_table), for a table that must exist.
    pub fn table(&self, table: &str) -> Result<&Model, CatalogError> {
        self.find_table(table).ok_or_else(|| no_table(table, &self.index))
    }
}

fn no_table(table: &str, index: &TableIndex) -> CatalogError {
    let mut names: Vec<_> = index.tables.keys().collect();
    names.sort();
    CatalogError::new(format!("the database has no table `{table}`")).near(table, names)
}
