use super::{ColumnDef, Statements};
use crate::{ColumnType, Value};

pub(super) const STATEMENTS: Statements = Statements {
    // A broken view has no columns, and a virtual table may lack its module: reading either would fail.
    columns: "
        SELECT NULL, t.name, 1, c.name, c.type, NOT c.\"notnull\", c.dflt_value,
            c.pk = 1 AND lower(c.type) = 'integer'
                AND NOT EXISTS (SELECT 1 FROM pragma_index_list(t.name) WHERE origin = 'pk'),
            c.hidden > 0
        FROM pragma_table_list t, pragma_table_xinfo(t.name) c
        WHERE t.schema = 'main' AND t.type IN ('table', 'view') AND t.ncol > 0 AND t.name NOT LIKE 'sqlite\\_%' ESCAPE '\\'
        ORDER BY t.name, c.cid",
    indexes: "
        SELECT NULL, t.name, '', c.name, 1, 1, c.pk
        FROM pragma_table_list t, pragma_table_info(t.name) c
        WHERE t.schema = 'main' AND t.type = 'table' AND c.pk > 0
        UNION ALL
        SELECT NULL, t.name, i.name, c.name, i.\"unique\" AND NOT i.partial, 0, c.seqno
        FROM pragma_table_list t, pragma_index_list(t.name) i, pragma_index_info(i.name) c
        WHERE t.schema = 'main' AND t.type = 'table' AND i.origin <> 'pk'
        ORDER BY 2, 3, 7",
    // A foreign key may spell the other table and its columns in any letter case. Left to order the join itself,
    // SQLite lists the keys of every table once for each table.
    foreign_keys: "
        WITH other AS MATERIALIZED (SELECT name, lower(name) AS folded FROM sqlite_master WHERE type = 'table')
        SELECT NULL, t.name, k.id, k.\"from\", other.name,
            (SELECT name FROM pragma_table_xinfo(other.name) WHERE name = k.\"to\" COLLATE NOCASE)
        FROM pragma_table_list t
        CROSS JOIN pragma_foreign_key_list(t.name) k
        CROSS JOIN other ON other.folded = lower(k.\"table\")
        WHERE t.schema = 'main' AND t.type = 'table'
        ORDER BY t.name, k.id, k.seq",
    describe,
};

/// SQLite takes any words for a type. These are the ones that Laravel, SeaORM and people use.
fn describe(column: &mut ColumnDef, _: &[Value]) {
    let declared = column.sql_type.to_lowercase();
    let has = |words: &[&str]| words.iter().any(|word| declared.contains(word));
    column.ty = if has(&["bool", "tinyint(1)"]) {
        ColumnType::Bool
    } else if has(&["point", "interval"]) {
        ColumnType::Unknown
    } else if has(&["int"]) {
        ColumnType::BIGINT
    } else if has(&["uuid", "blob(16)"]) || declared == "binary(16)" {
        // SeaORM declares `uuid_text`, and then writes blobs.
        ColumnType::Uuid { binary: has(&["uuid_text", "blob", "binary"]) }
    } else if has(&["with_timezone", "with time zone", "timestamptz"]) {
        ColumnType::DateTimeTz
    } else if has(&["datetime", "timestamp"]) {
        ColumnType::DateTime
    } else if has(&["date"]) {
        ColumnType::Date
    } else if has(&["time"]) {
        ColumnType::Time
    } else if has(&["json"]) {
        ColumnType::Json
    } else if has(&["numeric", "decimal", "money"]) {
        ColumnType::Decimal
    } else if has(&["real", "floa", "doub"]) {
        ColumnType::Double
    } else if has(&["blob", "binary"]) {
        ColumnType::Bytes
    } else if has(&["char", "clob", "text", "string"]) {
        ColumnType::Text
    } else if matches!(&*declared, "" | "any") {
        // So is every expression in a view.
        column.cast = Some("numeric".into());
        ColumnType::Text
    } else {
        ColumnType::Unknown
    };
}
