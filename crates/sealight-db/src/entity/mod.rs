//! SeaORM entities: what they add to the catalog, and their rows as models.

mod hooks;
mod values;

use std::sync::Arc;

use sea_orm::{
    ActiveModelTrait, ColumnTrait, EntityTrait, IdenStatic, IntoActiveModel, Iterable, ModelTrait, PrimaryKeyToColumn,
    RelationDef, RelationTrait, TryIntoModel,
    sea_query::{self, ArrayType, TableName, TableRef},
};

pub(crate) use self::hooks::Hooks;
use crate::{
    Catalog, CatalogError, ColumnType, DbError, Dialect, Model, Row, Value,
    catalog::{ForeignKey, Table},
};

/// A SeaORM entity, with its type erased.
#[derive(Clone)]
pub struct Entity(Arc<EntityDef>);

struct EntityDef {
    table: String,
    columns: Vec<(&'static str, sea_query::ColumnType, ArrayType)>,
    key: Vec<String>,
    relations: Vec<(String, RelationDef)>,
    hooks: Option<Box<dyn Hooks>>,
}

impl Entity {
    /// An entity whose rows are written one by one through its `ActiveModel`, so that its hooks run.
    pub fn new<E>() -> Self
    where
        E: EntityTrait<
                Model: IntoActiveModel<E::ActiveModel> + Sync,
                ActiveModel: TryIntoModel<E::Model> + Send + Sync,
            >,
    {
        Self::describe::<E>(Some(Box::new(hooks::Of::<E>::default())))
    }

    /// An entity without `ActiveModelBehavior` hooks, whose rows can be written many at a time.
    pub fn without_hooks<E: EntityTrait>() -> Self {
        Self::describe::<E>(None)
    }

    fn describe<E: EntityTrait>(hooks: Option<Box<dyn Hooks>>) -> Self {
        let column = |it: E::Column| (it.as_str(), it.def().get_column_type().clone(), E::Model::get_value_type(it));
        Self(Arc::new(EntityDef {
            table: Self::table_of::<E>(),
            columns: E::Column::iter().map(column).collect(),
            key: E::PrimaryKey::iter().map(|key| key.into_column().as_str().to_owned()).collect(),
            relations: E::Relation::iter().map(|relation| (relation.name(), relation.def())).collect(),
            hooks,
        }))
    }

    /// The table of an entity, as [`Catalog::table`] takes it.
    pub fn table_of<E: EntityTrait>() -> String {
        table_name(&E::default().table_ref())
    }

    pub(crate) fn table(&self) -> &str {
        &self.0.table
    }

    pub(crate) fn hooks(&self) -> Option<&dyn Hooks> {
        self.0.hooks.as_deref()
    }

    pub(crate) fn relations(&self) -> &[(String, RelationDef)] {
        &self.0.relations
    }

    /// Narrows the table to the entity's columns, and adds what the database cannot tell.
    pub(crate) fn refine(&self, table: &mut Table, dialect: Dialect, faults: &mut Vec<CatalogError>) {
        for (name, declared, rust_type) in &self.0.columns {
            match table.columns.iter_mut().find(|column| column.name == *name) {
                Some(column) => {
                    if let Some(ty) = finer_type(&column.ty, declared, rust_type, dialect) {
                        column.ty = ty;
                    }
                }
                None => faults.push(
                    CatalogError::new(format!("table `{}` lacks the column `{name}` of its entity", table.name))
                        .near(name, table.columns.iter().map(|column| &column.name)),
                ),
            }
        }
        table.columns.retain(|column| self.0.columns.iter().any(|(name, ..)| column.name == *name));
        table.key.clone_from(&self.0.key);
        // SeaORM's `is_owner` marks the side that is referred to.
        for (_, relation) in self.relations().iter().filter(|(_, relation)| !relation.is_owner) {
            let (columns, references) = (column_names(&relation.from_col), column_names(&relation.to_col));
            table.foreign_keys.retain(|known| known.columns != columns);
            table.foreign_keys.push(ForeignKey { columns, table: table_name(&relation.to_tbl), references });
        }
    }
}

/// SQLite and MariaDB keep many types as text or bytes, and only the entity knows better.
fn finer_type(
    stored: &ColumnType,
    declared: &sea_query::ColumnType,
    rust_type: &ArrayType,
    dialect: Dialect,
) -> Option<ColumnType> {
    let is_vague = matches!(stored, ColumnType::Text | ColumnType::Bytes | ColumnType::Uuid { .. });
    let on_sqlite = dialect == Dialect::Sqlite;
    if dialect == Dialect::Postgres || !(is_vague || on_sqlite) {
        return None;
    }
    Some(match (declared, rust_type) {
        (sea_query::ColumnType::Enum { variants, .. }, _) => {
            ColumnType::Enum(variants.iter().map(ToString::to_string).collect())
        }
        (_, ArrayType::Json) => ColumnType::Json,
        (_, ArrayType::Bytes) => ColumnType::Bytes,
        _ if !on_sqlite => return None,
        (_, ArrayType::Uuid) => ColumnType::Uuid { binary: true },
        (_, ArrayType::String) if matches!(stored, ColumnType::Uuid { .. }) => ColumnType::Uuid { binary: false },
        (_, ArrayType::Bool) => ColumnType::Bool,
        (_, ArrayType::Decimal | ArrayType::BigDecimal) => ColumnType::Decimal,
        (_, ArrayType::ChronoDate | ArrayType::TimeDate) => ColumnType::Date,
        (_, ArrayType::ChronoTime | ArrayType::TimeTime) => ColumnType::Time,
        (_, ArrayType::ChronoDateTime | ArrayType::TimeDateTime) => ColumnType::DateTime,
        (_, ArrayType::ChronoDateTimeUtc | ArrayType::ChronoDateTimeLocal)
        | (_, ArrayType::ChronoDateTimeWithTimeZone | ArrayType::TimeDateTimeWithTimeZone) => ColumnType::DateTimeTz,
        (_, ArrayType::Int) => ColumnType::Int { bits: 32, unsigned: false },
        (_, ArrayType::SmallInt) => ColumnType::Int { bits: 16, unsigned: false },
        _ => return None,
    })
}

pub(crate) fn table_name(table: &TableRef) -> String {
    match table {
        TableRef::Table(TableName(Some(schema), table), _) => format!("{}.{table}", schema.1),
        other => other.sea_orm_table().to_string(),
    }
}

pub(crate) fn column_names(identity: &sea_orm::Identity) -> Vec<String> {
    identity.iter().map(ToString::to_string).collect()
}

impl Row {
    /// The row of an entity's model.
    pub fn from_entity<M: ModelTrait>(catalog: &Catalog, entity_model: &M) -> Result<Self, CatalogError> {
        Ok(Self::of_entity(catalog.table(&Entity::table_of::<M::Entity>())?, entity_model))
    }

    pub(crate) fn of_entity<M: ModelTrait>(model: &Model, entity_model: &M) -> Self {
        Self::new(model, |column| {
            let found = entity_column::<M::Entity>(column.name());
            found.map_or(Value::Null, |found| column.ty().read(entity_model.get(found).into()))
        })
    }

    /// The row as an entity's model. All of the entity's columns must have been selected.
    pub fn to_entity<M>(&self) -> Result<M, DbError>
    where
        M: ModelTrait<Entity: EntityTrait<Model = M, ActiveModel: TryIntoModel<M>>>,
    {
        let (table, wanted) = (self.model().table(), M::Entity::default());
        if table != sea_orm::EntityName::table_name(&wanted) {
            return Err(DbError::internal(format!("a row of `{table}` is no `{}`", std::any::type_name::<M>())));
        }
        let mut active = <<M::Entity as EntityTrait>::ActiveModel as ActiveModelTrait>::default();
        for column in <M::Entity as EntityTrait>::Column::iter() {
            let convert = |own| values::to_sea(self.get(own)?, crate::Column::ty(own), &M::get_value_type(column));
            let value = self.model().find_column(column.as_str()).and_then(convert);
            let unreadable = || DbError::internal(format!("`{table}.{}` is unread or does not fit", column.as_str()));
            active.try_set(column, value.ok_or_else(unreadable)?)?;
        }
        Ok(active.try_into_model()?)
    }
}

fn entity_column<E: EntityTrait>(name: &str) -> Option<E::Column> {
    E::Column::iter().find(|column| column.as_str() == name)
}
