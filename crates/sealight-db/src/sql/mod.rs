//! Writes SQL for the three dialects. Text comes from this module and the catalog only; all else is bound.

mod aggregate;
mod bind;
mod dialect;
mod filter;
mod json;
mod keyset;
mod long_list;
mod operand;
mod order;
mod sea;
mod search;
mod select;
mod source;
mod write;

use sea_orm::Statement;

pub use self::dialect::Dialect;
pub(crate) use self::{sea::mentions, select::Parents, source::Scope};
use crate::{DbError, RowRules};

/// One statement in the making.
pub(crate) struct Sql<'r> {
    dialect: Dialect,
    text: String,
    values: Vec<sea_orm::Value>,
    /// Taken out while a rule is written, since rules may refer to each other's models.
    rules: Option<&'r dyn RowRules>,
    /// The first reason why the statement must not run.
    refusal: Option<DbError>,
}

impl<'r> Sql<'r> {
    pub(crate) fn new(dialect: Dialect, rules: Option<&'r dyn RowRules>) -> Self {
        Self { dialect, text: String::with_capacity(256), values: Vec::new(), rules, refusal: None }
    }

    pub(crate) fn finish(self) -> Result<Statement, DbError> {
        match self.refusal {
            Some(refusal) => Err(refusal),
            None if self.values.len() > self.dialect.most_parameters() => {
                Err(DbError::InvalidValue("The filters hold more values than the database takes at once.".into()))
            }
            None => Ok(Statement {
                sql: self.text,
                values: Some(sea_orm::Values(self.values)),
                db_backend: self.dialect.backend(),
            }),
        }
    }

    pub(crate) fn push(&mut self, text: &str) -> &mut Self {
        self.text.push_str(text);
        self
    }

    fn number(&mut self, number: impl itoa::Integer) -> &mut Self {
        self.push(itoa::Buffer::new().format(number))
    }

    pub(crate) fn parameter(&mut self, value: impl Into<sea_orm::Value>) -> &mut Self {
        self.values.push(value.into());
        match self.dialect {
            Dialect::Postgres => {
                let position = self.values.len();
                self.push("$").number(position)
            }
            _ => self.push("?"),
        }
    }

    fn list<T>(&mut self, separator: &str, items: impl IntoIterator<Item = T>, mut write: impl FnMut(&mut Self, T)) {
        for (at, item) in items.into_iter().enumerate() {
            if at > 0 {
                self.push(separator);
            }
            write(self, item);
        }
    }

    fn refuse(&mut self, refusal: DbError) {
        self.refusal.get_or_insert(refusal);
    }
}
