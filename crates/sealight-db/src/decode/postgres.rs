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
            "BOOL" => |raw, cell| cell.put(plain::<bool>(raw)),
            "INT2" => |raw, cell| cell.put(bytes(raw).map(|it| i16::from_be_bytes(it).into())),
            "INT4" => |raw, cell| cell.put(bytes(raw).map(|it| i32::from_be_bytes(it).into())),
            "INT8" => |raw, cell| cell.put(bytes(raw).map(|it| i64::from_be_bytes(it).into())),
            "FLOAT4" => |raw, cell| cell.put(plain::<f32>(raw)),
            "FLOAT8" => |raw, cell| cell.put(plain::<f64>(raw)),
            "NUMERIC" => |raw, cell| cell.put(plain::<BigDecimal>(raw)),
            "UUID" => |raw, cell| cell.put(plain::<Uuid>(raw)),
            "TIME" => |raw, cell| cell.put(bytes(raw).map(i64::from_be_bytes).map(time)),
            "DATE" => |raw, cell| cell.put(bytes(raw).map(i32::from_be_bytes).map(date)),
            "TIMESTAMP" | "TIMESTAMPTZ" => |raw, cell| cell.put(bytes(raw).map(i64::from_be_bytes).map(instant)),
            "BYTEA" => |raw, cell| cell.put(raw.as_bytes().map(|it| Value::Bytes(it.into()))),
            // The first byte is the format's version.
            "JSONB" => |raw, cell| cell.put(raw.as_bytes().map(|it| text_or_bytes(it.get(1..).unwrap_or_default()))),
            _ => |raw, cell| cell.put(raw.as_bytes().map(text_or_bytes)),
        }
    }
}

fn plain<'r, T: Decode<'r, Postgres> + Into<Value>>(raw: PgValueRef<'r>) -> Result<Value, BoxDynError> {
    T::decode(raw).map(Into::into)
}

/// A prepared statement's rows are always binary.
#[inline]
fn bytes<const WIDTH: usize>(raw: PgValueRef<'_>) -> Result<[u8; WIDTH], BoxDynError> {
    Ok(raw.as_bytes()?.try_into()?)
}

/// sqlx's own decoder turns the end of the day into its start.
fn time(micros: i64) -> Value {
    let (time, overflow) = NaiveTime::MIN.overflowing_add_signed(TimeDelta::microseconds(micros));
    if overflow == 0 { time.into() } else { "24:00:00".into() }
}

/// sqlx's own decoders for dates and instants panic on `infinity`.
fn date(days: i32) -> Value {
    EPOCH.checked_add_signed(TimeDelta::days(days.into())).map_or_else(|| infinity(days < 0), Value::Date)
}

fn instant(micros: i64) -> Value {
    let instant = EPOCH.and_time(NaiveTime::MIN).checked_add_signed(TimeDelta::microseconds(micros));
    instant.map_or_else(|| infinity(micros < 0), Value::DateTime)
}

fn infinity(negative: bool) -> Value {
    (if negative { "-infinity" } else { "infinity" }).into()
}
