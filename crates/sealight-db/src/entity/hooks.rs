//! Writes that go through an entity's `ActiveModel`, so that its `ActiveModelBehavior` runs.

use std::marker::PhantomData;

use async_trait::async_trait;
use sea_orm::{
    ActiveModelBehavior, ActiveModelTrait, ColumnTrait, EntityTrait, IntoActiveModel, ModelTrait, QueryFilter,
    TryIntoModel,
};

use super::{entity_column, values};
use crate::{Changes, Column, Db, DbError, Model, Row, Value};

#[async_trait]
pub(crate) trait Hooks: Send + Sync {
    async fn insert(&self, db: &Db, model: &Model, changes: &Changes) -> Result<Row, DbError>;

    async fn update(&self, db: &Db, row: &Row, changes: &Changes) -> Result<Row, DbError>;

    /// With `mark`, the row is updated instead, but it is still the delete hooks that run.
    async fn delete(&self, db: &Db, row: &Row, mark: Option<&Changes>) -> Result<(), DbError>;
}

#[derive(Default)]
pub(super) struct Of<E>(PhantomData<fn() -> E>);

#[async_trait]
impl<E> Hooks for Of<E>
where
    E: EntityTrait<Model: IntoActiveModel<E::ActiveModel> + Sync, ActiveModel: TryIntoModel<E::Model> + Send + Sync>,
{
    async fn insert(&self, db: &Db, model: &Model, changes: &Changes) -> Result<Row, DbError> {
        // A null key asks for a new one, which a hook may make.
        let mut given = changes.clone();
        model.key().iter().filter(|key| changes.get(key).is_some_and(Value::is_null)).for_each(|key| given.remove(key));
        let active = apply::<E>(<E::ActiveModel as ActiveModelBehavior>::new(), &given)?;
        Ok(Row::of_entity(model, &active.insert(db).await?))
    }

    async fn update(&self, db: &Db, row: &Row, changes: &Changes) -> Result<Row, DbError> {
        let active = apply::<E>(stored::<E>(db, row).await?, changes)?;
        Ok(Row::of_entity(row.model(), &active.update(db).await?))
    }

    async fn delete(&self, db: &Db, row: &Row, mark: Option<&Changes>) -> Result<(), DbError> {
        let active = stored::<E>(db, row).await?;
        match mark {
            Some(mark) => {
                let active = active.before_delete(db).await?;
                db.update_directly(std::slice::from_ref(row), row.model().key(), mark).await?;
                apply::<E>(active, mark)?.after_delete(db).await?;
            }
            None => _ = active.delete(db).await?,
        }
        Ok(())
    }
}

/// The row with every field unchanged.
async fn stored<E>(db: &Db, row: &Row) -> Result<E::ActiveModel, DbError>
where
    E: EntityTrait<Model: IntoActiveModel<E::ActiveModel>, ActiveModel: TryIntoModel<E::Model>>,
{
    if let Ok(model) = row.to_entity::<E::Model>() {
        return Ok(model.into_active_model());
    }
    // The entity has a type that only SeaORM can read.
    let mut select = E::find();
    for column in row.model().key() {
        let (column, value) = field::<E>(column, row.get(column).unwrap_or(&Value::Null))?;
        select = select.filter(column.eq(value));
    }
    let model = select.one(db).await?.ok_or_else(|| DbError::internal("the row is gone"))?;
    Ok(model.into_active_model())
}

fn apply<E: EntityTrait>(mut active: E::ActiveModel, changes: &Changes) -> Result<E::ActiveModel, DbError> {
    for (column, value) in changes.iter() {
        values::set(&mut active, column, value).ok_or_else(|| column.refusal())?;
    }
    Ok(active)
}

fn field<E: EntityTrait>(column: &Column, value: &Value) -> Result<(E::Column, sea_orm::Value), DbError> {
    let field = entity_column::<E>(column.name()).ok_or_else(|| column.refusal())?;
    let value = values::to_sea(value, column.ty(), &E::Model::get_value_type(field));
    Ok((field, value.ok_or_else(|| column.refusal())?))
}
