//! Roughly the memory that resolved values hold until the response is written.

use crate::Data;

/// What any value takes besides its text.
const SLOT: usize = 8;

/// One parent's value of a field, without its rows, which parents may share.
pub(super) fn of_leaves(data: &Data) -> usize {
    match data {
        Data::Value(value) => SLOT + value.bulk(),
        // Only a list of leaves is walked: one of objects may be shared, and is counted when it is sorted.
        Data::List(items) if matches!(items.first(), Some(Data::Value(_))) => items.iter().map(of_leaves).sum(),
        _ => SLOT,
    }
}

/// The text, bytes and JSON in a row. Its other cells are bounded by the limit on objects.
pub(super) fn of_row(object: &Data) -> usize {
    if let Data::Row(row) = object { row.bulk() } else { 0 }
}
