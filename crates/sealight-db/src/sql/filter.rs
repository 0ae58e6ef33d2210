//! Filters as conditions. Each is written so that it can stand beside AND or OR.

use chrono::TimeDelta;

use super::{Dialect, Scope, Sql};
use crate::{
    ColumnType, Comparison, DbError, Filter, Key, Operand, Query, Relation, Value,
    query::{Node, Part},
};

/// SQLite's limit, applied everywhere so that a request means the same on every database.
const LONGEST_PATTERN: usize = 50_000;

impl Sql<'_> {
    pub(super) fn filter(&mut self, scope: Scope<'_>, filter: &Filter) -> &mut Self {
        match &filter.0 {
            Node::All(filters) => self.junction(scope, filters, " AND ", "TRUE"),
            Node::Any(filters) => self.junction(scope, filters, " OR ", "FALSE"),
            Node::Not(inner) => match &inner.0 {
                Node::IsNull(operand) => self.operand(scope, operand, &ColumnType::Text).push(" IS NOT NULL"),
                _ => self.push("NOT (").filter(scope, inner).push(")"),
            },
            Node::IsNull(operand) => self.operand(scope, operand, &ColumnType::Text).push(" IS NULL"),
            Node::Compare(operand, comparison, value, ty) => self.compare(scope, operand, *comparison, value, ty),
            Node::Like { operand, pattern, ignore_case } => self.like(scope, operand, pattern, *ignore_case),
            Node::In(operands, keys) => self.among(scope, operands, keys),
            Node::JsonContains(operand, wanted) => self.json_contains(scope, operand, wanted),
            Node::Related { relation, query, comparison, count } => {
                self.related(scope, relation, query, *comparison, *count)
            }
            Node::Sea(condition) => self.sea_condition(scope, condition),
        }
    }

    /// A long list is split in halves, because SQLite refuses an expression that is 1,000 deep.
    fn junction(&mut self, scope: Scope<'_>, filters: &[Filter], word: &str, empty: &str) -> &mut Self {
        match filters {
            [] => self.push(empty),
            [only] => self.filter(scope, only),
            _ => {
                let (left, right) = filters.split_at(filters.len() / 2);
                self.push("(").junction(scope, left, word, empty).push(word);
                self.junction(scope, right, word, empty).push(")")
            }
        }
    }

    pub(super) fn comparison(&mut self, comparison: Comparison) -> &mut Self {
        self.push(match comparison {
            Comparison::Eq => " = ",
            Comparison::Ne => " <> ",
            Comparison::Lt => " < ",
            Comparison::Le => " <= ",
            Comparison::Gt => " > ",
            Comparison::Ge => " >= ",
        })
    }

    pub(super) fn compare(
        &mut self,
        scope: Scope<'_>,
        operand: &Operand,
        comparison: Comparison,
        value: &Value,
        ty: &ColumnType,
    ) -> &mut Self {
        let is_unequal = comparison == Comparison::Ne;
        if !self.can_hold(value) {
            return if is_unequal { self.operand(scope, operand, ty).push(" IS NOT NULL") } else { self.push("FALSE") };
        }
        if let (Dialect::Sqlite, Value::Uuid(_), Comparison::Eq | Comparison::Ne) = (self.dialect, value, comparison) {
            self.operand(scope, operand, ty).push(if is_unequal { " NOT IN (" } else { " IN (" });
            self.bind(value, &ColumnType::Uuid { binary: true }, None).push(", ");
            return self.bind(value, &ColumnType::Uuid { binary: false }, None).push(")");
        }
        self.push("(").normalized(ty, |sql| sql.operand(scope, operand, ty)).comparison(comparison);
        self.normalized(ty, |sql| sql.bind(value, ty, operand.cast()));
        if let (true, Part::Whole, Some(instant)) = (self.has_many_spellings(ty), &operand.part, value.as_date_time()) {
            // Every spelling starts with the day, give or take its offset. Saying so lets an index narrow the search.
            let bounds = [(Comparison::Gt, Comparison::Ge, -1), (Comparison::Lt, Comparison::Le, 2)];
            for (strict, inclusive, days) in bounds {
                let day = instant.date().checked_add_signed(TimeDelta::days(days)).map(|day| day.to_string());
                if let Some(day) =
                    day.filter(|it| it.len() == 10 && [strict, inclusive, Comparison::Eq].contains(&comparison))
                {
                    self.push(" AND ").operand(scope, operand, ty).comparison(inclusive).parameter(day);
                }
            }
        }
        self.push(")")
    }

    fn like(&mut self, scope: Scope<'_>, operand: &Operand, pattern: &str, ignore_case: bool) -> &mut Self {
        if pattern.contains('\0') {
            return self.push("FALSE");
        }
        // PostgreSQL refuses a pattern that ends in the middle of an escape.
        let ends_in_escape = pattern.bytes().rev().take_while(|byte| *byte == b'\\').count() % 2 == 1;
        let pattern = if ends_in_escape { format!("{pattern}\\") } else { pattern.to_owned() };
        if pattern.len() > LONGEST_PATTERN {
            self.refuse(DbError::InvalidValue(format!("A pattern can be at most {LONGEST_PATTERN} bytes long.")));
        }
        let is_text = *operand.ty(&Value::Null) == ColumnType::Text;
        let (before, between, after) = match (self.dialect, ignore_case) {
            (Dialect::Postgres, true) => ("(", ")::text ILIKE ", ""),
            (Dialect::Postgres, false) if !is_text => ("(", ")::text LIKE ", ""),
            (Dialect::Sqlite, _) => ("", " LIKE ", " ESCAPE '\\'"),
            (_, true) => ("LOWER(", ") LIKE LOWER(", ")"),
            (_, false) => ("", " LIKE ", ""),
        };
        self.push(before).operand(scope, operand, &ColumnType::Text).push(between).parameter(pattern).push(after)
    }

    pub(super) fn among(&mut self, scope: Scope<'_>, operands: &[Operand], keys: &[Key]) -> &mut Self {
        if let ([only], [key]) = (operands, keys) {
            return self.compare(scope, only, Comparison::Eq, &key[0], only.column.ty());
        }
        if let Some(array) = self.key_array(operands, keys) {
            return self.operand(scope, &operands[0], &ColumnType::Unknown).push(" = ANY(").parameter(array).push(")");
        }
        let keys: Vec<_> = keys.iter().filter(|key| key.iter().all(|value| self.can_hold(value))).collect();
        let Some(last) = keys.last() else { return self.push("FALSE") };
        // Lists of like length share one text, and so one prepared statement.
        let padded = if keys.len() <= 1024 { keys.len().next_power_of_two() } else { keys.len() };
        let has_uuid = operands.iter().any(|operand| matches!(operand.column.ty(), ColumnType::Uuid { .. }));
        let spellings: &[_] =
            if has_uuid && self.dialect == Dialect::Sqlite { &[Some(true), Some(false)] } else { &[None] };
        let (open, close) = if operands.len() > 1 { ("(", ")") } else { ("", "") };

        self.push(open).list(", ", operands, |sql, operand| {
            sql.normalized(operand.column.ty(), |sql| sql.operand(scope, operand, operand.column.ty()));
        });
        self.push(close);
        if self.is_long_list(operands, padded * operands.len() * spellings.len()) {
            return self.long_list(operands, &keys);
        }
        let keys = keys.iter().chain(std::iter::repeat(last)).take(padded);
        self.push(match (operands.len(), self.dialect) {
            (1, _) | (_, Dialect::MySql) => " IN (",
            // SQLite uses an index only for a row that is IN a SELECT.
            (_, Dialect::Sqlite) => " IN (SELECT * FROM (VALUES ",
            _ => " IN (VALUES ",
        });
        self.list(
            ", ",
            keys.flat_map(|key| spellings.iter().map(move |binary| (key, binary))),
            |sql, (key, binary)| {
                sql.push(open).list(", ", operands.iter().zip(key.iter()), |sql, (operand, value)| {
                    let respelt =
                        binary.filter(|_| matches!(value, Value::Uuid(_))).map(|binary| ColumnType::Uuid { binary });
                    let ty = respelt.as_ref().unwrap_or(operand.column.ty());
                    sql.normalized(ty, |sql| sql.bind(value, ty, operand.cast()));
                });
                sql.push(close);
            },
        );
        self.push(if operands.len() > 1 && self.dialect == Dialect::Sqlite { "))" } else { ")" })
    }

    fn related(
        &mut self,
        outer: Scope<'_>,
        relation: &Relation,
        query: &Query,
        comparison: Comparison,
        count: i64,
    ) -> &mut Self {
        use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};
        let opening = match (comparison, count) {
            (Ge, 1) | (Gt | Ne, 0) => "EXISTS (SELECT 1",
            (Lt, 1) | (Le | Eq, 0) => "NOT EXISTS (SELECT 1",
            _ => "(SELECT COUNT(*)",
        };
        let inner = Scope::new(&query.model, Some(relation), Some(outer));
        self.push(opening).related_source(outer, inner, relation, query);
        self.push(")");
        if opening.starts_with('(') { self.comparison(comparison).parameter(count) } else { self }
    }
}
