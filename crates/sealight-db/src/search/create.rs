//! The statements that create a missing index. They are shown, and never run.

use crate::{Column, ColumnType, Dialect, Model};

/// MySQL's limit for one index.
const MOST_COLUMNS: usize = 16;

/// `None` if the model has no text to search.
pub(super) fn statements(dialect: Dialect, model: &Model, name: &str, preferred: &[&Column]) -> Option<Vec<String>> {
    let mut columns: Vec<_> = model.columns().iter().filter(|column| is_prose(model, column)).collect();
    if columns.iter().any(|column| preferred.contains(column)) {
        columns.retain(|column| preferred.contains(column));
    }
    let columns: Vec<_> = columns.iter().take(MOST_COLUMNS).map(|column| column.0.quoted.as_str()).collect();
    let (index, table) = (dialect.quote(name), &model.0.qualified);
    Some(match dialect {
        _ if columns.is_empty() => return None,
        Dialect::Sqlite => fts5(model, name, &columns),
        Dialect::MySql => vec![format!("CREATE FULLTEXT INDEX {index} ON {table} ({});", columns.join(", "))],
        Dialect::Postgres => {
            let texts: Vec<_> = columns.iter().map(|column| format!("coalesce({column}, '')")).collect();
            let document = format!("to_tsvector('simple', {})", texts.join(" || ' ' || "));
            vec![format!("CREATE INDEX {index} ON {table} USING gin ({document});")]
        }
    })
}

fn is_prose(model: &Model, column: &Column) -> bool {
    let is_reference = column.name().ends_with("_id") || column.name().ends_with("_type");
    let is_text = *column.ty() == ColumnType::Text && !column.0.sql_type.starts_with("set(");
    is_text && !column.is_secret() && !is_reference && !model.key().contains(column)
}

/// An FTS5 table that reads its text from the model's, the triggers that keep it current, and its first filling.
fn fts5(model: &Model, name: &str, columns: &[&str]) -> Vec<String> {
    let quote = |name: &str| Dialect::Sqlite.quote(name);
    let text = |name: &str| format!("'{}'", name.replace('\'', "''"));
    let rowid = match model.key() {
        [key] if matches!(key.ty(), ColumnType::Int { .. }) => key.name(),
        _ => "rowid",
    };
    let (index, table, list) = (quote(name), &model.0.quoted, columns.join(", "));
    let values = |row: &str| format!("{row}.{}, {row}.{}", quote(rowid), columns.join(&format!(", {row}.")));
    let add = format!("INSERT INTO {index} (rowid, {list}) VALUES ({});", values("new"));
    let remove = format!("INSERT INTO {index} ({index}, rowid, {list}) VALUES ('delete', {});", values("old"));
    let trigger = |suffix: &str, event: &str, body: &str| {
        format!("CREATE TRIGGER {} AFTER {event} ON {table} BEGIN\n  {body}\nEND;", quote(&format!("{name}_{suffix}")))
    };
    let content = format!("content={}, content_rowid={}", text(model.table()), text(rowid));
    vec![
        format!("CREATE VIRTUAL TABLE {index} USING fts5({list}, {content});"),
        trigger("insert", "INSERT", &add),
        trigger("delete", "DELETE", &remove),
        trigger("update", &format!("UPDATE OF {}, {list}", quote(rowid)), &format!("{remove}\n  {add}")),
        format!("INSERT INTO {index} ({index}) VALUES ('rebuild');"),
    ]
}
