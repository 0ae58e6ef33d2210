//! Changing and deleting rows that have been read whole. Soft deletes, timestamps and entity hooks apply.

use sea_orm::ConnectionTrait;

use super::{Changes, Db, Write};
use crate::{Column, DbError, Dialect, Filter, Key, Model, Query, Row, Trashed, Value};

impl Db {
    /// Writes the changes that make a difference, and returns the row as it then is.
    pub async fn update(&self, row: &Row, changes: &Changes) -> Result<Row, DbError> {
        self.expect_judgement()?;
        let updated = self.change(row, changes.differing_from(row)).await?;
        // Even an update that changes nothing is judged, because its answer shows the row and confirms a guess.
        self.permit(row.model(), || vec![Write::Update(row, &updated)]).await.map(|()| updated)
    }

    async fn change(&self, row: &Row, mut changes: Changes) -> Result<Row, DbError> {
        let model = row.model();
        if changes.is_empty() {
            return Ok(row.clone());
        }
        changes.stamp(model.updated_at());
        let key = row.key().ok_or_else(|| keyless(model))?;
        if let Some(hooks) = model.hooks() {
            // An `ActiveModel` finds its row by its key, and so cannot change that.
            let mut new_key = Changes::default();
            for column in model.key() {
                if let Some(value) = changes.get(column).cloned() {
                    new_key.set(column, &value)?;
                    changes.remove(column);
                }
            }
            self.update_directly(std::slice::from_ref(row), model.key(), &new_key).await?;
            return hooks.update(self, &new_key.applied_to(row), &changes).await;
        }
        let mut sql = self.sql();
        sql.update(model, &changes, &Filter::keys(model.key(), [key]));
        let updated = if self.dialect() == Dialect::MySql {
            self.execute_raw(sql.finish()?).await?;
            let mut query = Query::new(model);
            // Only a locking read sees a row that is newer than the transaction's snapshot.
            query.for_update().trashed(Trashed::With).filter(Filter::keys(model.key(), changes.applied_to(row).key()));
            self.unrestricted().rows(&query).await?.pop()
        } else {
            self.returning(sql, &Query::new(model)).await?.pop()
        };
        updated.ok_or_else(|| DbError::internal("the row to update is gone"))
    }

    /// Gives rows of one model the same changes, and returns them with those applied. The rows are found by the
    /// columns of `identity`, which is the primary key unless a pivot table has none.
    pub async fn update_all(&self, rows: &[Row], identity: &[Column], changes: &Changes) -> Result<Vec<Row>, DbError> {
        let Some(model) = rows.first().map(Row::model) else { return Ok(Vec::new()) };
        let mut updated = Vec::with_capacity(rows.len());
        if model.has_hooks() {
            for row in rows {
                updated.push(self.update(row, changes).await?);
            }
            return Ok(updated);
        }
        let mut stamped = changes.clone();
        stamped.stamp(model.updated_at());
        let mut differing = Vec::new();
        for row in rows {
            let differs = !changes.differing_from(row).is_empty();
            differing.extend(differs.then(|| row.clone()));
            updated.push(if differs { stamped.applied_to(row) } else { row.clone() });
        }
        self.permit(model, || rows.iter().zip(&updated).map(|(old, new)| Write::Update(old, new)).collect()).await?;
        self.update_directly(&differing, identity, &stamped).await?;
        Ok(updated)
    }

    /// Deletes rows of one model, softly if it has soft deletes, and returns them as they were left.
    pub async fn delete(&self, rows: &[Row]) -> Result<Vec<Row>, DbError> {
        let Some(model) = rows.first().map(Row::model) else { return Ok(Vec::new()) };
        let Some(deleted_at) = model.deleted_at() else {
            return self.force_delete(rows, model.key()).await.map(|()| rows.to_vec());
        };
        self.permit(model, || rows.iter().map(Write::Delete).collect()).await?;
        let mut mark = Changes::default();
        mark.stamp([deleted_at].into_iter().chain(model.updated_at()));
        match model.hooks() {
            Some(hooks) => {
                for row in rows {
                    hooks.delete(self, row, Some(&mark)).await?;
                }
            }
            None => self.update_directly(rows, model.key(), &mark).await?,
        }
        Ok(rows.iter().map(|row| mark.applied_to(row)).collect())
    }

    /// Removes rows of one model for good. For `identity`, see [`update_all`](Self::update_all).
    pub async fn force_delete(&self, rows: &[Row], identity: &[Column]) -> Result<(), DbError> {
        let Some(model) = rows.first().map(Row::model) else { return Ok(()) };
        self.permit(model, || rows.iter().map(Write::Delete).collect()).await?;
        if let Some(hooks) = model.hooks() {
            for row in rows {
                hooks.delete(self, row, None).await?;
            }
            return Ok(());
        }
        for filter in self.row_filters(rows, identity)? {
            let mut sql = self.sql();
            sql.delete(model, &filter);
            self.execute_raw(sql.finish()?).await?;
        }
        Ok(())
    }

    /// Makes other transactions that are about to create a row with these values wait for this one. It is for an
    /// upsert that found nothing, and must then look again if this returns true. With `is_one_of_many`, it first
    /// waits for others that reserve many values in this table, since two of those would deadlock.
    #[doc(hidden)]
    pub async fn reserve(&self, model: &Model, values: &[Value], is_one_of_many: bool) -> Result<bool, DbError> {
        // SQLite has one writer anyway. On MySQL, the locking read has locked the gap, and the loser is run again.
        if self.dialect() != Dialect::Postgres {
            return Ok(false);
        }
        if is_one_of_many {
            let mut sql = self.sql();
            sql.push("SELECT pg_advisory_xact_lock(hashtext(").parameter(model.table()).push("), 64)");
            self.execute_raw(sql.finish()?).await?;
        }
        let values = values.iter().map(Value::to_string).collect::<String>().to_lowercase();
        let mut sql = self.sql();
        // Values share 64 locks for each table, because a transaction may hold only so many.
        sql.push("SELECT pg_advisory_xact_lock(hashtext(").parameter(model.table());
        sql.push("), hashtext(").parameter(values).push(") & 63)");
        self.execute_raw(sql.finish()?).await?;
        Ok(true)
    }

    pub(crate) async fn update_directly(
        &self,
        rows: &[Row],
        identity: &[Column],
        changes: &Changes,
    ) -> Result<(), DbError> {
        let Some(model) = rows.first().map(Row::model).filter(|_| !changes.is_empty()) else { return Ok(()) };
        for filter in self.row_filters(rows, identity)? {
            let mut sql = self.sql();
            sql.update(model, changes, &filter);
            self.execute_raw(sql.finish()?).await?;
        }
        Ok(())
    }

    fn row_filters(&self, rows: &[Row], identity: &[Column]) -> Result<Vec<Filter>, DbError> {
        let key = |row: &Row| row.key_of(identity).filter(|key| !key.is_empty()).ok_or_else(|| keyless(row.model()));
        Ok(self.key_filters(identity, &rows.iter().map(key).collect::<Result<Vec<Key>, _>>()?))
    }
}

fn keyless(model: &Model) -> DbError {
    DbError::internal(format!("a row of `{}` has no usable key", model.table()))
}
