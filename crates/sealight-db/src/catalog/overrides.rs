//! Applies `[models.Name]` to a table, and reports what does not fit it.

use std::collections::BTreeMap;

use super::{CatalogError, CatalogSettings, Column, ModelSettings, Setting, Table, model::ModelDef};
use crate::{ColumnType, Dialect};

pub(super) fn uuid_columns(table: &mut Table, own: &ModelSettings, dialect: Dialect, faults: &mut Vec<CatalogError>) {
    for name in &own.uuid_columns {
        let holds_bytes = |ty: &ColumnType| match dialect {
            Dialect::Sqlite => true,
            Dialect::MySql => *ty == ColumnType::Bytes,
            Dialect::Postgres => false,
        };
        match table.columns.iter_mut().find(|column| column.name == *name) {
            Some(column) if holds_bytes(&column.ty) => column.ty = ColumnType::Uuid { binary: true },
            Some(column) if matches!(column.ty, ColumnType::Uuid { .. }) => {}
            Some(column) => faults.push(unfit(&table.name, name, &column.sql_type, "hold a UUID as bytes")),
            None => faults.push(missing(&table.name, name).near(name, table.columns.iter().map(|it| &it.name))),
        }
    }
}

/// Applies the key and the timestamps of the settings, or else the conventions.
pub(super) fn key_and_timestamps(model: &mut ModelDef, own: &ModelSettings, faults: &mut Vec<CatalogError>) {
    let (table, columns) = (&model.table, &model.columns);
    let find = |name: &str| columns.iter().find(|column| column.name() == name).cloned();
    let mut named = |name: &str, purpose: &str, fits: &dyn Fn(&Column) -> bool| {
        let fault = match find(name) {
            Some(column) if fits(&column) => return Some(column),
            Some(column) => unfit(table, name, &column.0.sql_type, purpose),
            None => missing(table, name).near(name, columns.iter().map(Column::name)),
        };
        faults.push(fault);
        None
    };
    own.secret_columns.iter().for_each(|name| drop(named(name, "be secret", &|_| true)));
    if let Some(key) = &own.key {
        let is_known = |column: &Column| *column.ty() != ColumnType::Unknown;
        model.key = key.iter().filter_map(|name| named(name, "be a key", &is_known)).collect();
    }
    let mut timestamp = |setting: &Option<Setting>, convention: &str, needs_null: bool| {
        let has_null = |column: &Column| column.is_nullable() || !needs_null;
        let holds_times = |column: &Column| column.ty().has_date() || *column.ty() == ColumnType::Text;
        let holds_seconds = |column: &Column| matches!(column.ty(), ColumnType::Int { bits: 32.., .. });
        let name = match setting {
            None => return find(convention).filter(holds_times).filter(has_null),
            Some(Setting::Enabled(false)) => return None,
            Some(Setting::Enabled(true)) => convention,
            Some(Setting::Column(name)) => name,
        };
        let purpose = if needs_null { "hold both a time and null" } else { "hold a time" };
        named(name, purpose, &|column| (holds_times(column) || holds_seconds(column)) && has_null(column))
    };
    model.created_at = timestamp(&own.created_at, "created_at", false);
    model.updated_at = timestamp(&own.updated_at, "updated_at", false);
    model.deleted_at = timestamp(&own.deleted_at, "deleted_at", true);
}

/// Models that share an alias would show each other's rows.
pub(super) fn shared_morph_aliases(settings: CatalogSettings<'_>) -> impl Iterator<Item = CatalogError> {
    let mut owners = BTreeMap::new();
    settings.models.iter().filter_map(move |(name, own)| {
        let alias = own.morph_alias.as_ref()?;
        let other = owners.insert(alias, name)?;
        Some(CatalogError::new(format!("`[models.{other}]` and `[models.{name}]` share the morph alias `{alias}`")))
    })
}

fn missing(table: &str, column: &str) -> CatalogError {
    CatalogError::new(format!("the settings name a column `{column}` that table `{table}` lacks"))
}

fn unfit(table: &str, column: &str, sql_type: &str, purpose: &str) -> CatalogError {
    CatalogError::new(format!("the settings name the `{sql_type}` column `{table}.{column}`, which cannot {purpose}"))
}
