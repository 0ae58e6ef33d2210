//! Checks an entity against its table, and adds what the database cannot tell.

use sea_orm::{
    ActiveModelTrait, ColumnTrait, EntityTrait, IdenStatic, ModelTrait,
    sea_query::{ArrayType, ColumnType as Declared, Expr},
};

use super::{Entity, column_names, table_name, values};
use crate::{
    CatalogError, Column, ColumnType, Dialect, Value,
    catalog::{ColumnDef, ForeignKey, Table},
};

/// A field of an entity's model.
pub(super) struct Field {
    name: &'static str,
    declared: Declared,
    /// `None` for a type that Sealight has no values for.
    rust_type: Option<ArrayType>,
    /// Whether SeaORM selects it as another type than the column's.
    is_cast: bool,
    admits: fn(&Column, &Value) -> bool,
}

impl Field {
    pub(super) fn of<E: EntityTrait>(column: E::Column) -> Self {
        let declared = column.def().get_column_type().clone();
        // Asking for a vector's type panics.
        let rust_type = (!matches!(declared, Declared::Vector(_))).then(|| E::Model::get_value_type(column));
        Self {
            name: column.as_str(),
            declared,
            rust_type: rust_type.filter(values::is_convertible),
            is_cast: column.select_as(Expr::col(column)) != Expr::col(column),
            admits: |column, value| {
                values::set(&mut <E::ActiveModel as ActiveModelTrait>::default(), column, value).is_some()
            },
        }
    }

    fn refine(&self, column: &mut ColumnDef, dialect: Dialect) {
        let Some(rust_type) = &self.rust_type else { return };
        column.admits = Some(self.admits);
        if let Some(ty) = finer_type(&column.ty, &self.declared, rust_type, dialect) {
            column.ty = ty;
        }
    }

    /// Whether the field and the column disagree on holding numbers, text or times, which SeaORM could not read.
    fn clashes_with(&self, stored: &ColumnType) -> bool {
        use ArrayType::*;
        let is_number = stored.is_number() || *stored == ColumnType::Bool;
        let is_time = stored.has_date() || *stored == ColumnType::Time;
        let is_text = *stored == ColumnType::Text;
        match self.rust_type.as_ref().filter(|_| !self.is_cast) {
            Some(String | Char) => is_number || is_time,
            Some(Bool | TinyInt | SmallInt | Int | BigInt | TinyUnsigned | SmallUnsigned | Unsigned | BigUnsigned)
            | Some(Float | Double | Decimal | BigDecimal) => is_text || is_time,
            Some(ChronoDate | ChronoTime | ChronoDateTime | ChronoDateTimeUtc | ChronoDateTimeWithTimeZone)
            | Some(TimeDate | TimeTime | TimeDateTime | TimeDateTimeWithTimeZone) => is_number || is_text,
            _ => false,
        }
    }
}

impl Entity {
    /// Narrows the table to the entity's columns, and gives it the entity's types, key and foreign keys.
    pub(crate) fn refine(&self, table: &mut Table, dialect: Dialect, faults: &mut Vec<CatalogError>) {
        for field in &self.0.fields {
            let (table_name, name) = (&table.name, field.name);
            match table.columns.iter_mut().find(|column| column.name == name) {
                // Any column of SQLite holds any value.
                Some(column) if dialect != Dialect::Sqlite && field.clashes_with(&column.ty) => {
                    let ty = &column.sql_type;
                    let message = format!("column `{table_name}.{name}` is `{ty}`, which its entity cannot read");
                    faults.push(CatalogError::new(message).help("give the entity's field a type that fits"));
                }
                Some(column) => field.refine(column, dialect),
                None => faults.push(
                    CatalogError::new(format!("table `{table_name}` lacks the column `{name}` of its entity"))
                        .near(name, table.columns.iter().map(|column| &column.name)),
                ),
            }
        }
        table.columns.retain(|column| self.0.fields.iter().any(|field| column.name == field.name));
        table.key.clone_from(&self.0.key);

        // SeaORM's `is_owner` marks the side that is referred to. With a condition, the columns alone are no link.
        let relations = self.relations().iter().filter(|(_, it)| !it.is_owner && it.on_condition.is_none());
        let keys: Vec<_> = relations
            .map(|(_, it)| ForeignKey {
                columns: column_names(&it.from_col),
                table: table_name(&it.to_tbl),
                references: column_names(&it.to_col),
            })
            .collect();
        table.foreign_keys.retain(|known| keys.iter().all(|key| key.columns != known.columns));
        table.foreign_keys.extend(keys);
    }
}

/// SQLite and MySQL keep many types as text or bytes, and only the entity knows better.
fn finer_type(stored: &ColumnType, declared: &Declared, rust_type: &ArrayType, dialect: Dialect) -> Option<ColumnType> {
    let is_vague = matches!(stored, ColumnType::Bool | ColumnType::Text | ColumnType::Bytes | ColumnType::Uuid { .. });
    let on_sqlite = dialect == Dialect::Sqlite;
    if dialect == Dialect::Postgres || !(is_vague || on_sqlite) {
        return None;
    }
    Some(match (declared, rust_type) {
        (Declared::Enum { variants, .. }, _) => ColumnType::Enum(variants.iter().map(ToString::to_string).collect()),
        (_, ArrayType::Json) => ColumnType::Json,
        (_, ArrayType::Bytes) => ColumnType::Bytes,
        (_, ArrayType::Uuid) if on_sqlite || *stored == ColumnType::Bytes => ColumnType::Uuid { binary: true },
        (_, ArrayType::TinyInt) => ColumnType::Int { bits: 8, unsigned: false },
        (_, ArrayType::TinyUnsigned) => ColumnType::Int { bits: 8, unsigned: true },
        _ if !on_sqlite => return None,
        (_, ArrayType::String) if matches!(stored, ColumnType::Uuid { .. }) => ColumnType::Uuid { binary: false },
        (_, ArrayType::Bool) => ColumnType::Bool,
        (_, ArrayType::Float) => ColumnType::Float,
        (_, ArrayType::Decimal | ArrayType::BigDecimal) => ColumnType::Decimal,
        (_, ArrayType::ChronoDate | ArrayType::TimeDate) => ColumnType::Date,
        (_, ArrayType::ChronoTime | ArrayType::TimeTime) => ColumnType::Time,
        (_, ArrayType::ChronoDateTime | ArrayType::TimeDateTime) => ColumnType::DateTime,
        (_, ArrayType::ChronoDateTimeUtc | ArrayType::ChronoDateTimeLocal)
        | (_, ArrayType::ChronoDateTimeWithTimeZone | ArrayType::TimeDateTimeWithTimeZone) => ColumnType::DateTimeTz,
        (_, ArrayType::BigInt) => ColumnType::BIGINT,
        (_, ArrayType::Int) => ColumnType::Int { bits: 32, unsigned: false },
        (_, ArrayType::SmallInt) => ColumnType::Int { bits: 16, unsigned: false },
        _ => return None,
    })
}
