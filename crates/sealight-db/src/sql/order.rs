//! ORDER BY. The primary key always comes last, so that an order is total.

use std::borrow::Cow;

use sea_orm::sea_query::SelectStatement;

use super::{Dialect, Scope, Sql};
use crate::{
    ColumnType, Direction, Nulls, Operand, Order, Query, Value,
    query::{Part, SortKey},
};

/// One term of an order, as it runs in this statement.
pub(super) struct Term<'q> {
    pub key: Cow<'q, SortKey>,
    pub descending: bool,
    pub nulls_first: bool,
    pub nullable: bool,
    pub base: Option<&'q SelectStatement>,
    /// Whether a cursor will be compared with it.
    pub for_keyset: bool,
}

impl Sql<'_> {
    pub(super) fn terms<'q>(&self, query: &'q Query) -> Vec<Term<'q>> {
        let backwards = query.keyset.as_ref().is_some_and(|keyset| keyset.backwards);
        let term = |key: Cow<'q, SortKey>, direction, nulls| {
            let descending = direction == Direction::Descending;
            let nulls_first = match nulls {
                Some(nulls) => nulls == Nulls::First,
                None => self.nulls_come_first(descending),
            };
            let nullable = match &*key {
                SortKey::Operand(operand) => operand.column.is_nullable() || operand.part != Part::Whole,
                SortKey::Aggregate(.., aggregate) => !aggregate.is_count(),
                SortKey::Base | SortKey::Score(_) | SortKey::Place(_) => false,
                _ => true,
            };
            let (descending, nulls_first) = (descending != backwards, nulls_first != backwards);
            let (base, for_keyset) = (query.base.as_deref(), query.keyset.is_some());
            Term { key, descending, nulls_first, nullable, base, for_keyset }
        };
        let is_written = |order: &&Order| match (&order.key, &query.base) {
            (SortKey::Base, Some(base)) => self.base_has_order(&query.model, base),
            _ => true,
        };
        let orders = query.orders.iter().filter(is_written).chain(&query.relevance);
        let mut terms: Vec<_> = orders.map(|it| term(Cow::Borrowed(&it.key), it.direction, it.nulls)).collect();
        for column in query.model.key() {
            if !terms.iter().any(|term| term.whole_column().is_some_and(|it| !it.on_pivot && it.column == *column)) {
                terms.push(term(Cow::Owned(SortKey::Operand(column.into())), Direction::Ascending, None));
            }
        }
        terms
    }

    fn nulls_come_first(&self, descending: bool) -> bool {
        (self.dialect == Dialect::Postgres) == descending
    }

    /// Writes ` ORDER BY …`, with `expression` for what each term sorts by.
    pub(super) fn order_by(&mut self, terms: &[Term<'_>], mut expression: impl FnMut(&mut Self, usize, &Term<'_>)) {
        self.push(if terms.is_empty() { "" } else { " ORDER BY " });
        self.list(", ", terms.iter().enumerate(), |sql, (at, term)| {
            let moves_nulls = term.nullable && term.nulls_first != sql.nulls_come_first(term.descending);
            if moves_nulls && sql.dialect == Dialect::MySql {
                expression(sql, at, term);
                sql.push(if term.nulls_first { " IS NULL DESC, " } else { " IS NULL, " });
            }
            expression(sql, at, term);
            sql.push(if term.descending { " DESC" } else { "" });
            if moves_nulls && sql.dialect != Dialect::MySql {
                sql.push(if term.nulls_first { " NULLS FIRST" } else { " NULLS LAST" });
            }
        });
    }

    pub(super) fn order(&mut self, scope: Scope<'_>, terms: &[Term<'_>]) {
        self.order_by(terms, |sql, _, term| {
            sql.sort_key(scope, term);
        });
    }

    pub(super) fn sort_key(&mut self, scope: Scope<'_>, term: &Term<'_>) -> &mut Self {
        match &*term.key {
            SortKey::Operand(operand) => self.sort_operand(scope, operand, term.for_keyset),
            SortKey::Aggregate(relation, query, aggregate) => {
                let inner = Scope::new(&query.model, Some(relation), Some(scope));
                self.push("(SELECT ").aggregate(inner, aggregate).related_source(scope, inner, relation, query);
                self.push(")")
            }
            SortKey::Related(relation, query, operand) => {
                let inner = Scope::new(&query.model, Some(relation), Some(scope));
                self.push("(SELECT ").sort_operand(inner, operand, term.for_keyset);
                self.related_source(scope, inner, relation, query);
                self.order(inner, &self.terms(query));
                self.push(" LIMIT 1)")
            }
            SortKey::Score(search) => self.score(*search),
            SortKey::Place(keys) => self.place_among(scope, keys),
            SortKey::Base => match term.base {
                Some(base) => self.base_order(scope, base),
                None => self,
            },
        }
    }

    fn sort_operand(&mut self, scope: Scope<'_>, operand: &Operand, for_keyset: bool) -> &mut Self {
        let ty = operand.ty(&Value::Null);
        if for_keyset && self.sorts_by_position(operand) {
            self.push("(").operand(scope, operand, &ty).push(" + 0)")
        } else if operand.column.0.indexed {
            // Normalizing would keep SQLite from the index.
            self.operand(scope, operand, &ty)
        } else {
            self.normalized(&ty, |sql| sql.operand(scope, operand, &ty))
        }
    }

    /// MySQL sorts an enum by its position, but compares it as text.
    pub(super) fn sorts_by_position(&self, operand: &Operand) -> bool {
        self.dialect == Dialect::MySql && operand.column.0.sql_type.starts_with("enum") && operand.part == Part::Whole
    }
}

impl Term<'_> {
    pub(super) fn whole_column(&self) -> Option<&Operand> {
        match &*self.key {
            SortKey::Operand(operand) if operand.part == Part::Whole => Some(operand),
            _ => None,
        }
    }

    /// The type of the term's value, and its cast on PostgreSQL. SQLite's values are taken as they come.
    pub(super) fn ty(&self, sql: &Sql<'_>) -> (ColumnType, Option<&str>) {
        match &*self.key {
            _ if sql.dialect == Dialect::Sqlite => (ColumnType::Unknown, None),
            SortKey::Operand(operand) | SortKey::Related(.., operand) => match sql.sorts_by_position(operand) {
                true => (ColumnType::BIGINT, None),
                false => (operand.ty(&Value::Null).into_owned(), operand.cast()),
            },
            SortKey::Aggregate(.., aggregate) => (aggregate.ty(), None),
            SortKey::Score(_) => (ColumnType::Double, None),
            SortKey::Place(_) => (ColumnType::BIGINT, None),
            SortKey::Base => (ColumnType::Unknown, None),
        }
    }
}
