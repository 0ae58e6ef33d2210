use super::{ColumnDef, Statements, is_true};
use crate::{ColumnType, Value};

pub(super) const STATEMENTS: Statements = Statements {
    // `base` is the type under any domains, and `item` is that type or, for an array, its element.
    columns: "
        WITH RECURSIVE domains (oid, base) AS (
            SELECT oid, typbasetype FROM pg_type WHERE typtype = 'd'
            UNION ALL
            SELECT d.oid, t.typbasetype FROM domains d JOIN pg_type t ON t.oid = d.base AND t.typtype = 'd'
        ), under AS (
            SELECT d.oid, d.base FROM domains d JOIN pg_type t ON t.oid = d.base AND t.typtype <> 'd'
        )
        SELECT n.nspname::text, c.relname::text, pg_table_is_visible(c.oid), a.attname::text,
            format_type(a.atttypid, a.atttypmod), NOT a.attnotnull, pg_get_expr(d.adbin, d.adrelid),
            a.attidentity <> '' OR COALESCE(pg_get_expr(d.adbin, d.adrelid) LIKE 'nextval(%', false),
            a.attgenerated <> '' OR a.attidentity = 'a',
            item.typname::text, item.oid <> base.oid, format_type(base.oid, -1),
            CASE WHEN item.typtype = 'e' THEN
                (SELECT json_agg(enumlabel ORDER BY enumsortorder)::text FROM pg_enum WHERE enumtypid = item.oid)
            END
        FROM pg_class c
        JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum > 0 AND NOT a.attisdropped
        LEFT JOIN under ON under.oid = a.atttypid
        JOIN pg_type base ON base.oid = COALESCE(under.base, a.atttypid)
        LEFT JOIN pg_type element ON element.oid = base.typelem AND element.typarray = base.oid
        LEFT JOIN under under_element ON under_element.oid = element.oid
        JOIN pg_type item ON item.oid = COALESCE(under_element.base, element.oid, base.oid)
        LEFT JOIN pg_attrdef d ON d.adrelid = c.oid AND d.adnum = a.attnum
        WHERE c.relkind IN ('r', 'p', 'v', 'm', 'f') AND NOT c.relispartition
            AND n.nspname !~ '^pg_' AND n.nspname <> 'information_schema'
        ORDER BY c.oid, a.attnum",
    indexes: "
        SELECT n.nspname::text, c.relname::text, i.indexrelid::int8, a.attname::text,
            i.indisunique AND i.indpred IS NULL, i.indisprimary
        FROM pg_index i
        JOIN pg_class c ON c.oid = i.indrelid
        JOIN pg_namespace n ON n.oid = c.relnamespace
        CROSS JOIN unnest(i.indkey) WITH ORDINALITY AS part (attnum, place)
        LEFT JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = part.attnum
        WHERE part.place <= i.indnkeyatts AND n.nspname !~ '^pg_'
        ORDER BY i.indexrelid, part.place",
    foreign_keys: "
        SELECT n.nspname::text, c.relname::text, k.oid::int8, a.attname::text,
            other_n.nspname || '.' || other.relname, other_a.attname::text
        FROM pg_constraint k
        JOIN pg_class c ON c.oid = k.conrelid
        JOIN pg_namespace n ON n.oid = c.relnamespace
        JOIN pg_class other ON other.oid = k.confrelid
        JOIN pg_namespace other_n ON other_n.oid = other.relnamespace
        CROSS JOIN unnest(k.conkey, k.confkey) WITH ORDINALITY AS part (attnum, other_attnum, place)
        JOIN pg_attribute a ON a.attrelid = c.oid AND a.attnum = part.attnum
        JOIN pg_attribute other_a ON other_a.attrelid = other.oid AND other_a.attnum = part.other_attnum
        WHERE k.contype = 'f'
        ORDER BY k.oid, part.place",
    describe,
};

fn describe(column: &mut ColumnDef, details: &[Value]) {
    let [item, is_array, base, labels] = details else { return };
    let int = |bits| ColumnType::Int { bits, unsigned: false };
    let labels = labels.as_str().and_then(|json| serde_json::from_str::<Vec<String>>(json).ok());
    let item = item.as_str().unwrap_or_default();
    let ty = match item {
        _ if let Some(labels) = labels => ColumnType::Enum(labels.into()),
        "bool" => ColumnType::Bool,
        "int2" => int(16),
        "int4" => int(32),
        "int8" => int(64),
        "float4" => ColumnType::Float,
        "float8" => ColumnType::Double,
        "numeric" => ColumnType::Decimal,
        "text" | "varchar" | "bpchar" | "citext" | "name" => ColumnType::Text,
        "uuid" => ColumnType::Uuid { binary: false },
        "date" => ColumnType::Date,
        "time" => ColumnType::Time,
        "timetz" => ColumnType::TimeTz,
        "timestamp" => ColumnType::DateTime,
        "timestamptz" => ColumnType::DateTimeTz,
        "json" | "jsonb" => ColumnType::Json,
        "bytea" if !is_true(is_array) => ColumnType::Bytes,
        _ => return,
    };
    let binds_as_another_type = matches!(ty, ColumnType::Enum(_) | ColumnType::Json | ColumnType::TimeTz)
        || matches!(item, "float4" | "bpchar" | "citext")
        || is_true(is_array);
    column.cast = binds_as_another_type.then(|| base.to_string());
    column.ty = if is_true(is_array) { ColumnType::Array(Box::new(ty)) } else { ty };
}
