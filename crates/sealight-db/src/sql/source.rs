//! The FROM and WHERE of a query, where soft deletes and row rules are applied so that no read can forget them.

use super::Sql;
use crate::{Column, Comparison, Filter, Model, Operand, Query, Relation, Trashed};

/// The tables that a filter or an order can name.
#[derive(Clone, Copy)]
pub(crate) struct Scope<'s> {
    pub model: &'s Model,
    pub alias: &'s str,
    pub pivot_alias: Option<&'s str>,
}

impl<'s> Scope<'s> {
    pub(super) fn of(model: &'s Model) -> Self {
        Self { model, alias: &model.0.quoted, pivot_alias: None }
    }

    /// A table goes by its own name, which is how SeaORM's conditions refer to it, unless that name is taken.
    pub(super) fn new(model: &'s Model, relation: Option<&'s Relation>, outer: Option<Scope<'_>>) -> Self {
        let outer = outer.map_or("", |outer| outer.alias);
        let alias = if model.0.quoted == outer { "_inner" } else { &model.0.quoted };
        let pivot_alias = relation.and_then(Relation::via).map(|via| match via.model.0.quoted.as_str() {
            taken if taken == outer || taken == alias => "_via",
            own => own,
        });
        Self { model, alias, pivot_alias }
    }
}

impl Sql<'_> {
    pub(super) fn column(&mut self, alias: &str, column: &Column) -> &mut Self {
        self.push(alias).push(".").push(&column.0.quoted)
    }

    fn table(&mut self, model: &Model, alias: &str) {
        self.push(&model.0.qualified);
        if alias != model.0.quoted {
            self.push(" ").push(alias);
        }
    }

    /// The empty branch gives the values their columns' names, types and collations.
    fn row_as_table(&mut self, scope: Scope<'_>, row: &crate::Row) {
        self.push("(SELECT ").list(", ", scope.model.readable_columns(), |sql, column| _ = sql.push(&column.0.quoted));
        self.push(" FROM ").push(&scope.model.0.qualified).push(" WHERE FALSE UNION ALL SELECT ");
        self.list(", ", scope.model.readable_columns(), |sql, column| {
            sql.bind_for(column, &row.get(column).and_then(|value| column.ty().conform(value)).unwrap_or_default());
        });
        self.push(") ").push(scope.alias);
    }

    /// Writes ` FROM … WHERE …`, after which the caller can go on with ` AND …`.
    pub(super) fn source(&mut self, scope: Scope<'_>, query: &Query, relation: Option<&Relation>) {
        self.push(" FROM ");
        match (&query.base, &query.only_row) {
            (Some(base), _) => self.base_table(scope, base),
            (None, Some(row)) => self.row_as_table(scope, row),
            (None, None) => self.table(scope.model, scope.alias),
        }
        let via = relation.and_then(|relation| Some((relation, relation.via()?, scope.pivot_alias?)));
        if let Some((relation, via, alias)) = via {
            self.push(" JOIN ").table(&via.model, alias);
            self.push(" ON ");
            self.list(" AND ", via.target_columns.iter().zip(relation.target_columns()), |sql, (one, other)| {
                sql.columns_equal((alias, one), (scope.alias, other));
            });
        }
        self.join_searches(scope, query);
        self.push(" WHERE TRUE");
        self.visibility(scope, query.trashed, &query.lifted_scopes);
        if let Some((_, via, alias)) = via {
            self.visibility(Scope { model: &via.model, alias, pivot_alias: None }, Trashed::Without, &[]);
        }
        for filter in relation.map(Relation::constraint).iter().chain(&query.filters) {
            self.and(scope, filter);
        }
    }

    pub(super) fn and(&mut self, scope: Scope<'_>, filter: &Filter) {
        if !filter.is_always() {
            self.push(" AND ").filter(scope, filter);
        }
    }

    fn visibility(&mut self, scope: Scope<'_>, trashed: Trashed, lifted_scopes: &[String]) {
        if let Some(deleted_at) = scope.model.deleted_at().filter(|_| trashed != Trashed::With) {
            let test = if trashed == Trashed::Only { " IS NOT NULL" } else { " IS NULL" };
            self.push(" AND ").column(scope.alias, deleted_at).push(test);
        }
        if let Some(rules) = self.rules.take() {
            self.and(scope, &rules.filter(scope.model, lifted_scopes));
            self.rules = Some(rules);
        }
    }

    /// Writes ` FROM … WHERE …` for the rows that are related to the current row of `outer`.
    pub(super) fn related_source(&mut self, outer: Scope<'_>, inner: Scope<'_>, relation: &Relation, query: &Query) {
        self.source(inner, query, Some(relation));
        for (link, parent) in relation.link().iter().zip(relation.parent_columns()) {
            let alias = self.alias_of(inner, link);
            self.push(" AND ").columns_equal((alias, &link.column), (outer.alias, parent));
        }
    }

    pub(super) fn alias_of<'s>(&mut self, scope: Scope<'s>, operand: &Operand) -> &'s str {
        let alias = if operand.on_pivot { scope.pivot_alias } else { Some(scope.alias) };
        alias.filter(|_| operand.on_pivot || operand.column.0.model == scope.model.0.id).unwrap_or_else(|| {
            let (column, table) = (operand.column.name(), scope.model.table());
            self.refuse(crate::DbError::internal(format!("`{column}` is not a column of this query of `{table}`")));
            scope.alias
        })
    }

    /// A polymorphic id is often text where the key is a number, which PostgreSQL does not compare by itself.
    fn columns_equal(&mut self, (alias, one): (&str, &Column), (other_alias, other): (&str, &Column)) {
        let differ = std::mem::discriminant(one.ty()) != std::mem::discriminant(other.ty())
            && !(one.ty().is_number() && other.ty().is_number());
        let cast = if differ && self.dialect == super::Dialect::Postgres { "::text" } else { "" };
        self.column(alias, one).push(cast).comparison(Comparison::Eq).column(other_alias, other).push(cast);
    }
}
