//! Reaching into JSON columns.

use serde_json::Value as Json;

use super::{Dialect, Scope, Sql};
use crate::{Column, ColumnType, Operand, Value, query::Part};

impl Sql<'_> {
    /// The number or else the text at `path`; null where there is none.
    pub(super) fn json_scalar(&mut self, alias: &str, column: &Column, path: &[String], number: bool) -> &mut Self {
        // Each `@` stands for the place in the document.
        let template = match (self.dialect, number) {
            (Dialect::Postgres, true) => "CASE WHEN jsonb_typeof(@) = 'number' THEN (@)::numeric END",
            (Dialect::Postgres, false) => "(@ #>> '{}')",
            (Dialect::MySql, true) => {
                "CASE WHEN JSON_TYPE(JSON_EXTRACT(@)) IN ('INTEGER', 'UNSIGNED INTEGER', 'DOUBLE', 'DECIMAL') \
                 THEN JSON_UNQUOTE(JSON_EXTRACT(@)) + 0 END"
            }
            (Dialect::MySql, false) => {
                "CASE WHEN JSON_TYPE(JSON_EXTRACT(@)) <> 'NULL' THEN JSON_UNQUOTE(JSON_EXTRACT(@)) END"
            }
            (Dialect::Sqlite, true) => "CASE WHEN json_type(@) IN ('integer', 'real') THEN json_extract(@) END",
            (Dialect::Sqlite, false) => {
                "CASE json_type(@) WHEN 'true' THEN 'true' WHEN 'false' THEN 'false' \
                 ELSE CAST(json_extract(@) AS TEXT) END"
            }
        };
        for (at, piece) in template.split('@').enumerate() {
            if at > 0 {
                self.json_place(alias, column, path);
            }
            self.push(piece);
        }
        self
    }

    /// An expression on PostgreSQL; elsewhere the two arguments, document and path, of a JSON function.
    fn json_place(&mut self, alias: &str, column: &Column, path: &[String]) -> &mut Self {
        match self.dialect {
            Dialect::Postgres => {
                let path = path.iter().map(|key| key.as_str().into()).collect();
                self.push("(").column(alias, column).push("::jsonb #> ");
                self.bind(&Value::List(path), &ColumnType::Text, Some("text[]")).push(")")
            }
            Dialect::MySql => self.column(alias, column).push(", ").parameter(dollar_path(path)),
            Dialect::Sqlite => {
                self.push("CASE WHEN json_valid(").column(alias, column).push(") THEN ").column(alias, column);
                self.push(" END, ").parameter(dollar_path(path))
            }
        }
    }

    pub(super) fn json_contains(&mut self, scope: Scope<'_>, operand: &Operand, wanted: &Json) -> &mut Self {
        let (alias, column) = (self.alias_of(scope, operand), &operand.column);
        let path = if let Part::Json(path) = &operand.part { path.as_slice() } else { &[] };
        let text = wanted.to_string();
        match self.dialect {
            Dialect::Postgres if text.replace("\\\\", "").contains("\\u0000") => self.push("FALSE"),
            Dialect::Postgres if matches!(column.ty(), ColumnType::Array(_)) => {
                self.push("to_jsonb(").column(alias, column).push(") @> ").parameter(text).push("::jsonb")
            }
            // Without a path, the condition has the shape that a GIN index serves.
            Dialect::Postgres if path.is_empty() => {
                self.column(alias, column).push("::jsonb @> ").parameter(text).push("::jsonb")
            }
            Dialect::Postgres => self.json_place(alias, column, path).push(" @> ").parameter(text).push("::jsonb"),
            Dialect::MySql => {
                self.push("JSON_CONTAINS(").column(alias, column).push(", ").parameter(text);
                self.push(", ").parameter(dollar_path(path)).push(")")
            }
            Dialect::Sqlite => self.sqlite_contains(alias, column, path, wanted),
        }
    }

    fn sqlite_contains(&mut self, alias: &str, column: &Column, path: &[String], wanted: &Json) -> &mut Self {
        if let Json::Object(members) = wanted {
            self.push("(json_type(").json_place(alias, column, path).push(") = 'object'");
            if members.len() > 500 {
                self.refuse(crate::DbError::InvalidValue("An object to look for has too many members.".into()));
            }
            for (key, member) in members {
                self.push(" AND ");
                match key.contains(['"', '\\', '\0']) {
                    true => self.push("FALSE"),
                    false => self.sqlite_contains(alias, column, &[path, std::slice::from_ref(key)].concat(), member),
                };
            }
            return self.push(")");
        }
        let items = if wanted.is_array() { wanted.clone() } else { Json::Array(vec![wanted.clone()]) };
        self.push("(json_type(").json_place(alias, column, path).push(") <> 'object'");
        self.push(" AND NOT EXISTS (SELECT 1 FROM json_each(").parameter(items.to_string()).push(") _wanted");
        self.push(" WHERE NOT EXISTS (SELECT 1 FROM json_each(").json_place(alias, column, path).push(") _held");
        self.push(" WHERE _held.value IS _wanted.value AND (_held.type = _wanted.type");
        self.push(" OR _held.type || _wanted.type IN ('integerreal', 'realinteger')))))")
    }
}

/// `$."theme"[0]`
fn dollar_path(path: &[String]) -> String {
    let step = |key: &String| key.parse::<u16>().map_or_else(|_| format!(".\"{key}\""), |index| format!("[{index}]"));
    std::iter::once("$".to_owned()).chain(path.iter().map(step)).collect()
}
