//! Conditions and statements that an application wrote with SeaORM, inside Sealight's own SQL.

use std::fmt;

use sea_orm::sea_query::{
    Asterisk, Condition, Expr, MysqlQueryBuilder, PostgresQueryBuilder, QueryBuilder, SelectStatement, SqlWriter,
    SqliteQueryBuilder,
};

use super::{Dialect, Scope, Sql};
use crate::{ColumnType, DbError, Model};

/// SQL from sea-query, with each value at its place in the text.
#[derive(Default)]
struct Fragment {
    text: String,
    values: Vec<(usize, sea_orm::Value)>,
}

macro_rules! fragment {
    ($dialect:expr, $prepare:ident, $subject:expr) => {{
        let mut fragment = Fragment::default();
        match $dialect {
            Dialect::Postgres => PostgresQueryBuilder.$prepare($subject, &mut fragment),
            Dialect::MySql => MysqlQueryBuilder.$prepare($subject, &mut fragment),
            Dialect::Sqlite => SqliteQueryBuilder.$prepare($subject, &mut fragment),
        }
        fragment
    }};
}

pub(crate) fn mentions(dialect: Dialect, condition: &Condition, name: &str) -> bool {
    fragment!(dialect, prepare_condition_where, condition).text.contains(name)
}

/// A statement that selects the model's table, and where its ORDER BY terms are in the text.
struct Base {
    statement: Fragment,
    order: Option<std::ops::Range<usize>>,
    is_sliced: bool,
}

impl Base {
    fn new(dialect: Dialect, model: &Model, statement: &SelectStatement) -> Self {
        let mut statement = statement.clone();
        statement.clear_selects().expr(Expr::col((model.table().to_owned(), Asterisk)));
        // sea-query cannot be asked for its clauses, but the text shows where each one ends.
        let whole = fragment!(dialect, prepare_select_statement, &statement);
        let ordered = fragment!(dialect, prepare_select_statement, statement.reset_limit().reset_offset()).text.len();
        let plain = fragment!(dialect, prepare_select_statement, statement.clear_order_by()).text.len();
        let order = (ordered > plain).then_some(plain + " ORDER BY ".len()..ordered);
        Self { is_sliced: whole.text.len() > ordered, statement: whole, order }
    }

    /// An order that may name joined tables cannot be repeated outside, so the rows carry their rank instead.
    fn needs_rank(&self) -> bool {
        self.order.is_some() && self.statement.text.contains(" JOIN ")
    }
}

impl Sql<'_> {
    fn fragment(&mut self, fragment: &Fragment, range: std::ops::Range<usize>) -> &mut Self {
        let mut written = range.start;
        for (at, value) in fragment.values.iter().filter(|(at, _)| range.contains(at)) {
            self.push(fragment.text.get(written..*at).unwrap_or_default()).sea_parameter(value);
            written = at + 1;
        }
        self.push(fragment.text.get(written..range.end).unwrap_or_default())
    }

    /// The drivers panic on the values that their database has no type for.
    fn sea_parameter(&mut self, value: &sea_orm::Value) -> &mut Self {
        match (value, self.dialect) {
            (&sea_orm::Value::BigUnsigned(Some(number)), Dialect::Postgres | Dialect::Sqlite)
                if i64::try_from(number).is_err() =>
            {
                self.bind(&number.into(), &ColumnType::Decimal, None)
            }
            (sea_orm::Value::Array(..), Dialect::MySql | Dialect::Sqlite) => {
                self.refuse(DbError::internal("a condition holds an array, which only PostgreSQL takes"));
                self
            }
            _ => self.parameter(value.clone()),
        }
    }

    pub(super) fn sea_condition(&mut self, scope: Scope<'_>, condition: &Condition) -> &mut Self {
        let condition = fragment!(self.dialect, prepare_condition_where, condition);
        let (model, whole) = (scope.model, 0..condition.text.len());
        if scope.alias == model.0.quoted {
            return self.push("(").fragment(&condition, whole).push(")");
        }
        // The condition names the table, and here that name means the outer row.
        if model.key().is_empty() {
            self.refuse(DbError::internal(format!(
                "`{}` needs a key to be scoped in a relation to itself",
                model.table()
            )));
        }
        self.push("EXISTS (SELECT 1 FROM ")
            .push(&model.0.qualified)
            .push(" WHERE (")
            .fragment(&condition, whole)
            .push(")");
        for column in model.key() {
            self.push(" AND ").column(&model.0.quoted, column).push(" = ").column(scope.alias, column);
        }
        self.push(")")
    }

    pub(super) fn base_table(&mut self, scope: Scope<'_>, statement: &SelectStatement) {
        let base = Base::new(self.dialect, scope.model, statement);
        let text = &base.statement.text;
        let end = match &base.order {
            Some(order) if !base.is_sliced => order.start - " ORDER BY ".len(),
            _ => text.len(),
        };
        let list_end = text.rfind(".* FROM ").filter(|_| text.starts_with("WITH")).or(text.find(".* FROM "));
        let list_end = list_end.map_or(end, |at| at + ".*".len());
        self.push("(").fragment(&base.statement, 0..list_end);
        if let Some(order) = base.order.clone().filter(|_| base.needs_rank()) {
            self.push(", DENSE_RANK() OVER (ORDER BY ").fragment(&base.statement, order).push(") AS _rank");
        }
        self.fragment(&base.statement, list_end..end).push(") ").push(scope.alias);
    }

    pub(super) fn base_order(&mut self, scope: Scope<'_>, statement: &SelectStatement) -> &mut Self {
        let base = Base::new(self.dialect, scope.model, statement);
        match base.order.clone() {
            Some(_) if base.needs_rank() => self.push(scope.alias).push("._rank"),
            Some(order) => self.fragment(&base.statement, order),
            None => self,
        }
    }

    pub(super) fn base_has_order(&self, model: &Model, statement: &SelectStatement) -> bool {
        Base::new(self.dialect, model, statement).order.is_some()
    }
}

impl fmt::Write for Fragment {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        self.text.write_str(text)
    }
}

impl fmt::Display for Fragment {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.text)
    }
}

impl SqlWriter for Fragment {
    fn push_param<Builder: QueryBuilder>(&mut self, value: sea_orm::Value, _: &Builder) {
        self.values.push((self.text.len(), value));
        self.text.push('?');
    }

    fn as_writer(&mut self) -> &mut dyn fmt::Write {
        self
    }
}
