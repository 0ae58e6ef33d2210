use bigdecimal::BigDecimal;
use chrono::{NaiveDate, NaiveTime, TimeDelta};
use sea_orm::sqlx::{Decode, Postgres, error::BoxDynError, postgres::PgValueRef};
use uuid::Uuid;

use super::driver::{Decoder, Driver, text_or_bytes};
use crate::{ColumnType, Value};

const EPOCH: NaiveDate = NaiveDate::from_ymd_opt(2000, 1, 1).expect("a valid date");

impl Driver for Postgres {
    fn decoder(type_name: &str, _: &ColumnType) -> Decoder<Postgres> {
        match type_name {
            "BOOL" => |raw| plain::<bool>(raw),
            "INT2" => |raw| plain::<i16>(raw),
            "INT4" => |raw| plain::<i32>(raw),
            "INT8" => |raw| plain::<i64>(raw),
            "FLOAT4" => |raw| plain::<f32>(raw),
            "FLOAT8" => |raw| plain::<f64>(raw),
            "NUMERIC" => |raw| plain::<BigDecimal>(raw),
            "UUID" => |raw| plain::<Uuid>(raw),
            // sqlx's own decoder turns the end of the day into its start.
            "TIME" => |raw| {
                let micros = <i64 as Decode<Postgres>>::decode(raw)?;
                let (time, overflow) = NaiveTime::MIN.overflowing_add_signed(TimeDelta::microseconds(micros));
                Ok(if overflow == 0 { time.into() } else { "24:00:00".into() })
            },
            // sqlx's own decoders for these two panic on `infinity`.
            "DATE" => |raw| {
                let days = <i32 as Decode<Postgres>>::decode(raw)?;
                Ok(EPOCH
                    .checked_add_signed(TimeDelta::days(days.into()))
                    .map_or_else(|| infinity(days < 0), Value::Date))
            },
            "TIMESTAMP" | "TIMESTAMPTZ" => |raw| {
                let micros = <i64 as Decode<Postgres>>::decode(raw)?;
                let instant = EPOCH.and_time(NaiveTime::MIN).checked_add_signed(TimeDelta::microseconds(micros));
                Ok(instant.map_or_else(|| infinity(micros < 0), Value::DateTime))
            },
            "BYTEA" => |raw| Ok(Value::Bytes(raw.as_bytes()?.into())),
            // The first byte is the format's version.
            "JSONB" => |raw| Ok(text_or_bytes(raw.as_bytes()?.get(1..).unwrap_or_default())),
            _ => |raw| Ok(text_or_bytes(raw.as_bytes()?)),
        }
    }
}

fn plain<'r, T: Decode<'r, Postgres> + Into<Value>>(raw: PgValueRef<'r>) -> Result<Value, BoxDynError> {
    T::decode(raw).map(Into::into)
}

fn infinity(negative: bool) -> Value {
    (if negative { "-infinity" } else { "infinity" }).into()
}
