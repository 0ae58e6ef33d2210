//! All rows of a read on SQLite as one JSON text. sqlx copies each cell of each row, and hands the rows from its
//! thread one by one, which takes several times as long as the read.

use std::fmt;

use serde::de::{Deserialize, Deserializer, Error, SeqAccess, Visitor};

use crate::{ColumnType, Value};

/// Below the number of arguments that SQLite allows a function.
const WIDEST: usize = 100;

/// The statement that gives the rows of `sql` as one text, if that is a read of `width` columns.
pub(crate) fn statement(sql: &str, width: usize) -> Option<String> {
    if !sql.starts_with("SELECT ") || !(1..=WIDEST).contains(&width) {
        return None;
    }
    let mut bundled = String::with_capacity(sql.len() + 96 * (width + 1));
    let each = |bundled: &mut String, pieces: &[&str]| {
        for at in 0..width {
            bundled.push_str(if at == 0 { "" } else { ", " });
            let (mut digits, mut pieces) = (itoa::Buffer::new(), pieces.iter());
            bundled.extend(pieces.next().copied());
            let number = digits.format(at);
            pieces.for_each(|piece| bundled.extend([number, piece]));
        }
    };
    bundled.push_str("WITH _bundled (");
    each(&mut bundled, &["_", ""]);
    bundled.extend([") AS (", sql, ") SELECT json_group_array(json_array("]);
    // JSON has no blobs, and older versions round a float in it. Either goes as an SQL literal in a list.
    each(&mut bundled, &["iif(typeof(_", ") IN ('real', 'blob'), json_array(quote(_", ")), _", ")"]);
    Some(bundled + ")) FROM _bundled")
}

/// The cells, row after row. `None` if one of them is text that is not UTF-8.
pub(crate) fn cells(bundle: &Value, types: &[ColumnType]) -> Option<Vec<Value>> {
    let rows: Vec<Vec<Cell>> = serde_json::from_str(bundle.as_str()?).ok()?;
    let mut cells = Vec::with_capacity(rows.len() * types.len());
    for row in rows {
        cells.extend(row.into_iter().zip(types).map(|(Cell(value), ty)| ty.read(value)));
    }
    Some(cells)
}

struct Cell(Value);

impl<'de> Deserialize<'de> for Cell {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(CellVisitor).map(Self)
    }
}

struct CellVisitor;

impl<'de> Visitor<'de> for CellVisitor {
    type Value = Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a cell")
    }

    fn visit_unit<E>(self) -> Result<Value, E> {
        Ok(Value::Null)
    }

    fn visit_i64<E>(self, number: i64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_u64<E>(self, number: u64) -> Result<Value, E> {
        Ok(number.into())
    }

    fn visit_str<E>(self, text: &str) -> Result<Value, E> {
        Ok(text.into())
    }

    fn visit_seq<S: SeqAccess<'de>>(self, mut list: S) -> Result<Value, S::Error> {
        list.next_element()?.and_then(literal).ok_or_else(|| S::Error::custom("no literal"))
    }
}

/// `1.5` or `X'00FF'`
fn literal(text: &str) -> Option<Value> {
    let Some(digits) = text.strip_prefix("X'") else { return text.parse().ok().map(Value::Float) };
    let byte = |at: usize| u8::from_str_radix(digits.get(2 * at..2 * at + 2)?, 16).ok();
    (0..digits.len() / 2).map(byte).collect::<Option<_>>().map(Value::Bytes)
}
