use sea_orm::sqlx::{Decode, Sqlite, TypeInfo, ValueRef};

use super::driver::{Decoder, Driver, text_or_bytes};
use crate::{ColumnType, Value};

impl Driver for Sqlite {
    /// Each cell has a type of its own, whatever its column declares.
    fn decoder(_: &str, _: &ColumnType) -> Decoder<Sqlite> {
        |raw, cell| {
            cell.put(match raw.type_info().into_owned().name() {
                "INTEGER" => <i64 as Decode<Sqlite>>::decode(raw).map(Value::Int),
                "REAL" => <f64 as Decode<Sqlite>>::decode(raw).map(Value::Float),
                "BLOB" => <&[u8] as Decode<Sqlite>>::decode(raw).map(|it| Value::Bytes(it.into())),
                _ => <&[u8] as Decode<Sqlite>>::decode(raw).map(text_or_bytes),
            })
        }
    }
}
