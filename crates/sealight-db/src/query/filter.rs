use chrono::NaiveTime;
use sea_orm::sea_query::{Condition, Expr};

use super::{Operand, Query, operand::Part};
use crate::{Column, ColumnType, Key, Relation, Text, Value};

/// A condition on the rows of one model. A value that its column cannot hold equals no row's, and is never sent.
///
/// SeaORM's own expressions convert into it: `Filter::from(post::Column::Published.eq(true))`.
#[derive(Clone, Debug)]
pub struct Filter(pub(crate) Node);

#[derive(Clone, Debug)]
pub(crate) enum Node {
    All(Vec<Filter>),
    Any(Vec<Filter>),
    Not(Box<Filter>),
    IsNull(Operand),
    /// The value has the given type, and is not null.
    Compare(Operand, Comparison, Value, ColumnType),
    Like {
        operand: Operand,
        pattern: Text,
        ignore_case: bool,
    },
    /// The keys have the operands' types, and there is at least one.
    In(Vec<Operand>, Vec<Key>),
    JsonContains(Operand, serde_json::Value),
    Related {
        relation: Relation,
        query: Box<Query>,
        comparison: Comparison,
        count: i64,
    },
    Sea(Box<Condition>),
}

/// How two values are compared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Comparison {
    /// `=`
    Eq,
    /// `<>`
    Ne,
    /// `<`
    Lt,
    /// `<=`
    Le,
    /// `>`
    Gt,
    /// `>=`
    Ge,
}

impl Filter {
    /// Holds for every row.
    pub fn always() -> Self {
        Self(Node::All(Vec::new()))
    }

    /// Holds for no row.
    pub fn never() -> Self {
        Self(Node::Any(Vec::new()))
    }

    /// Whether this plainly holds for every row.
    pub fn is_always(&self) -> bool {
        matches!(&self.0, Node::All(filters) if filters.is_empty())
    }

    /// Holds where each of `filters` does.
    pub fn all(filters: impl IntoIterator<Item = Self>) -> Self {
        Self(Node::All(filters.into_iter().filter(|filter| !filter.is_always()).collect()))
    }

    /// Holds where at least one of `filters` does.
    pub fn any(filters: impl IntoIterator<Item = Self>) -> Self {
        let filters: Vec<_> = filters.into_iter().collect();
        if filters.iter().any(Self::is_always) { Self::always() } else { Self(Node::Any(filters)) }
    }

    /// Holds where the operand is null.
    pub fn is_null(operand: impl Into<Operand>) -> Self {
        Self(Node::IsNull(operand.into()))
    }

    /// Holds where the operand equals `value`, or is null if that is.
    pub fn eq(operand: impl Into<Operand>, value: impl Into<Value>) -> Self {
        Self::compare(operand, Comparison::Eq, value)
    }

    /// Compares the operand with `value`. With null, `Eq` means IS NULL and `Ne` means IS NOT NULL.
    pub fn compare(operand: impl Into<Operand>, comparison: Comparison, value: impl Into<Value>) -> Self {
        let (operand, value) = (operand.into(), &value.into());
        let is_equality = matches!(comparison, Comparison::Eq | Comparison::Ne);
        let fitted = fit(&operand, value).or_else(|| {
            // 2.5 equals no integer, but some are greater.
            let is_bound = !is_equality && matches!(*operand.ty(value), ColumnType::Int { .. });
            Some((value.as_decimal().filter(|_| is_bound)?.into(), ColumnType::Decimal))
        });
        match (comparison, fitted) {
            (Comparison::Eq, Some((Value::Null, _))) => Self::is_null(operand),
            (Comparison::Ne, Some((Value::Null, _)) | None) => !Self::is_null(operand),
            (_, Some((Value::Null, _)) | None) => Self::never(),
            (_, Some((value, ty))) => Self(Node::Compare(operand, comparison, value, ty)),
        }
    }

    /// Holds where the operand is one of `values`. As in SQL, null is none of them.
    pub fn is_in<'v>(operand: impl Into<Operand>, values: impl IntoIterator<Item = &'v Value>) -> Self {
        let operand = operand.into();
        let is_day = *operand.column.ty() == ColumnType::Date;
        let values: Vec<_> = values.into_iter().filter(|value| !value.is_null()).collect();
        // SQLite finds single days through an index, which it cannot do for a list of them.
        if operand.part != Part::Whole || (is_day && values.len() <= 64) {
            return Self::any(values.into_iter().map(|value| Self::eq(&operand, value)));
        }
        let values = values.into_iter().filter(|value| !(is_day && has_time_of_day(value)));
        let column = std::slice::from_ref(&operand.column);
        let keys = values.filter_map(|value| Key::new(column, [value])).collect();
        Self::among(vec![operand], keys)
    }

    /// Holds where `columns` have one of `keys`, which were made for those columns.
    pub fn keys(columns: &[Column], keys: impl IntoIterator<Item = Key>) -> Self {
        Self::among(columns.iter().map(Operand::from).collect(), keys.into_iter().collect())
    }

    pub(crate) fn among(operands: Vec<Operand>, keys: Vec<Key>) -> Self {
        if keys.is_empty() || operands.is_empty() { Self::never() } else { Self(Node::In(operands, keys)) }
    }

    /// Matches the operand's text against a pattern, in which `%` and `_` are wildcards and `\` escapes.
    /// Whether letter case counts is up to the database.
    pub fn like(operand: impl Into<Operand>, pattern: &str) -> Self {
        Self(Node::Like { operand: operand.into(), pattern: pattern.into(), ignore_case: false })
    }

    /// As [`like`](Self::like), but letter case never counts.
    pub fn ilike(operand: impl Into<Operand>, pattern: &str) -> Self {
        Self(Node::Like { operand: operand.into(), pattern: pattern.into(), ignore_case: true })
    }

    /// The pattern that matches just `text`.
    pub fn escape_like(text: &str) -> String {
        text.replace('\\', "\\\\").replace('%', "\\%").replace('_', "\\_")
    }

    /// Holds where the operand's JSON is `value`, or is an array or object with everything that `value` has.
    pub fn json_contains(operand: impl Into<Operand>, value: &Value) -> Self {
        Self(Node::JsonContains(operand.into(), value.to_json()))
    }

    /// Holds where `query`, a query of the relation's target, finds a related row.
    pub fn has(relation: &Relation, query: Query) -> Self {
        Self::has_count(relation, query, Comparison::Ge, 1)
    }

    /// Compares the number of related rows that `query` finds with `count`.
    pub fn has_count(relation: &Relation, query: Query, comparison: Comparison, count: i64) -> Self {
        Self(Node::Related { relation: relation.clone(), query: Box::new(query), comparison, count })
    }
}

fn fit(operand: &Operand, value: &Value) -> Option<(Value, ColumnType)> {
    let ty = match (operand.ty(value).into_owned(), value, &operand.part) {
        (_, Value::Bool(value), Part::Json(_)) => return Some((value.to_string().into(), ColumnType::Text)),
        // A day is before every later moment of that day, and equal to none.
        (ColumnType::Date, _, Part::Whole) if has_time_of_day(value) => ColumnType::DateTime,
        (ty, ..) => ty,
    };
    Some((ty.conform(value)?, ty))
}

fn has_time_of_day(value: &Value) -> bool {
    value.as_date_time().is_some_and(|instant| instant.time() != NaiveTime::MIN)
}

/// SQL's NOT: it does not hold where the filter compares a null.
impl std::ops::Not for Filter {
    type Output = Self;

    fn not(self) -> Self {
        match self.0 {
            Node::Any(filters) if filters.is_empty() => Self::always(),
            node => Self(Node::Not(Box::new(Self(node)))),
        }
    }
}

impl From<Condition> for Filter {
    fn from(condition: Condition) -> Self {
        if condition == Condition::all() { Self::always() } else { Self(Node::Sea(Box::new(condition))) }
    }
}

impl From<Expr> for Filter {
    fn from(expression: Expr) -> Self {
        Condition::all().add(expression).into()
    }
}
