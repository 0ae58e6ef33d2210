//! Values to and from SeaORM's, which have one variant for each Rust type.

use std::panic::{AssertUnwindSafe, catch_unwind};

use chrono::{Local, NaiveDate, NaiveDateTime, NaiveTime, Timelike};
use sea_orm::{
    ActiveModelTrait, EntityTrait, ModelTrait,
    sea_query::{ArrayType, Enum, OptionEnum, Value as Sea, prelude::time},
};

use super::entity_column;
use crate::{Column, ColumnType, Value};

impl From<Sea> for Value {
    fn from(value: Sea) -> Self {
        match value {
            Sea::Bool(value) => value.into(),
            Sea::TinyInt(value) => value.into(),
            Sea::SmallInt(value) => value.into(),
            Sea::Int(value) => value.into(),
            Sea::BigInt(value) => value.into(),
            Sea::TinyUnsigned(value) => value.into(),
            Sea::SmallUnsigned(value) => value.into(),
            Sea::Unsigned(value) => value.into(),
            Sea::BigUnsigned(value) => value.into(),
            Sea::Float(value) => value.into(),
            Sea::Double(value) => value.into(),
            Sea::String(value) => value.into(),
            Sea::Char(value) => value.map(String::from).into(),
            Sea::Enum(OptionEnum::Some(variant)) => (*variant.value).into(),
            Sea::Bytes(Some(bytes)) => Self::Bytes(bytes.into()),
            Sea::Json(Some(json)) => Self::Json(json),
            Sea::ChronoDate(value) => value.into(),
            Sea::ChronoTime(value) => value.into(),
            Sea::ChronoDateTime(value) => value.into(),
            Sea::ChronoDateTimeUtc(value) => value.into(),
            Sea::ChronoDateTimeLocal(value) => value.into(),
            Sea::ChronoDateTimeWithTimeZone(value) => value.into(),
            Sea::TimeDate(Some(day)) => NaiveDate::from_yo_opt(day.year(), day.ordinal().into()).into(),
            Sea::TimeTime(Some(time)) => {
                let (hour, minute, second, nanos) = time.as_hms_nano();
                NaiveTime::from_hms_nano_opt(hour.into(), minute.into(), second.into(), nanos).into()
            }
            Sea::TimeDateTime(Some(instant)) => from_time(instant.assume_utc()),
            Sea::TimeDateTimeWithTimeZone(Some(instant)) => from_time(instant),
            Sea::Uuid(value) => value.into(),
            Sea::Decimal(Some(number)) => Self::from(number.to_string()).as_decimal().into(),
            Sea::BigDecimal(Some(number)) => Self::Decimal(number),
            Sea::Array(_, Some(items)) => items.into_iter().map(Self::from).collect(),
            _ => Self::Null,
        }
    }
}

fn from_time(instant: time::OffsetDateTime) -> Value {
    chrono::DateTime::from_timestamp(instant.unix_timestamp(), instant.nanosecond()).into()
}

fn to_time(instant: NaiveDateTime) -> Option<time::OffsetDateTime> {
    let whole = time::OffsetDateTime::from_unix_timestamp(instant.and_utc().timestamp()).ok()?;
    whole.replace_nanosecond(instant.nanosecond()).ok()
}

/// Sets the field for `column`. `None` if its type refuses the value, as an active enum does one that it lacks.
pub(super) fn set<A: ActiveModelTrait>(active: &mut A, column: &Column, value: &Value) -> Option<()> {
    let field = entity_column::<A::Entity>(column.name())?;
    let ty = <A::Entity as EntityTrait>::Model::get_value_type(field);
    // sea-query panics on an item that a `Vec` cannot hold, before the field is touched.
    let mut try_set = |value| catch_unwind(AssertUnwindSafe(|| active.try_set(field, value))).ok()?.ok();
    try_set(to_sea(value, column.ty(), &ty)?).or_else(|| {
        // A `Vec` of structs is one JSON document in its column, but an array of documents to SeaORM.
        let documents = match value {
            Value::Null => None,
            Value::Json(json) => Some(Box::new(json.as_array()?.iter().cloned().map(Sea::from).collect())),
            _ => return None,
        };
        try_set(Sea::Array(ArrayType::Json, documents))
    })
}

/// Whether values convert to this type at all.
pub(super) fn is_convertible(ty: &ArrayType) -> bool {
    scalar_to_sea(&Value::Null, ty).is_some()
}

/// `value` in the variant that a field of an entity takes. For an array, `ty` is the type of the items.
pub(super) fn to_sea(value: &Value, stored: &ColumnType, ty: &ArrayType) -> Option<Sea> {
    let items = match (stored, value) {
        (ColumnType::Array(_), Value::List(items)) => {
            Some(Box::new(items.iter().map(|item| scalar_to_sea(item, ty)).collect::<Option<_>>()?))
        }
        (ColumnType::Array(_), _) => None,
        _ => return scalar_to_sea(value, ty),
    };
    Some(Sea::Array(ty.clone(), items))
}

fn scalar_to_sea(value: &Value, ty: &ArrayType) -> Option<Sea> {
    /// Null stays null, and anything else must convert.
    fn some<T>(value: &Value, convert: impl FnOnce(&Value) -> Option<T>) -> Option<Option<T>> {
        if value.is_null() { Some(None) } else { convert(value).map(Some) }
    }
    fn int<T: TryFrom<i64>>(value: &Value) -> Option<Option<T>> {
        some(value, |value| value.as_i64()?.try_into().ok())
    }
    let instant = || some(value, Value::as_date_time);
    let utc = || Some(instant()?.map(|instant| instant.and_utc()));
    let time_instant = || some(value, |value| to_time(value.as_date_time()?));
    let time_of_day = |value: &Value| if let Value::Time(time) = value { Some(*time) } else { None };

    Some(match ty {
        ArrayType::Bool => Sea::Bool(some(value, Value::as_bool)?),
        ArrayType::TinyInt => Sea::TinyInt(int(value)?),
        ArrayType::SmallInt => Sea::SmallInt(int(value)?),
        ArrayType::Int => Sea::Int(int(value)?),
        ArrayType::BigInt => Sea::BigInt(int(value)?),
        ArrayType::TinyUnsigned => Sea::TinyUnsigned(int(value)?),
        ArrayType::SmallUnsigned => Sea::SmallUnsigned(int(value)?),
        ArrayType::Unsigned => Sea::Unsigned(int(value)?),
        ArrayType::BigUnsigned => Sea::BigUnsigned(some(value, |value| value.to_string().parse().ok())?),
        ArrayType::Float => Sea::Float(some(value, |value| Some(value.as_f64()? as f32))?),
        ArrayType::Double => Sea::Double(some(value, Value::as_f64)?),
        ArrayType::String => Sea::String(some(value, |value| Some(value.to_string()))?),
        ArrayType::Char => Sea::Char(some(value, |value| value.as_str()?.parse().ok())?),
        ArrayType::Enum(name) if value.is_null() => Sea::Enum(OptionEnum::None((**name).clone())),
        ArrayType::Enum(name) => {
            Sea::Enum(OptionEnum::Some(Box::new(Enum { type_name: (**name).clone(), value: value.to_string().into() })))
        }
        ArrayType::Bytes => Sea::Bytes(some(value, |value| match value {
            Value::Bytes(bytes) => Some(bytes.to_vec()),
            other => Some(other.as_str()?.into()),
        })?),
        ArrayType::Json => Sea::Json(some(value, |value| match value {
            Value::Text(text) => serde_json::from_str(text).ok(),
            other => Some(Box::new(other.to_json())),
        })?),
        ArrayType::ChronoDate => Sea::ChronoDate(instant()?.map(|instant| instant.date())),
        ArrayType::ChronoTime => Sea::ChronoTime(some(value, time_of_day)?),
        ArrayType::ChronoDateTime => Sea::ChronoDateTime(instant()?),
        ArrayType::ChronoDateTimeUtc => Sea::ChronoDateTimeUtc(utc()?),
        ArrayType::ChronoDateTimeLocal => Sea::ChronoDateTimeLocal(utc()?.map(|utc| utc.with_timezone(&Local))),
        ArrayType::ChronoDateTimeWithTimeZone => Sea::ChronoDateTimeWithTimeZone(utc()?.map(|utc| utc.fixed_offset())),
        ArrayType::TimeDate => Sea::TimeDate(time_instant()?.map(|instant| instant.date())),
        ArrayType::TimeTime => {
            let on_any_day = |value: &Value| to_time(NaiveDate::default().and_time(time_of_day(value)?));
            Sea::TimeTime(some(value, on_any_day)?.map(|instant| instant.time()))
        }
        ArrayType::TimeDateTime => {
            Sea::TimeDateTime(time_instant()?.map(|utc| time::PrimitiveDateTime::new(utc.date(), utc.time())))
        }
        ArrayType::TimeDateTimeWithTimeZone => Sea::TimeDateTimeWithTimeZone(time_instant()?),
        ArrayType::Uuid => Sea::Uuid(some(value, |value| value.to_string().parse().ok())?),
        ArrayType::Decimal => Sea::Decimal(some(value, |value| value.to_string().parse().ok())?),
        ArrayType::BigDecimal => Sea::BigDecimal(some(value, |value| value.as_decimal().map(Box::new))?),
        #[allow(unreachable_patterns, reason = "an application can enable more of sea-query's types")]
        _ => return None,
    })
}
