use std::borrow::Cow;

use crate::{Column, ColumnType, Value};

/// What a filter or an order looks at: a column, or a part of one.
#[derive(Clone, Debug)]
pub struct Operand {
    pub(crate) column: Column,
    pub(crate) on_pivot: bool,
    pub(crate) part: Part,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) enum Part {
    Whole,
    Date(DatePart),
    Json(Vec<String>),
}

/// A part of a date and time, in UTC.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum DatePart {
    /// The day, without the time.
    Date,
    /// The year.
    Year,
    /// The month, from 1.
    Month,
    /// The day of the month.
    Day,
    /// The time, without the day.
    Time,
}

impl Operand {
    /// A column of the pivot or intermediate table of the relation that the query runs through.
    pub fn on_pivot(column: &Column) -> Self {
        Self { on_pivot: true, ..column.into() }
    }

    /// The column.
    pub fn column(&self) -> &Column {
        &self.column
    }

    /// One part of the column's date or time, or `None` if it has no such part.
    pub fn date_part(self, part: DatePart) -> Option<Self> {
        let has_part = match self.column.ty() {
            ColumnType::Date => part != DatePart::Time,
            ColumnType::Time => part == DatePart::Time,
            other => other.has_date() || *other == ColumnType::Text,
        };
        (has_part && self.part == Part::Whole).then_some(Self { part: Part::Date(part), ..self })
    }

    /// A place in the column's JSON; a number is a position in an array. `None` if the column cannot hold JSON, or
    /// a key is empty or has a quote, backslash or control character, on which the databases do not agree.
    pub fn json_path<'k>(self, keys: impl IntoIterator<Item = &'k str>) -> Option<Self> {
        let keys: Vec<String> = keys.into_iter().map(Into::into).collect();
        let is_plain =
            |key: &String| !key.is_empty() && !key.contains(|it: char| it.is_control() || "\"\\".contains(it));
        let holds_json = matches!(self.column.ty(), ColumnType::Json | ColumnType::Text);
        (holds_json && self.part == Part::Whole && keys.len() <= 32 && keys.iter().all(is_plain))
            .then_some(Self { part: Part::Json(keys), ..self })
    }

    /// The type in which the operand is compared with `value`.
    pub(crate) fn ty(&self, value: &Value) -> Cow<'_, ColumnType> {
        Cow::Owned(match &self.part {
            Part::Whole => return Cow::Borrowed(self.column.ty()),
            Part::Date(DatePart::Date) => ColumnType::Date,
            Part::Date(DatePart::Time) => ColumnType::Time,
            Part::Date(_) => ColumnType::BIGINT,
            Part::Json(_) if value.is_number() => ColumnType::Decimal,
            Part::Json(_) => ColumnType::Text,
        })
    }

    /// PostgreSQL's cast for a value that is compared with the operand.
    pub(crate) fn cast(&self) -> Option<&str> {
        let cast = self.column.0.cast.as_deref().filter(|_| self.part == Part::Whole)?;
        Some(match cast {
            "json" => "jsonb",
            "json[]" => "jsonb[]",
            other => other,
        })
    }
}

impl From<&Column> for Operand {
    fn from(column: &Column) -> Self {
        Self { column: column.clone(), on_pivot: false, part: Part::Whole }
    }
}

impl From<&Operand> for Operand {
    fn from(operand: &Operand) -> Self {
        operand.clone()
    }
}
