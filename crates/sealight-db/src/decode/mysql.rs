use bigdecimal::BigDecimal;
use chrono::{NaiveDate, NaiveDateTime, NaiveTime};
use sea_orm::sqlx::{
    Decode, MySql,
    error::BoxDynError,
    mysql::{MySqlValueRef, types::MySqlTime},
};

use super::driver::{Decoder, Driver, text_or_bytes};
use crate::{ColumnType, Value};

impl Driver for MySql {
    fn decoder(type_name: &str, wanted: &ColumnType) -> Decoder<MySql> {
        match type_name {
            "BOOLEAN" | "TINYINT" | "SMALLINT" | "MEDIUMINT" | "INT" | "BIGINT" => {
                |raw, cell| cell.put(plain::<i64>(raw))
            }
            "YEAR" | "BIT" => |raw, cell| cell.put(plain::<u64>(raw)),
            name if name.ends_with("UNSIGNED") => |raw, cell| cell.put(plain::<u64>(raw)),
            "FLOAT" => |raw, cell| cell.put(plain::<f32>(raw)),
            "DOUBLE" => |raw, cell| cell.put(plain::<f64>(raw)),
            "DECIMAL" => |raw, cell| cell.put(plain::<BigDecimal>(raw)),
            "DATE" => |raw, cell| cell.put(plain::<NaiveDate>(raw)),
            "DATETIME" | "TIMESTAMP" => |raw, cell| cell.put(plain::<NaiveDateTime>(raw)),
            // MySQL's times are also durations, up to 838 hours either way.
            "TIME" => |raw, cell| {
                let value =
                    |time: MySqlTime| NaiveTime::try_from(time).map_or_else(|_| time.to_string().into(), Value::Time);
                cell.put(<MySqlTime as Decode<MySql>>::decode(raw).map(value));
            },
            _ if matches!(wanted, ColumnType::Bytes | ColumnType::Uuid { binary: true }) => {
                |raw, cell| cell.put(<&[u8] as Decode<MySql>>::decode(raw).map(|it| Value::Bytes(it.into())))
            }
            _ => |raw, cell| cell.put(<&[u8] as Decode<MySql>>::decode(raw).map(text_or_bytes)),
        }
    }
}

fn plain<'r, T: Decode<'r, MySql> + Into<Value>>(raw: MySqlValueRef<'r>) -> Result<Value, BoxDynError> {
    T::decode(raw).map(Into::into)
}
