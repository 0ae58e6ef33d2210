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
            "BOOLEAN" | "TINYINT" | "SMALLINT" | "MEDIUMINT" | "INT" | "BIGINT" => |raw| plain::<i64>(raw),
            "YEAR" | "BIT" => |raw| plain::<u64>(raw),
            name if name.ends_with("UNSIGNED") => |raw| plain::<u64>(raw),
            "FLOAT" => |raw| plain::<f32>(raw),
            "DOUBLE" => |raw| plain::<f64>(raw),
            "DECIMAL" => |raw| plain::<BigDecimal>(raw),
            "DATE" => |raw| plain::<NaiveDate>(raw),
            "DATETIME" | "TIMESTAMP" => |raw| plain::<NaiveDateTime>(raw),
            // MySQL's times are also durations, up to 838 hours either way.
            "TIME" => |raw| {
                let time = <MySqlTime as Decode<MySql>>::decode(raw)?;
                Ok(NaiveTime::try_from(time).map_or_else(|_| time.to_string().into(), Value::Time))
            },
            _ if matches!(wanted, ColumnType::Bytes | ColumnType::Uuid { binary: true }) => {
                |raw| Ok(Value::Bytes(<&[u8] as Decode<MySql>>::decode(raw)?.into()))
            }
            _ => |raw| <&[u8] as Decode<MySql>>::decode(raw).map(text_or_bytes),
        }
    }
}

fn plain<'r, T: Decode<'r, MySql> + Into<Value>>(raw: MySqlValueRef<'r>) -> Result<Value, BoxDynError> {
    T::decode(raw).map(Into::into)
}
