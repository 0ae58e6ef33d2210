//! INSERT, UPDATE and DELETE.

use super::{Dialect, Scope, Sql};
use crate::{Changes, Column, Filter, Model};

impl Sql<'_> {
    pub(crate) fn insert(&mut self, model: &Model, rows: &[Changes]) -> &mut Self {
        let is_given = |column: &&Column| rows.iter().any(|row| row.get(column).is_some());
        let mut columns: Vec<_> = model.columns().iter().filter(is_given).collect();
        if columns.is_empty() {
            columns.extend(
                model.columns().iter().find(|column| self.dialect != Dialect::Sqlite || !column.is_generated()),
            );
        }
        self.push("INSERT INTO ").push(&model.0.qualified).push(" (").list(", ", &columns, |sql, column| {
            sql.push(&column.0.quoted);
        });
        self.push(") VALUES ").list(", ", rows, |sql, row| {
            sql.push("(").list(", ", &columns, |sql, column| {
                match (row.get(column), sql.dialect, &column.0.default) {
                    (Some(value), ..) => sql.bind_for(column, value),
                    (None, Dialect::Sqlite, Some(default)) => sql.push("(").push(default).push(")"),
                    (None, Dialect::Sqlite, None) => sql.push("NULL"),
                    (None, ..) => sql.push("DEFAULT"),
                };
            });
            sql.push(")");
        });
        self
    }

    pub(crate) fn update(&mut self, model: &Model, changes: &Changes, filter: &Filter) -> &mut Self {
        self.push("UPDATE ").push(&model.0.qualified).push(" SET ").list(
            ", ",
            changes.iter(),
            |sql, (column, value)| {
                sql.push(&column.0.quoted).push(" = ").bind_for(column, value);
            },
        );
        self.push(" WHERE ").filter(Scope::of(model), filter)
    }

    pub(crate) fn delete(&mut self, model: &Model, filter: &Filter) -> &mut Self {
        self.push("DELETE FROM ").push(&model.0.qualified).push(" WHERE ").filter(Scope::of(model), filter)
    }
}
