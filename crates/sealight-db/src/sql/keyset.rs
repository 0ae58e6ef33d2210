//! Conditions for the rows that come after a place in an order.

use super::{Dialect, Scope, Sql, order::Term};
use crate::{ColumnType, Comparison, DbError, Value, query::SortKey};

/// The rows that tie with the place on the terms before `term`, and pass it on that one. Each is one range of an index.
#[derive(Clone, Copy)]
pub(super) struct Branch {
    term: usize,
    test: Test,
}

#[derive(Clone, Copy)]
enum Test {
    Beyond,
    IsNull,
    IsNotNull,
}

/// A place in an order, and the side of it that is wanted.
pub(super) struct Bound<'b> {
    terms: &'b [Term<'b>],
    values: Vec<Value>,
    /// Whether the rows before the place, in the order of the terms, are wanted.
    is_end: bool,
}

impl<'b> Bound<'b> {
    /// Checks the values, which have been through a client's hands.
    pub(super) fn new(sql: &mut Sql<'_>, terms: &'b [Term<'b>], values: &[Value], is_end: bool) -> Option<Self> {
        let fit = |(term, value): (&Term<'_>, &Value)| match term.ty(sql).0 {
            _ if !sql.can_hold(value) || (value.is_null() && !term.nullable) => None,
            ColumnType::Unknown => (!matches!(value, Value::List(_))).then(|| value.clone()),
            ty if sql.dialect == Dialect::Postgres && cast_of_endless(&ty, value).is_some() => Some(value.clone()),
            ty => ty.conform(value),
        };
        let fitted = terms.iter().zip(values).map(fit).collect::<Option<Vec<_>>>();
        let bound = fitted.filter(|_| values.len() == terms.len()).map(|values| Self { terms, values, is_end });
        if bound.is_none() {
            sql.refuse(DbError::InvalidValue("The cursor does not belong to this list in this order.".into()));
        }
        bound
    }

    pub(super) fn branches(&self) -> Vec<Branch> {
        let mut branches = Vec::new();
        for (at, (term, value)) in self.terms.iter().zip(&self.values).enumerate() {
            let nulls_follow = term.nulls_first == self.is_end;
            let tests: &[Test] = match (value.is_null(), nulls_follow) {
                (true, true) => &[],
                (true, false) => &[Test::IsNotNull],
                (false, true) if term.nullable => &[Test::Beyond, Test::IsNull],
                (false, _) => &[Test::Beyond],
            };
            branches.extend(tests.iter().map(|&test| Branch { term: at, test }));
        }
        branches
    }
}

/// PostgreSQL's type for an infinity or a NaN, which a row can hold although no argument can.
fn cast_of_endless(ty: &ColumnType, value: &Value) -> Option<&'static str> {
    let is_endless = match value {
        Value::Float(number) => !number.is_finite() && ty.is_number(),
        _ => matches!(value.as_str(), Some("infinity" | "-infinity")) && ty.has_date(),
    };
    match ty {
        _ if !is_endless => None,
        ColumnType::Float => Some("float4"),
        ColumnType::Double => Some("float8"),
        ColumnType::Date => Some("text::date"),
        ColumnType::DateTime => Some("text::timestamp"),
        ColumnType::DateTimeTz => Some("text::timestamptz"),
        _ => None,
    }
}

impl Sql<'_> {
    /// Refuses an order that no cursor can hold a place in.
    pub(super) fn check_keyset_order(&mut self, terms: &[Term<'_>]) {
        for term in terms {
            if matches!(*term.key, SortKey::Base) {
                self.refuse(DbError::internal("a keyset cursor cannot follow the order of a builder's statement"));
            }
            let ty = term.ty(self).0;
            if matches!(ty, ColumnType::Array(_) | ColumnType::TimeTz)
                || (ty == ColumnType::Json && self.dialect == Dialect::MySql)
            {
                self.refuse(DbError::InvalidValue("A column of this type cannot order a list with cursors.".into()));
            }
        }
    }

    /// Writes ` AND …` for the rows in any of `branches`.
    pub(super) fn within(&mut self, scope: Scope<'_>, bound: &Bound<'_>, branches: &[Branch]) {
        self.push(if branches.is_empty() { " AND (FALSE" } else { " AND (" });
        self.list(" OR ", branches, |sql, branch| {
            for (at, (term, value)) in bound.terms.iter().zip(&bound.values).enumerate().take(branch.term + 1) {
                sql.push(if at > 0 { " AND " } else { "" }).sort_key(scope, term);
                let comparison = match branch.test {
                    _ if at < branch.term && value.is_null() => Err(" IS NULL"),
                    _ if at < branch.term => Ok(Comparison::Eq),
                    Test::Beyond if term.descending == bound.is_end => Ok(Comparison::Gt),
                    Test::Beyond => Ok(Comparison::Lt),
                    Test::IsNull => Err(" IS NULL"),
                    Test::IsNotNull => Err(" IS NOT NULL"),
                };
                let (ty, cast) = term.ty(sql);
                match comparison {
                    Ok(comparison) => sql.comparison(comparison).bind(value, &ty, cast_of_endless(&ty, value).or(cast)),
                    Err(test) => sql.push(test),
                };
            }
        });
        self.push(")");
    }
}
