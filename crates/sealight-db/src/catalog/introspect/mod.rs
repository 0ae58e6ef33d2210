//! Reads a database's own catalog, in three statements however many tables it has.

mod mysql;
mod postgres;
mod sqlite;

use std::collections::BTreeMap;

use sea_orm::{ConnectionTrait, DatabaseConnection, Statement};

use super::{ColumnDef, ForeignKey};
use crate::{DbError, Dialect, Value, decode};

/// A table or view as the database describes it.
#[derive(Debug, Default)]
pub(crate) struct Table {
    pub schema: Option<String>,
    pub name: String,
    /// Whether its bare name finds it.
    pub visible: bool,
    pub columns: Vec<ColumnDef>,
    pub key: Vec<String>,
    pub unique: Vec<Vec<String>>,
    pub foreign_keys: Vec<ForeignKey>,
}

impl Table {
    pub(super) fn names(&self) -> impl Iterator<Item = String> {
        let qualified = self.schema.as_ref().map(|schema| format!("{schema}.{}", self.name));
        self.visible.then(|| self.name.clone()).into_iter().chain(qualified)
    }
}

/// Each statement starts its rows with the table's schema and name.
struct Statements {
    /// Then: visible, column, type, nullable, default, auto-increment, generated, and what `describe` wants.
    columns: &'static str,
    /// Then: index, column (null for an expression), unique over all rows, primary. In the index's order.
    indexes: &'static str,
    /// Then: constraint, column, other table, other column. In the constraint's order.
    foreign_keys: &'static str,
    /// Works out the column's type.
    describe: fn(&mut ColumnDef, &[Value]),
}

pub(super) async fn tables(connection: &DatabaseConnection, dialect: Dialect) -> Result<Vec<Table>, DbError> {
    let statements = match dialect {
        Dialect::Postgres => postgres::STATEMENTS,
        Dialect::MySql => mysql::STATEMENTS,
        Dialect::Sqlite => sqlite::STATEMENTS,
    };
    let mut tables = BTreeMap::<_, Table>::new();
    for row in fetch(connection, dialect, statements.columns).await? {
        let [schema, name, visible, column, ty, nullable, default, auto_increment, generated, details @ ..] = &*row
        else {
            continue;
        };
        let mut column = ColumnDef {
            name: column.to_string(),
            sql_type: ty.to_string(),
            nullable: is_true(nullable),
            default: default.as_str().map(Into::into),
            auto_increment: is_true(auto_increment),
            generated: is_true(generated),
            ..ColumnDef::default()
        };
        (statements.describe)(&mut column, details);
        let new = || Table {
            schema: schema.as_str().map(Into::into),
            name: name.to_string(),
            visible: is_true(visible),
            ..Table::default()
        };
        tables.entry(identity(&row)).or_insert_with(new).columns.push(column);
    }

    for index in fetch(connection, dialect, statements.indexes).await?.chunk_by(same_constraint) {
        if let Some(table) = tables.get_mut(&identity(&index[0])) {
            add_index(table, index);
        }
    }
    for parts in fetch(connection, dialect, statements.foreign_keys).await?.chunk_by(same_constraint) {
        if let Some(table) = tables.get_mut(&identity(&parts[0])) {
            let names = |at: usize| parts.iter().filter_map(|part| part[at].as_str().map(Into::into)).collect();
            let key = ForeignKey { columns: names(3), table: parts[0][4].to_string(), references: names(5) };
            // SQLite would number such a key too, but it must come from the other table.
            for column in table.columns.iter_mut().filter(|_| dialect == Dialect::Sqlite) {
                column.auto_increment &= !key.columns.contains(&column.name);
            }
            table.foreign_keys.push(key);
        }
    }
    Ok(tables.into_values().collect())
}

fn add_index(table: &mut Table, parts: &[Vec<Value>]) {
    let names: Vec<String> = parts.iter().filter_map(|part| part[3].as_str().map(Into::into)).collect();
    for column in &mut table.columns {
        column.indexed |= names.contains(&column.name);
        column.leads_index |= parts[0][3].as_str() == Some(&column.name);
    }
    if is_true(&parts[0][5]) {
        // SQLite calls a key nullable unless told otherwise.
        for column in table.columns.iter_mut().filter(|column| names.contains(&column.name)) {
            column.nullable = false;
        }
        table.key = names;
    } else if is_true(&parts[0][4]) && names.len() == parts.len() {
        table.unique.push(names);
    }
}

async fn fetch(connection: &DatabaseConnection, dialect: Dialect, sql: &str) -> Result<Vec<Vec<Value>>, DbError> {
    let rows = connection.query_all_raw(Statement::from_string(dialect.backend(), sql)).await?;
    let width = rows.first().map_or(1, |row| row.column_names().len());
    let cells = decode::cells(&rows, &vec![crate::ColumnType::Unknown; width])?;
    Ok(cells.chunks(width).map(<[Value]>::to_vec).collect())
}

fn identity(row: &[Value]) -> (String, String) {
    (row[0].to_string(), row[1].to_string())
}

#[expect(clippy::ptr_arg, reason = "the shape that `chunk_by` calls")]
fn same_constraint(one: &Vec<Value>, other: &Vec<Value>) -> bool {
    one[..3] == other[..3]
}

fn is_true(value: &Value) -> bool {
    value.as_bool() == Some(true)
}
