//! SeaORM entities: what they add to the catalog, and their rows as models.

mod hooks;
mod refine;
mod values;

use std::sync::Arc;

use sea_orm::{
    ActiveModelTrait, EntityTrait, IdenStatic, IntoActiveModel, Iterable, ModelTrait, PrimaryKeyToColumn, RelationDef,
    RelationTrait, TryIntoModel,
    sea_query::{TableName, TableRef},
};

pub(crate) use self::hooks::Hooks;
use self::refine::Field;
use crate::{Catalog, CatalogError, DbError, Model, Row, Value};

/// A SeaORM entity, with its type erased.
#[derive(Clone)]
pub struct Entity(Arc<EntityDef>);

struct EntityDef {
    table: String,
    fields: Vec<Field>,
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
        Self(Arc::new(EntityDef {
            table: Self::table_of::<E>(),
            fields: E::Column::iter().map(Field::of::<E>).collect(),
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
            let stored = self.model().find_column(column.as_str()).and_then(|own| Some((own, self.get(own)?)));
            stored
                .and_then(|(own, value)| values::set(&mut active, own, value))
                .ok_or_else(|| DbError::internal(format!("`{table}.{}` is unread or does not fit", column.as_str())))?;
        }
        Ok(active.try_into_model()?)
    }
}

fn entity_column<E: EntityTrait>(name: &str) -> Option<E::Column> {
    E::Column::iter().find(|column| column.as_str() == name)
}
