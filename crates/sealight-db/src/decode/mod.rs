//! Turns the rows of a driver into values. No stored value is an error here: one that has no [`Value`] becomes text.

pub(crate) mod bundle;
#[cfg(feature = "driver")]
mod driver;
#[cfg(feature = "mysql")]
mod mysql;
#[cfg(feature = "postgres")]
mod postgres;
#[cfg(feature = "sqlite")]
mod sqlite;

use sea_orm::{DbErr, QueryResult};

#[cfg(feature = "driver")]
pub(crate) use self::driver::{Decoding, Driver};
use crate::{ColumnType, Value};

/// The first `types.len()` cells of every row, row after row.
pub(crate) fn cells(rows: &[QueryResult], types: &[ColumnType]) -> Result<Vec<Value>, DbErr> {
    if rows.is_empty() {
        return Ok(Vec::new());
    }
    #[cfg(feature = "postgres")]
    if let Some(cells) = driver::decode::<sea_orm::sqlx::Postgres>(rows, types, QueryResult::try_as_pg_row) {
        return cells;
    }
    #[cfg(feature = "mysql")]
    if let Some(cells) = driver::decode::<sea_orm::sqlx::MySql>(rows, types, QueryResult::try_as_mysql_row) {
        return cells;
    }
    #[cfg(feature = "sqlite")]
    if let Some(cells) = driver::decode::<sea_orm::sqlx::Sqlite>(rows, types, QueryResult::try_as_sqlite_row) {
        return cells;
    }
    let width = types.len();
    Err(DbErr::Custom(format!("cannot decode {width} columns: enable Sealight's feature for this database")))
}
