//! Creating rows, and reading back what the database made of them.

use sea_orm::ConnectionTrait;

use super::{Changes, Db, Write};
use crate::{Comparison, DbError, Dialect, Filter, Key, Model, Query, Row, Trashed, sql::Sql};

/// Below the parameter limit of every database.
const VALUES_PER_STATEMENT: usize = 32_000;

impl Db {
    /// Creates a row with its timestamps, and returns it whole.
    pub async fn insert(&self, model: &Model, changes: Changes) -> Result<Row, DbError> {
        self.insert_many(model, vec![changes]).await?.pop().ok_or_else(lost)
    }

    /// Creates rows in order, and returns them whole. Unless hooks must see each, they share a few statements.
    pub async fn insert_many(&self, model: &Model, mut rows: Vec<Changes>) -> Result<Vec<Row>, DbError> {
        self.expect_judgement()?;
        rows.iter_mut().for_each(|row| row.complete_new_row(model));
        let created = self.create(model, &rows).await?;
        self.permit(model, || created.iter().map(Write::Create).collect()).await.map(|()| created)
    }

    async fn create(&self, model: &Model, rows: &[Changes]) -> Result<Vec<Row>, DbError> {
        let mut created = Vec::with_capacity(rows.len());
        if let Some(hooks) = model.hooks() {
            for row in rows {
                created.push(hooks.insert(self, model, row).await?);
            }
            return Ok(created);
        }
        let widest = model.columns().iter().filter(|it| rows.iter().any(|row| row.get(it).is_some())).count();
        let has_key = |row: &Changes| model.key().iter().all(|column| row.get(column).is_some());
        let on_mysql = self.dialect() == Dialect::MySql;
        let runs = rows.chunk_by(|one, other| !on_mysql || has_key(one) == has_key(other));
        for rows in runs.flat_map(|run| run.chunks(VALUES_PER_STATEMENT / widest.max(1))).collect::<Vec<_>>() {
            let mut sql = self.sql();
            sql.insert(model, rows);
            let is_numbered = matches!(model.key(), [only] if only.is_auto_increment());
            // A key that is neither given nor numbered cannot be found again. MariaDB at least has RETURNING.
            let inserted = match on_mysql && (has_key(&rows[0]) || is_numbered) {
                true => self.insert_then_read(sql, model, rows).await?,
                false => self.returning(sql, &Query::new(model)).await?,
            };
            if inserted.len() != rows.len() {
                return Err(lost());
            }
            created.extend(inserted);
        }
        Ok(created)
    }

    pub(super) async fn returning(&self, mut sql: Sql<'_>, query: &Query) -> Result<Vec<Row>, DbError> {
        let selected = sql.returning(query);
        let cells = self.cells(sql, selected.types()).await?;
        Ok(selected.into_block(cells).into_rows().collect())
    }

    async fn insert_then_read(&self, sql: Sql<'_>, model: &Model, rows: &[Changes]) -> Result<Vec<Row>, DbError> {
        let first_number = self.execute_raw(sql.finish()?).await?.last_insert_id();
        let (db, mut query) = (self.unrestricted(), Query::new(model));
        query.trashed(Trashed::With);
        let key = |row: &Changes| Key::new(model.key(), model.key().iter().filter_map(|column| row.get(column)));
        match model.key() {
            [] => Ok(rows.iter().map(|row| Row::new(model, |it| row.get(it).cloned().unwrap_or_default())).collect()),
            // The rows of one statement get the next numbers, with none of another transaction between them.
            [column] if column.is_auto_increment() && rows[0].get(column).is_none_or(|it| it.as_i64() == Some(0)) => {
                query.filter(Filter::compare(column, Comparison::Ge, first_number));
                db.rows(query.limit(rows.len() as u64)).await
            }
            columns => {
                Ok(db.find_each(&query, columns, rows.iter().map(key).collect()).await?.into_iter().flatten().collect())
            }
        }
    }
}

pub(super) fn lost() -> DbError {
    DbError::internal("a row that was written could not be read back")
}
