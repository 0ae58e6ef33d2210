//! What decoding is alike in for every driver.

use sea_orm::{
    DbErr, QueryResult,
    sqlx::{Column, ColumnIndex, Database, Row, TypeInfo, ValueRef, error::BoxDynError},
};

use crate::{ColumnType, Value};

pub(crate) type Decoder<D> = for<'r, 'c> fn(<D as Database>::ValueRef<'r>, Cell<'c>);

/// The place for the next value.
pub(crate) struct Cell<'c> {
    ty: &'c ColumnType,
    cells: &'c mut Vec<Value>,
}

impl Cell<'_> {
    /// Inlined into each decoder, which knows its kind of value, so that this is written just once.
    #[inline(always)]
    pub(super) fn put(self, decoded: Result<Value, BoxDynError>) {
        match decoded {
            Ok(value) if self.ty.is_read_as_it_is(&value) => self.cells.push(value),
            Ok(value) => self.cells.push(self.ty.read(value)),
            Err(_) => self.cells.push("invalid".into()),
        }
    }
}

pub(crate) trait Driver: Database {
    /// The decoder for a column whose type the driver calls `type_name`.
    fn decoder(type_name: &str, wanted: &ColumnType) -> Decoder<Self>;
}

/// The cells of the rows so far.
pub(crate) struct Decoding<'t, D: Driver> {
    types: &'t [ColumnType],
    /// Chosen at the first row.
    decoders: Vec<Decoder<D>>,
    pub cells: Vec<Value>,
}

impl<'t, D: Driver> Decoding<'t, D>
where
    usize: ColumnIndex<D::Row>,
{
    pub(crate) fn new(types: &'t [ColumnType]) -> Self {
        Self { types, decoders: Vec::new(), cells: Vec::new() }
    }

    pub(crate) fn push(&mut self, row: &D::Row) -> Result<(), DbErr> {
        if self.decoders.is_empty() {
            let columns = row.columns().iter().zip(self.types);
            self.decoders = columns.map(|(column, ty)| D::decoder(column.type_info().name(), ty)).collect();
        }
        for (at, (decoder, ty)) in self.decoders.iter().zip(self.types).enumerate() {
            match row.try_get_raw(at) {
                Ok(raw) if raw.is_null() => self.cells.push(Value::Null),
                Ok(raw) => decoder(raw, Cell { ty, cells: &mut self.cells }),
                Err(error) => return Err(DbErr::Custom(error.to_string())),
            }
        }
        Ok(())
    }
}

/// `None` if the rows come from another driver.
pub(super) fn decode<D: Driver>(
    rows: &[QueryResult],
    types: &[ColumnType],
    downcast: fn(&QueryResult) -> Option<&D::Row>,
) -> Option<Result<Vec<Value>, DbErr>>
where
    usize: ColumnIndex<D::Row>,
{
    let mut decoding = Decoding::<D>::new(types);
    for row in rows {
        if let Err(error) = decoding.push(downcast(row)?) {
            return Some(Err(error));
        }
    }
    Some(Ok(decoding.cells))
}

#[inline]
pub(super) fn text_or_bytes(bytes: &[u8]) -> Value {
    str::from_utf8(bytes).map_or_else(|_| Value::Bytes(bytes.into()), Value::from)
}
