//! Aggregates over a query's rows.

use super::{Dialect, Parents, Scope, Sql};
use crate::{Aggregate, Column, ColumnType, DbError, Query};

impl Sql<'_> {
    /// One row with the aggregate, or one for each parent that has rows, with its key after the aggregate.
    pub(crate) fn select_aggregate(&mut self, query: &Query, aggregate: &Aggregate, parents: Option<Parents<'_>>) {
        let relation = parents.map(|parents| parents.relation);
        let scope = Scope::new(&query.model, relation, None);
        let link = parents.map_or(&[][..], |parents| parents.link);
        self.push("SELECT ").aggregate(scope, aggregate);
        for operand in link {
            let alias = self.alias_of(scope, operand);
            self.push(", ").readable(alias, &operand.column);
        }
        self.source(scope, query, relation);
        if let Some(parents) = parents {
            self.push(" AND ").among(scope, link, parents.keys).push(" GROUP BY ");
            self.list(", ", link, |sql, operand| {
                sql.operand(scope, operand, operand.column.ty());
            });
        }
    }

    pub(super) fn aggregate(&mut self, scope: Scope<'_>, aggregate: &Aggregate) -> &mut Self {
        if !aggregate.is_defined() {
            self.refuse(DbError::InvalidValue("That function does not apply to the type of that column.".into()));
        }
        let (function, column) = match aggregate {
            Aggregate::Count => return self.push("COUNT(*)"),
            Aggregate::CountOf(columns) => return self.count(scope, columns, false),
            Aggregate::CountDistinct(columns) => return self.count(scope, columns, true),
            Aggregate::Sum(column) => ("SUM(", column),
            Aggregate::Avg(column) => ("AVG(", column),
            Aggregate::Min(column) => ("MIN(", column),
            Aggregate::Max(column) => ("MAX(", column),
        };
        let is_mean = matches!(aggregate, Aggregate::Avg(_));
        let conversion = match (self.dialect, column.ty()) {
            (Dialect::Postgres, ColumnType::Bool) => "::int",
            (Dialect::Postgres, ColumnType::Uuid { .. } | ColumnType::Enum(_)) => "::text",
            (Dialect::Postgres, ColumnType::Float) if aggregate.ty() == ColumnType::Double => "::float8",
            // MySQL rounds the mean of exact numbers to four more places.
            (Dialect::MySql, _) if is_mean => " * 1e0",
            _ => "",
        };
        let result = match (self.dialect, column.ty()) {
            (Dialect::Postgres, _) if is_mean => ")::float8",
            (Dialect::Postgres, ColumnType::TimeTz) => ")::text",
            _ => ")",
        };
        self.push(function).column(scope.alias, column).push(conversion).push(result)
    }

    fn count(&mut self, scope: Scope<'_>, columns: &[Column], distinct: bool) -> &mut Self {
        self.push(if distinct { "COUNT(DISTINCT " } else { "COUNT(" });
        let column = |sql: &mut Self, column: &Column| {
            sql.operand(scope, &column.into(), column.ty());
        };
        if distinct && !columns.is_empty() && (columns.len() == 1 || self.dialect == Dialect::MySql) {
            self.list(", ", columns, column);
            return self.push(")");
        }
        self.push("CASE WHEN TRUE");
        for column in columns {
            self.push(" AND ").column(scope.alias, column).push(" IS NOT NULL");
        }
        let (open, separator, close) = match self.dialect {
            _ if !distinct || columns.is_empty() => return self.push(" THEN 1 END)"),
            Dialect::Sqlite => (" THEN quote(", ") || ',' || quote(", ") END)"),
            _ => (" THEN (", ", ", ") END)"),
        };
        self.push(open).list(separator, columns, column);
        self.push(close)
    }
}
