//! Finds the full-text indexes in a database's own catalog.

use sea_orm::{ConnectionTrait, DatabaseConnection, Statement};

use super::{Engine, IndexDef, SearchIndex, fts5};
use crate::{ColumnType, DbError, Dialect, catalog::is_secret_everywhere, decode};

const SQLITE: &str = "SELECT name, sql FROM sqlite_master WHERE type = 'table' AND rootpage = 0 ORDER BY name";
/// A generated column's expression tells what an index on that column holds.
const POSTGRES: &str = "
    SELECT x.relname::text, n.nspname || '.' || t.relname, pg_get_indexdef(i.indexrelid, part.place::int, false),
        pg_get_expr(d.adbin, d.adrelid),
        (SELECT json_agg(attname)::text FROM pg_attribute WHERE attrelid = t.oid AND attnum > 0 AND NOT attisdropped)
    FROM pg_index i
    JOIN pg_class x ON x.oid = i.indexrelid
    JOIN pg_class t ON t.oid = i.indrelid
    JOIN pg_namespace n ON n.oid = t.relnamespace
    CROSS JOIN unnest(i.indkey::int2[], i.indclass::oid[]) WITH ORDINALITY AS part (attnum, class, place)
    JOIN pg_opclass o ON o.oid = part.class AND o.opcintype = 'tsvector'::regtype
    LEFT JOIN pg_attrdef d ON d.adrelid = t.oid AND d.adnum = part.attnum
    WHERE i.indisvalid AND i.indpred IS NULL
    ORDER BY x.relname, part.place";
const MYSQL: &str = "
    SELECT index_name, table_name, column_name, @@innodb_ft_min_token_size
    FROM information_schema.statistics WHERE table_schema = DATABASE() AND index_type = 'FULLTEXT'
    ORDER BY table_name, index_name, seq_in_index";

pub(crate) async fn indexes(
    connection: &DatabaseConnection,
    dialect: Dialect,
    secret_columns: &[String],
) -> Result<Vec<SearchIndex>, DbError> {
    let is_secret = |name: &&String| is_secret_everywhere(name, secret_columns);
    let index = |name: &String, table: &String, columns: Vec<String>, engine| {
        let secrets = columns.iter().filter(is_secret).cloned().collect();
        SearchIndex(IndexDef { name: name.clone(), table: table.clone(), columns, secrets, engine }.into())
    };
    Ok(match dialect {
        Dialect::Sqlite => (fetch(connection, SQLITE).await?.iter())
            .filter_map(|[name, sql]| {
                let fts5::Declaration { content, rowid, columns } = fts5::parse(sql)?;
                Some(index(name, &content, columns, Engine::Fts5 { rowid }))
            })
            .collect(),
        Dialect::Postgres => (fetch(connection, POSTGRES).await?.iter())
            .map(|[name, table, document, generated_as, columns]| {
                let sql = format!("{document} {generated_as}");
                let mut columns: Vec<String> = serde_json::from_str(columns).unwrap_or_default();
                columns.retain(|column| mentions(&sql, column));
                index(name, table, columns, Engine::TsVector { document: document.clone(), config: config_in(&sql) })
            })
            .collect(),
        Dialect::MySql => (fetch::<4>(connection, MYSQL).await?.chunk_by(|one, other| one[..2] == other[..2]))
            .map(|parts| {
                let [name, table, _, shortest_word] = &parts[0];
                let engine = Engine::FullText { shortest_word: shortest_word.parse().unwrap_or_default() };
                index(name, table, parts.iter().map(|[_, _, column, _]| column.clone()).collect(), engine)
            })
            .collect(),
    })
}

async fn fetch<const WIDTH: usize>(
    connection: &DatabaseConnection,
    sql: &str,
) -> Result<Vec<[String; WIDTH]>, DbError> {
    let rows = connection.query_all_raw(Statement::from_string(connection.get_database_backend(), sql)).await?;
    let cells = decode::cells(&rows, &[const { ColumnType::Unknown }; WIDTH])?;
    Ok(cells.chunks_exact(WIDTH).map(|row| std::array::from_fn(|at| row[at].to_string())).collect())
}

fn mentions(sql: &str, column: &str) -> bool {
    let is_word = |letter: char| letter.is_alphanumeric() || letter == '_';
    let stands_alone =
        |(at, found): (usize, &str)| !sql[..at].ends_with(is_word) && !sql[at + found.len()..].starts_with(is_word);
    sql.match_indices(&column.replace('"', "\"\"")).any(stands_alone)
}

/// The first `'english'::regconfig` or the like.
fn config_in(sql: &str) -> Option<String> {
    let (_, name) = sql.split_once("'::regconfig")?.0.rsplit_once('\'')?;
    Some(format!("'{name}'::regconfig"))
}
