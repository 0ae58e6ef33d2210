//! Columns and their parts as expressions.

use super::{Dialect, Scope, Sql};
use crate::{Column, ColumnType, DatePart, Operand, query::Part};

impl Sql<'_> {
    /// The operand as it is compared in the type `ty`.
    pub(super) fn operand(&mut self, scope: Scope<'_>, operand: &Operand, ty: &ColumnType) -> &mut Self {
        let (alias, column) = (self.alias_of(scope, operand), &operand.column);
        match &operand.part {
            Part::Whole if column.0.cast.as_deref() == Some("json") => self.column(alias, column).push("::jsonb"),
            Part::Whole if column.0.cast.as_deref() == Some("json[]") => self.column(alias, column).push("::jsonb[]"),
            Part::Whole => self.column(alias, column),
            Part::Date(part) => self.date_part(alias, column, *part),
            Part::Json(path) => self.json_scalar(alias, column, path, ty.is_number()),
        }
    }

    fn date_part(&mut self, alias: &str, column: &Column, part: DatePart) -> &mut Self {
        let (before, after) = match (self.dialect, part) {
            (Dialect::Sqlite, DatePart::Date) => ("date(", ")"),
            (Dialect::Sqlite, DatePart::Time) => ("time(", ")"),
            (Dialect::Sqlite, DatePart::Year) => ("CAST(strftime('%Y', ", ") AS INTEGER)"),
            (Dialect::Sqlite, DatePart::Month) => ("CAST(strftime('%m', ", ") AS INTEGER)"),
            (Dialect::Sqlite, DatePart::Day) => ("CAST(strftime('%d', ", ") AS INTEGER)"),
            (_, DatePart::Date) => ("CAST(", " AS DATE)"),
            (Dialect::MySql, DatePart::Time) => ("TIME(", ")"),
            (_, DatePart::Time) => ("CAST(", " AS TIME)"),
            (_, DatePart::Year) => ("EXTRACT(YEAR FROM ", ")"),
            (_, DatePart::Month) => ("EXTRACT(MONTH FROM ", ")"),
            (_, DatePart::Day) => ("EXTRACT(DAY FROM ", ")"),
        };
        let needs_cast = self.dialect == Dialect::Postgres && *column.ty() == ColumnType::Text;
        self.push(before).column(alias, column).push(if needs_cast { "::timestamp" } else { "" }).push(after)
    }

    /// The column as it is selected.
    pub(super) fn readable(&mut self, alias: &str, column: &Column) -> &mut Self {
        match (self.dialect, column.ty()) {
            // Text keeps the scale, and has room for NaN.
            (Dialect::Postgres, ColumnType::Decimal | ColumnType::TimeTz) => self.column(alias, column).push("::text"),
            (Dialect::Postgres, ColumnType::Array(_)) => {
                self.push("to_json(").column(alias, column).push("::text[])::text")
            }
            _ => self.column(alias, column),
        }
    }

    /// Whether this is a date or time in SQLite, where Laravel and sqlx spell the same one differently.
    pub(super) fn has_many_spellings(&self, ty: &ColumnType) -> bool {
        self.dialect == Dialect::Sqlite && (ty.has_date() || *ty == ColumnType::Time)
    }

    /// Writes `expression` so that all spellings of a value compare equal.
    pub(super) fn normalized(&mut self, ty: &ColumnType, expression: impl FnOnce(&mut Self) -> &mut Self) -> &mut Self {
        let (before, after) = match (self.dialect, ty) {
            _ if self.has_many_spellings(ty) => ("julianday(", ")"),
            // MySQL would take a bound document for a JSON string, and has no order among documents.
            (Dialect::MySql, ColumnType::Json) => ("CAST(JSON_EXTRACT(", ", '$') AS BINARY)"),
            _ => ("", ""),
        };
        expression(self.push(before)).push(after)
    }
}
