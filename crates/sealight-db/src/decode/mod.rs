//! Turns the rows of a driver into values. No stored value is an error here: one that has no [`Value`] becomes text.

#[cfg(feature = "mysql")]
mod mysql;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(feature = "sqlite")]
mod sqlite;

use sea_orm::QueryResult;

use crate::{ColumnType, DbError, Value};

/// The first `types.len()` cells of every row, row after row.
pub(crate) fn cells(rows: &[QueryResult], types: &[&ColumnType]) -> Result<Vec<Value>, DbError> {
    if rows.is_empty() {
        return Ok(Vec::new());
    }
    #[cfg(feature = "postgres")]
    if let Some(cells) = decode(rows, types, QueryResult::try_as_pg_row, postgres::decoder) {
        return cells;
    }
    #[cfg(feature = "mysql")]
    if let Some(cells) = decode(rows, types, QueryResult::try_as_mysql_row, mysql::decoder) {
        return cells;
    }
    #[cfg(feature = "sqlite")]
    if let Some(cells) = decode(rows, types, QueryResult::try_as_sqlite_row, sqlite::decoder) {
        return cells;
    }
    let width = types.len();
    Err(DbError::internal(format!("cannot decode {width} columns: enable Sealight's feature for this database")))
}

#[cfg(feature = "driver")]
use driver::{Decoder, decode, text_or_bytes};

#[cfg(feature = "driver")]
mod driver {
    use sea_orm::sqlx::{Column, Database, Row, TypeInfo, ValueRef, error::BoxDynError};

    use super::{ColumnType, DbError, QueryResult, Value};

    pub(super) type Decoder<Driver> = for<'r> fn(<Driver as Database>::ValueRef<'r>) -> Result<Value, BoxDynError>;

    /// `None` if the rows come from another driver.
    pub(super) fn decode<'r, R: Row, Decode>(
        rows: &'r [QueryResult],
        types: &[&ColumnType],
        downcast: fn(&QueryResult) -> Option<&R>,
        decoder: impl Fn(&str, &ColumnType) -> Decode,
    ) -> Option<Result<Vec<Value>, DbError>>
    where
        usize: sea_orm::sqlx::ColumnIndex<R>,
        Decode: Fn(<R::Database as Database>::ValueRef<'r>) -> Result<Value, BoxDynError>,
    {
        let columns = downcast(rows.first()?)?.columns().iter().zip(types);
        let decoders: Vec<_> = columns.map(|(column, ty)| (decoder(column.type_info().name(), ty), *ty)).collect();
        let mut cells = Vec::with_capacity(rows.len() * types.len());
        for row in rows {
            let row = downcast(row)?;
            for (at, (decoder, ty)) in decoders.iter().enumerate() {
                cells.push(match row.try_get_raw(at) {
                    Ok(raw) if raw.is_null() => Value::Null,
                    Ok(raw) => decoder(raw).map_or_else(|_| "invalid".into(), |value| ty.read(value)),
                    Err(error) => return Some(Err(DbError::internal(error.to_string()))),
                });
            }
        }
        Some(Ok(cells))
    }

    pub(super) fn text_or_bytes(bytes: &[u8]) -> Value {
        str::from_utf8(bytes).map_or_else(|_| Value::Bytes(bytes.into()), Value::from)
    }
}
