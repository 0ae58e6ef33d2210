//! Reading the rows of one query.

use super::Db;
use crate::{Aggregate, Column, DbError, Filter, Key, Operand, Query, Row, Value, sql::Parents};

impl Db {
    /// The rows that `query` finds.
    pub async fn rows(&self, query: &Query) -> Result<Vec<Row>, DbError> {
        self.rows_for(query, None).await
    }

    /// The first row that `query` finds.
    pub async fn first(&self, mut query: Query) -> Result<Option<Row>, DbError> {
        Ok(self.rows(query.limit(1)).await?.pop())
    }

    /// The rows of `query` whose `columns` have one of `keys`, in as few statements as the database allows.
    pub async fn rows_with_keys(&self, query: &Query, columns: &[Column], keys: &[Key]) -> Result<Vec<Row>, DbError> {
        let mut rows = Vec::new();
        for filter in self.key_filters(columns, keys) {
            rows.extend(self.rows(query.clone().also_select(&columns.iter().collect()).filter(filter)).await?);
            self.check_size(rows.len())?;
        }
        Ok(rows)
    }

    /// Whether `query` would find `row` if its table held just that. A query with a builder or a search asks the real
    /// table for the row's key instead.
    pub async fn matches(&self, row: &Row, query: &Query) -> Result<bool, DbError> {
        let (model, mut query) = (row.model(), query.clone());
        let rules = self.request.as_ref().and_then(|request| request.rules.as_ref());
        let is_ruled = rules.is_some_and(|rules| !rules.filter(model, &query.lifted_scopes).is_always());
        if !is_ruled && query.filter_count() == 0 && query.trashed == crate::Trashed::With {
            return Ok(true);
        }
        if query.base.is_some() || !query.searches.is_empty() {
            query.filter(Filter::keys(model.key(), row.key()));
        } else {
            query.only_row = Some(row.clone());
        }
        Ok(self.aggregate(&query, &Aggregate::Count).await?.as_i64() > Some(0))
    }

    /// Whether a replica answers the reads.
    #[doc(hidden)]
    pub fn may_lag(&self) -> bool {
        self.request.as_ref().is_some_and(|request| request.replica.is_some())
    }

    /// An aggregate over the rows that `query` finds, whatever its limit.
    pub async fn aggregate(&self, query: &Query, aggregate: &Aggregate) -> Result<Value, DbError> {
        let mut sql = self.sql();
        sql.select_aggregate(query, aggregate, None);
        Ok(self.cells(sql, [aggregate.ty()].into()).await?.pop().unwrap_or_default())
    }

    pub(super) async fn rows_for(&self, query: &Query, parents: Option<Parents<'_>>) -> Result<Vec<Row>, DbError> {
        if query.limit == Some(0) {
            return Ok(Vec::new());
        }
        let mut sql = self.sql();
        let selected = sql.select(query, parents, self.pool.most_rows + 1);
        let cells = self.cells(sql, selected.types()).await?;
        let rows = selected.into_block(cells).into_rows();
        self.check_size(rows.len())?;
        Ok(rows.collect())
    }

    pub(super) fn check_size(&self, rows: usize) -> Result<(), DbError> {
        if rows as u64 > self.pool.most_rows { Err(DbError::TooManyRows(self.pool.most_rows)) } else { Ok(()) }
    }

    /// One filter for each statement that the keys need.
    pub(super) fn key_filters(&self, columns: &[Column], keys: &[Key]) -> Vec<Filter> {
        let operands: Vec<_> = columns.iter().map(Operand::from).collect();
        let chunks = keys.chunks(self.dialect().keys_per_statement(&operands));
        chunks.map(|keys| Filter::among(operands.clone(), keys.to_vec())).collect()
    }
}
