//! Binds values. One place in a statement always gets one type, because sqlx caches a statement by its text alone.

use bigdecimal::BigDecimal;
use sea_orm::{Value as Sea, sea_query::ArrayType};

use super::{Dialect, Sql};
use crate::{Column, ColumnType, Key, Operand, Value};

impl Sql<'_> {
    /// Binds a value that `ty` has conformed. `cast` is the column's.
    pub(super) fn bind(&mut self, value: &Value, ty: &ColumnType, cast: Option<&str>) -> &mut Self {
        let (on_postgres, on_sqlite) = (self.dialect == Dialect::Postgres, self.dialect == Dialect::Sqlite);
        let bound: Sea = match value {
            Value::Null => return self.push("NULL"),
            Value::Bool(value) => (*value).into(),
            Value::Int(value) => (*value).into(),
            Value::Float(value) if *ty == ColumnType::Float => (*value as f32).into(),
            Value::Float(value) => (*value).into(),
            Value::Decimal(number) if on_sqlite => sqlite_number(value, number),
            Value::Decimal(number) => Sea::BigDecimal(Some(number.clone())),
            Value::Uuid(uuid) if on_postgres => (*uuid).into(),
            Value::Uuid(uuid) if *ty == (ColumnType::Uuid { binary: true }) => uuid.as_bytes().to_vec().into(),
            Value::Bytes(bytes) => bytes.to_vec().into(),
            Value::DateTime(instant) if *ty == ColumnType::DateTimeTz => match on_sqlite {
                true => instant.and_utc().to_rfc3339().into(),
                false => instant.and_utc().into(),
            },
            Value::DateTime(instant) if !on_sqlite => (*instant).into(),
            Value::Date(day) if !on_sqlite => (*day).into(),
            Value::Time(time) if !on_sqlite => (*time).into(),
            Value::List(items) => array_literal(items).into(),
            // SQLite puts all text after all numbers, unless a type on either side makes it convert one.
            Value::Text(text) if on_sqlite && cast.is_some() && is_plain_number(text) => {
                return self.push("CAST(").parameter(text.as_str()).push(" AS NUMERIC)");
            }
            Value::Text(text) => text.as_str().into(),
            other => other.to_string().into(),
        };
        // Naming the type in the text keeps an integer and a decimal bound apart in the statement cache.
        let cast = cast.or(matches!(value, Value::Decimal(_)).then_some("numeric"));
        let cast = cast.or((*ty == ColumnType::DateTime).then_some("timestamp"));
        self.parameter(bound);
        match cast.filter(|_| on_postgres) {
            Some(cast) => self.push("::").push(cast),
            None => self,
        }
    }

    /// Binds a value that is written to `column`. One that the entity could not read back is refused.
    pub(super) fn bind_for(&mut self, column: &Column, value: &Value) -> &mut Self {
        let database_refuses = value.is_null() && !column.is_nullable();
        if !database_refuses && column.0.admits.is_some_and(|admits| !admits(column, value)) {
            self.refuse(column.refusal());
        }
        self.bind(value, column.ty(), column.0.cast.as_deref())
    }

    /// Whether the database could hold the value at all.
    pub(super) fn can_hold(&self, value: &Value) -> bool {
        self.dialect != Dialect::Postgres || !value.as_str().is_some_and(|text| text.contains('\0'))
    }

    /// All keys as one PostgreSQL array, if their type allows: that has no size limit and keeps the text stable.
    pub(super) fn key_array(&self, operands: &[Operand], keys: &[Key]) -> Option<Sea> {
        let item_type = array_type(self.dialect, operands)?;
        let item = |key: &Key| match key.first().filter(|value| self.can_hold(value))? {
            Value::Int(number) => Some(Sea::from(*number)),
            Value::Uuid(uuid) => Some(Sea::from(*uuid)),
            other => Some(Sea::from(other.to_string())),
        };
        Some(Sea::Array(item_type, Some(Box::new(keys.iter().filter_map(item).collect()))))
    }
}

impl Dialect {
    /// How many keys of these columns one statement takes.
    pub(crate) fn keys_per_statement(self, operands: &[Operand]) -> usize {
        // SQLite binds a UUID in two spellings, and the filters need room too.
        if array_type(self, operands).is_some() { usize::MAX } else { 8192 / operands.len().next_power_of_two() }
    }
}

fn array_type(dialect: Dialect, operands: &[Operand]) -> Option<ArrayType> {
    match operands {
        [only] if dialect == Dialect::Postgres && only.cast().is_none() => match only.column.ty() {
            ColumnType::Int { .. } => Some(ArrayType::BigInt),
            ColumnType::Text => Some(ArrayType::String),
            ColumnType::Uuid { .. } => Some(ArrayType::Uuid),
            _ => None,
        },
        _ => None,
    }
}

/// Whether the text is a number that would read back as the same text.
fn is_plain_number(text: &str) -> bool {
    match text.contains('.') {
        true => text.parse::<f64>().is_ok_and(|number| number.to_string() == text),
        false => text.parse::<i64>().is_ok_and(|number| number.to_string() == text),
    }
}

/// SQLite has no decimals. Text keeps the digits that neither of its numbers can.
fn sqlite_number(value: &Value, number: &BigDecimal) -> Sea {
    let float = || value.as_f64().filter(|float| Value::Float(*float).as_decimal().as_ref() == Some(number));
    value.as_i64().map(Sea::from).or_else(|| float().map(Sea::from)).unwrap_or_else(|| value.to_string().into())
}

/// PostgreSQL's text form of an array, which it casts to any array type, with nulls and more dimensions.
fn array_literal(items: &[Value]) -> String {
    let item = |item: &Value| match item {
        Value::Null => "NULL".to_owned(),
        Value::List(inner) => array_literal(inner),
        other => format!("\"{}\"", other.to_string().replace('\\', "\\\\").replace('"', "\\\"")),
    };
    format!("{{{}}}", items.iter().map(item).collect::<Vec<_>>().join(","))
}
