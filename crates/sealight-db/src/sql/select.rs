//! SELECT, for a query alone or for all the parents of a relation.

use std::sync::{Arc, OnceLock};

use super::{Dialect, Scope, Sql, keyset::Bound, order::Term};
use crate::{
    Column, ColumnSet, ColumnType, Key, Model, Operand, Query, Relation, Value,
    row::{Block, Layout},
};

/// The parents whose related rows are wanted.
#[derive(Clone, Copy)]
pub(crate) struct Parents<'p> {
    pub relation: &'p Relation,
    /// The relation's [`link`](Relation::link), and the values that it must have.
    pub link: &'p [Operand],
    pub keys: &'p [Key],
}

/// The cells of each row that a statement returns.
pub(crate) struct Selected<'q> {
    own: (&'q Model, Vec<&'q Column>),
    pivot: Option<(&'q Model, Vec<&'q Column>)>,
    sort_types: Vec<ColumnType>,
}

impl<'q> Selected<'q> {
    fn new(query: &'q Query, parents: Option<Parents<'q>>) -> Self {
        let link = parents.map_or(&[][..], |parents| parents.link);
        let pick = |model: &'q Model, set: &ColumnSet, on_pivot: bool| {
            let is_link = |column: &Column| link.iter().any(|it| it.on_pivot == on_pivot && it.column == *column);
            let mut columns: Vec<_> = model.readable_columns().filter(|it| set.contains(it) || is_link(it)).collect();
            if columns.is_empty() {
                columns.extend(model.key().iter().chain(model.readable_columns()).next());
            }
            (model, columns)
        };
        let via = parents.and_then(|parents| parents.relation.via());
        let pivot = via.map(|via| pick(&via.model, &query.pivot_columns, true));
        Self { own: pick(&query.model, &query.columns, false), pivot, sort_types: Vec::new() }
    }

    fn columns(&self) -> impl Iterator<Item = &'q Column> {
        self.own.1.iter().chain(self.pivot.iter().flat_map(|(_, columns)| columns)).copied()
    }

    pub(crate) fn types(&self) -> Arc<[ColumnType]> {
        self.columns().map(Column::ty).chain(&self.sort_types).cloned().collect()
    }

    pub(crate) fn into_block(self, cells: Vec<Value>) -> Block {
        let columns = self.columns().count();
        let width = columns + self.sort_types.len();
        let layout = |(model, columns): (&Model, Vec<&Column>), first| Layout::new(model, columns, first);
        let pivot = self.pivot.map(|pivot| layout(pivot, self.own.1.len()));
        Block {
            own: layout(self.own, 0),
            pivot,
            sort_values: columns..width,
            width,
            cells,
            bulk_of_row: OnceLock::new(),
        }
    }
}

/// What every form of the statement shares.
struct Parts<'p> {
    query: &'p Query,
    relation: Option<&'p Relation>,
    scope: Scope<'p>,
    selected: &'p Selected<'p>,
    terms: &'p [Term<'p>],
    bounds: &'p [Bound<'p>],
}

impl Sql<'_> {
    /// The statement returns at most `most_rows`.
    pub(crate) fn select<'q>(
        &mut self,
        query: &'q Query,
        parents: Option<Parents<'q>>,
        most_rows: u64,
    ) -> Selected<'q> {
        let relation = parents.map(|parents| parents.relation);
        let terms = self.terms(query);
        let mut selected = Selected::new(query, parents);
        let mut bounds = Vec::new();
        if let Some(keyset) = &query.keyset {
            self.check_keyset_order(&terms);
            selected.sort_types = terms.iter().map(|term| term.ty(self).0).collect();
            let mut sides = [(&keyset.after, keyset.backwards), (&keyset.before, !keyset.backwards)];
            sides.sort_by_key(|(_, is_end)| *is_end);
            bounds.extend(sides.iter().filter_map(|(at, is_end)| Bound::new(self, &terms, at.as_ref()?, *is_end)));
        }
        let scope = Scope::new(&query.model, relation, None);
        let parts = Parts { query, relation, scope, selected: &selected, terms: &terms, bounds: &bounds };
        let is_sliced = query.limit.is_some() || query.offset > 0;
        let has_one_row_each = query.base.is_none()
            && relation.is_some_and(|it| it.via().is_none() && it.target().is_unique(it.target_columns()));
        match parents {
            Some(parents) if is_sliced && parents.keys.len() > 1 => {
                // The index of a polymorphic pair starts with the type, which the statement fixes.
                let has_index = |column: &Column| {
                    column.0.leads_index || (column.0.indexed && parents.relation.morph_type().is_some())
                };
                let array = self.key_array(parents.link, parents.keys).filter(|_| has_index(&parents.link[0].column));
                match array {
                    Some(keys) => self.lateral(&parts, &parents.link[0], keys),
                    None => self.ranked(&parts, parents),
                }
                self.push(" LIMIT ").number(most_rows);
            }
            _ if self.seeks_by_union(&parts) => self.union(&parts, parents, most_rows),
            _ => {
                self.rows(&parts, false, &bounds);
                self.of_parents(scope, parents);
                if !has_one_row_each {
                    self.order(scope, &terms);
                }
                self.slice(query, most_rows);
            }
        }
        if query.lock && self.dialect != Dialect::Sqlite {
            self.push(" FOR UPDATE");
        }
        selected
    }

    /// Has a write return the columns that `query` selects.
    pub(crate) fn returning<'q>(&mut self, query: &'q Query) -> Selected<'q> {
        let selected = Selected::new(query, None);
        self.push(" RETURNING ")
            .list(", ", selected.columns(), |sql, column| _ = sql.readable(&query.model.0.quoted, column));
        selected
    }

    fn cells(&mut self, parts: &Parts<'_>, named: bool) {
        let Parts { scope, selected, .. } = *parts;
        let mut written = 0;
        let mut cell = |sql: &mut Self, write: &dyn Fn(&mut Self)| {
            write(sql.push(if written == 0 { "SELECT " } else { ", " }));
            if named {
                sql.push(" AS _").number(written);
            }
            written += 1_usize;
        };
        for (at, column) in selected.columns().enumerate() {
            let alias = scope.pivot_alias.filter(|_| at >= selected.own.1.len()).unwrap_or(scope.alias);
            cell(self, &|sql| {
                sql.readable(alias, column);
            });
        }
        for term in &parts.terms[..selected.sort_types.len()] {
            cell(self, &|sql| {
                sql.sort_key(scope, term);
            });
        }
    }

    fn rows(&mut self, parts: &Parts<'_>, named: bool, bounds: &[Bound<'_>]) {
        self.cells(parts, named);
        self.matching(parts, bounds);
    }

    fn matching(&mut self, parts: &Parts<'_>, bounds: &[Bound<'_>]) {
        self.source(parts.scope, parts.query, parts.relation);
        for bound in bounds {
            self.within(parts.scope, bound, &bound.branches());
        }
    }

    fn of_parents(&mut self, scope: Scope<'_>, parents: Option<Parents<'_>>) {
        if let Some(parents) = parents {
            self.push(" AND ").among(scope, parents.link, parents.keys);
        }
    }

    fn slice(&mut self, query: &Query, most_rows: u64) {
        self.push(" LIMIT ");
        match query.limit.filter(|limit| *limit < most_rows) {
            // SQLite prepares a statement anew for each value of a limit that is a bare parameter.
            Some(limit) if self.dialect == Dialect::Sqlite => self.parameter(signed(limit)).push(" + 0"),
            Some(limit) => self.parameter(signed(limit)),
            None => self.number(signed(most_rows)),
        };
        if query.offset > 0 {
            self.push(" OFFSET ").parameter(signed(query.offset));
        }
    }

    /// A slice for each parent, in which an index stops after the rows that are wanted.
    fn lateral(&mut self, parts: &Parts<'_>, link: &Operand, keys: sea_orm::Value) {
        self.push("SELECT _rows.* FROM unnest(").parameter(keys).push(") _parent (key) CROSS JOIN LATERAL (");
        self.rows(parts, true, parts.bounds);
        self.push(" AND ").operand(parts.scope, link, link.column.ty()).push(" = _parent.key");
        self.order(parts.scope, parts.terms);
        self.slice(parts.query, u64::MAX);
        self.push(") _rows");
    }

    /// A slice for each parent, by numbering all of its rows.
    fn ranked(&mut self, parts: &Parts<'_>, parents: Parents<'_>) {
        let Parts { query, scope, .. } = *parts;
        let width = parts.selected.columns().count() + parts.selected.sort_types.len();
        self.push("SELECT ").list(", ", 0..width, |sql, at| _ = sql.push("_").number(at));
        self.push(" FROM (").cells(parts, true);
        self.push(", ROW_NUMBER() OVER (PARTITION BY ").list(", ", parents.link, |sql, operand| {
            sql.operand(scope, operand, operand.column.ty());
        });
        self.order(scope, parts.terms);
        self.push(") AS _place").matching(parts, parts.bounds);
        self.push(" AND ").among(scope, parents.link, parents.keys);
        let last = query.offset.saturating_add(query.limit.unwrap_or(u64::MAX));
        self.push(") _rows WHERE _place > ").parameter(signed(query.offset));
        self.push(" AND _place <= ").parameter(signed(last)).push(" ORDER BY _place");
    }

    /// PostgreSQL and SQLite cannot start an index scan in the middle of an OR. MySQL can.
    fn seeks_by_union(&self, parts: &Parts<'_>) -> bool {
        let is_indexed = parts.terms.first().and_then(Term::whole_column).is_some_and(|it| it.column.0.indexed);
        let has_branches = parts.bounds.first().is_some_and(|bound| bound.branches().len() > 1);
        self.dialect != Dialect::MySql && is_indexed && has_branches && parts.query.offset == 0
    }

    fn union(&mut self, parts: &Parts<'_>, parents: Option<Parents<'_>>, most_rows: u64) {
        let Some((first, others)) = parts.bounds.split_first() else { return };
        self.list(" UNION ALL ", first.branches(), |sql, branch| {
            sql.push("SELECT * FROM (").rows(parts, true, others);
            sql.within(parts.scope, first, &[branch]);
            sql.of_parents(parts.scope, parents);
            sql.order(parts.scope, parts.terms);
            sql.slice(parts.query, most_rows);
            sql.push(") _branch");
        });
        let first_sort_value = parts.selected.columns().count();
        self.order_by(parts.terms, |sql, at, _| {
            sql.push("_").number(first_sort_value + at);
        });
        self.slice(parts.query, most_rows);
    }
}

fn signed(count: u64) -> i64 {
    i64::try_from(count).unwrap_or(i64::MAX)
}
