//! A search is a join with a table of keys and scores, so each engine runs once and all else works as without it.

use super::{Scope, Sql};
use crate::{
    DbError, Key, Model, Operand, Query,
    search::{Engine, IndexDef, Words},
};

/// Each is a join, of which the databases take only so many.
const MOST_SEARCHES: usize = 8;

impl Sql<'_> {
    /// Writes ` JOIN … ON …` for each search of the query.
    pub(super) fn join_searches(&mut self, scope: Scope<'_>, query: &Query) {
        if query.searches.len() > MOST_SEARCHES {
            return self.refuse(DbError::InvalidValue(format!("A list can have at most {MOST_SEARCHES} searches.")));
        }
        for (search, (index, words)) in query.searches.iter().enumerate() {
            self.push(" JOIN (").hits(scope.model, &index.0, words);
            self.push(") _search").number(search).push(" ON ");
            self.list(" AND ", scope.model.key().iter().enumerate(), |sql, (at, column)| {
                sql.push("_search").number(search).push("._key").number(at).push(" = ").column(scope.alias, column);
            });
        }
    }

    /// The relevance of the current row to the query's search of that number. The greater, the better.
    pub(super) fn score(&mut self, search: usize) -> &mut Self {
        self.push("_search").number(search).push("._score")
    }

    /// The position of the current row's key among `keys`.
    pub(super) fn place_among(&mut self, scope: Scope<'_>, keys: &[Key]) -> &mut Self {
        let operands: Vec<_> = scope.model.key().iter().map(Operand::from).collect();
        self.push("CASE");
        for (place, key) in keys.iter().enumerate() {
            self.push(" WHEN ").list(" AND ", operands.iter().zip(key.iter()), |sql, (operand, value)| {
                sql.compare(scope, operand, crate::Comparison::Eq, value, operand.column.ty());
            });
            self.push(" THEN ").number(place);
        }
        self.push(" END")
    }

    fn hits(&mut self, model: &Model, index: &IndexDef, words: &Words) {
        let (dialect, table) = (self.dialect, &model.0.qualified);
        self.push("SELECT ");
        for (at, column) in model.key().iter().enumerate() {
            self.column("_hit", column).push(" AS _key").number(at).push(", ");
        }
        match &index.engine {
            Engine::Fts5 { rowid } => {
                let (index, rowid) = (dialect.quote(&index.name), dialect.quote(rowid));
                self.push(&format!("-{index}.rank AS _score FROM {index} CROSS JOIN {table} _hit"));
                self.push(&format!(" ON _hit.{rowid} = {index}.rowid WHERE {index}.{index} MATCH "));
                // The limit keeps SQLite from merging this into the outer statement, and searching once for each row.
                self.parameter(words.for_fts5()).push(" LIMIT -1");
            }
            Engine::TsVector { document, config } => {
                let parse =
                    format!("plainto_tsquery({}", config.as_ref().map_or(String::new(), |it| format!("{it}, ")));
                // PostgreSQL keeps an address or a version as one word, which only the text as typed can match.
                let wanted = |sql: &mut Self| {
                    sql.push("(").push(&parse).parameter(words.words.join(" ")).push(") || ");
                    sql.push(&parse).parameter(words.typed.as_str()).push("))");
                };
                wanted(self.push(&format!("ts_rank({document}, ")));
                wanted(self.push(&format!(")::float8 AS _score FROM {table} _hit WHERE ({document}) @@ ")));
            }
            Engine::FullText { shortest_word } => {
                let columns: Vec<_> = index.columns.iter().map(|column| dialect.quote(column)).collect();
                let matches = |sql: &mut Self| {
                    sql.push("MATCH (").push(&columns.join(", ")).push(") AGAINST (");
                    sql.parameter(words.for_boolean_mode(*shortest_word)).push(" IN BOOLEAN MODE)");
                };
                matches(self);
                matches(self.push(&format!(" AS _score FROM {table} _hit WHERE ")));
            }
        }
    }
}
