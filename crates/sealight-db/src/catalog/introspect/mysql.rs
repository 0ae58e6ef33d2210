use super::{ColumnDef, Statements};
use crate::{ColumnType, Value};

pub(super) const STATEMENTS: Statements = Statements {
    // MariaDB spells a missing default as the text NULL.
    columns: "
        SELECT NULL, table_name, 1, column_name, column_type, is_nullable = 'YES', NULLIF(column_default, 'NULL'),
            extra LIKE '%auto_increment%', extra LIKE '%VIRTUAL%' OR extra LIKE '%STORED%', data_type
        FROM information_schema.columns WHERE table_schema = DATABASE()
        ORDER BY table_name, ordinal_position",
    indexes: "
        SELECT NULL, table_name, index_name, column_name, non_unique = 0, index_name = 'PRIMARY'
        FROM information_schema.statistics WHERE table_schema = DATABASE() AND index_type <> 'FULLTEXT'
        ORDER BY table_name, index_name, seq_in_index",
    foreign_keys: "
        SELECT NULL, table_name, constraint_name, column_name, referenced_table_name, referenced_column_name
        FROM information_schema.key_column_usage
        WHERE table_schema = DATABASE() AND referenced_table_schema = DATABASE()
        ORDER BY table_name, constraint_name, ordinal_position",
    describe,
};

fn describe(column: &mut ColumnDef, details: &[Value]) {
    let declared = column.sql_type.as_str();
    let int = |bits| ColumnType::Int { bits, unsigned: declared.contains("unsigned") };
    column.ty = match details.first().and_then(Value::as_str).unwrap_or_default() {
        "tinyint" if declared.starts_with("tinyint(1)") => ColumnType::Bool,
        "bit" if declared == "bit(1)" => ColumnType::Bool,
        "tinyint" => int(8),
        "smallint" | "year" => int(16),
        "mediumint" => int(24),
        "int" => int(32),
        "bigint" => int(64),
        "float" => ColumnType::Float,
        "double" => ColumnType::Double,
        "decimal" => ColumnType::Decimal,
        "char" | "varchar" | "tinytext" | "text" | "mediumtext" | "longtext" | "set" => ColumnType::Text,
        "enum" => ColumnType::Enum(variants(declared).into()),
        "uuid" => ColumnType::Uuid { binary: false },
        "binary" if declared == "binary(16)" => ColumnType::Uuid { binary: true },
        "date" => ColumnType::Date,
        "time" => ColumnType::Time,
        "datetime" | "timestamp" => ColumnType::DateTime,
        "json" => ColumnType::Json,
        "binary" | "varbinary" | "tinyblob" | "blob" | "mediumblob" | "longblob" => ColumnType::Bytes,
        _ => ColumnType::Unknown,
    };
}

/// The texts in `enum('a','it''s')`.
fn variants(declared: &str) -> Vec<String> {
    let mut variants = Vec::new();
    let mut letters = declared.chars().peekable();
    while letters.any(|letter| letter == '\'') {
        let mut variant = String::new();
        while let Some(letter) = letters.next() {
            let doubled = matches!(letter, '\'' | '\\') && letters.next_if_eq(&letter).is_some();
            if letter == '\'' && !doubled {
                break;
            }
            variant.push(letter);
        }
        variants.push(variant);
    }
    variants
}
