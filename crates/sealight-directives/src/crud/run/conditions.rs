//! Turns a `where` into a filter.
//!
//! Each field of the input arrives under a name that says what it tests, so that a value can be read against the
//! catalog alone, and a column named `logged_in` is never taken for a test of `logged`.

use sealight_core::{Argument, Error, Input, Result};
use sealight_db::{Catalog, Column, Comparison, Filter, Model, Query, Value};

use crate::filters::{conditions::Size, operator::Operator};

/// By suffix. Booleans have the first two, and enums the first four.
pub(in crate::crud) const COMPARISONS: [(&str, Operator); 8] = [
    ("", Operator::Compare(Comparison::Eq)),
    ("_not", Operator::Compare(Comparison::Ne)),
    ("_in", Operator::In),
    ("_not_in", Operator::Not(&Operator::In)),
    ("_lt", Operator::Compare(Comparison::Lt)),
    ("_lte", Operator::Compare(Comparison::Le)),
    ("_gt", Operator::Compare(Comparison::Gt)),
    ("_gte", Operator::Compare(Comparison::Ge)),
];

/// By suffix, with what stands before and after the text.
pub(in crate::crud) const PATTERNS: [(&str, Operator, [&str; 2]); 6] = [
    ("_contains", Operator::Like, ["%", "%"]),
    ("_not_contains", Operator::Not(&Operator::Like), ["%", "%"]),
    ("_starts_with", Operator::Like, ["", "%"]),
    ("_not_starts_with", Operator::Not(&Operator::Like), ["", "%"]),
    ("_ends_with", Operator::Like, ["%", ""]),
    ("_not_ends_with", Operator::Not(&Operator::Like), ["%", ""]),
];

pub(in crate::crud) fn of_column(column: &Column, suffix: &str) -> String {
    format!("column{suffix} {}", column.name())
}

pub(in crate::crud) fn of_relation(name: &str, suffix: &str) -> String {
    format!("relation{suffix} {name}")
}

pub(super) fn read(catalog: &Catalog, model: &Model, tree: &Input) -> Result<Filter> {
    Reader { catalog, size: Size::default() }.tree(tree, Place { model, level: 0, unknown: None })
}

struct Reader<'r> {
    catalog: &'r Catalog,
    size: Size,
}

#[derive(Clone, Copy)]
struct Place<'p> {
    model: &'p Model,
    level: usize,
    /// What a comparison with a null column counts as. `_every` looks for a row that fails, and SQL's third truth
    /// value would let such a row pass.
    unknown: Option<bool>,
}

impl Reader<'_> {
    fn tree(&mut self, tree: &Input, place: Place<'_>) -> Result<Filter> {
        if tree.as_object().is_none_or(|fields| fields.is_empty()) {
            self.size.add_condition(place.level)?;
        }
        let parts = tree.as_object().into_iter().flatten().map(|entry| self.entry(entry, place));
        parts.collect::<Result<Vec<_>>>().map(Filter::all)
    }

    fn entry(&mut self, entry: &Argument, place: Place<'_>) -> Result<Filter> {
        self.size.add_condition(place.level)?;
        let Some((test, name)) = entry.name().split_once(' ') else { return self.junction(entry, place) };
        match test.strip_prefix("column") {
            Some(suffix) => compare(place.model.column(name)?, suffix, entry.value(), place.unknown),
            None => self.relation(name, test.trim_start_matches("relation"), entry.value(), place),
        }
    }

    fn junction(&mut self, entry: &Argument, place: Place<'_>) -> Result<Filter> {
        let (word, branches) = (entry.name(), not_null(entry.value())?.items());
        let unknown = place.unknown.map(|unknown| unknown != (word == "NOT"));
        let inner = Place { level: place.level + 1, unknown, ..place };
        let branches = branches.iter().map(|branch| self.tree(branch, inner)).collect::<Result<Vec<_>>>()?;
        Ok(match word {
            "OR" => Filter::any(branches),
            "NOT" => !Filter::any(branches),
            _ => Filter::all(branches),
        })
    }

    fn relation(&mut self, name: &str, suffix: &str, tree: &Input, place: Place<'_>) -> Result<Filter> {
        self.size.add_relation(place.level)?;
        let relation = self.catalog.plain_relation(place.model, name)?;
        let mut query = Query::new(relation.target());
        if suffix.is_empty() && tree.is_null() {
            return Ok(!Filter::has(&relation, query));
        }
        let is_every = suffix == "_every";
        let inner = Place { model: relation.target(), level: place.level + 1, unknown: is_every.then_some(false) };
        let filter = self.tree(not_null(tree)?, inner)?;
        query.filter(if is_every { !filter } else { filter });
        let has = Filter::has(&relation, query);
        Ok(if is_every || suffix == "_none" { !has } else { has })
    }
}

fn compare(column: &Column, suffix: &str, input: &Input, unknown: Option<bool>) -> Result<Filter> {
    let (operand, value) = (column.into(), input.to_value().unwrap_json());
    let filter = if let Some((_, operator)) = COMPARISONS.iter().find(|(own, _)| *own == suffix) {
        operator.filter(&operand, &start_of_period(column, &value).unwrap_or_else(|| value.clone()))?
    } else if let Some((_, operator, [before, after])) = PATTERNS.iter().find(|(own, ..)| *own == suffix) {
        let text = Filter::escape_like(&not_null(input)?.to_value().to_string());
        operator.filter(&operand, &format!("{before}{text}{after}").into())?
    } else {
        return Err(Error::internal(format!("no condition ends in `{suffix}`")));
    };
    Ok(match unknown.filter(|_| column.is_nullable() && !value.is_null() && !filter.is_always()) {
        Some(true) => Filter::any([filter, Filter::is_null(column)]),
        Some(false) => Filter::all([filter, !Filter::is_null(column)]),
        None => filter,
    })
}

/// As in Prisma, `2017` and `2017-03` stand for the first day of that year or month.
fn start_of_period(column: &Column, value: &Value) -> Option<Value> {
    let text = value.as_str().filter(|text| column.ty().has_date() && matches!(text.len(), 4 | 7))?;
    Some(format!("{text}{}", if text.len() == 4 { "-01-01" } else { "-01" }).into())
}

/// Passing over such a null would widen a batch to rows that nobody meant.
fn not_null(input: &Input) -> Result<&Input> {
    if input.is_null() { Err(Error::bad_input("Only equality can be tested against null.")) } else { Ok(input) }
}
