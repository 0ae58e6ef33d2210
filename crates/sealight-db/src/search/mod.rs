//! The database's own full-text indexes: which there are, and what each engine is asked for a person's text.

mod create;
mod fts5;
mod introspect;
mod words;

use std::sync::Arc;

pub(crate) use self::{introspect::indexes, words::Words};
use crate::{Catalog, CatalogError, Column, Model};

/// A full-text index of one table. Cheap to clone.
#[derive(Clone, Debug)]
pub struct SearchIndex(pub(crate) Arc<IndexDef>);

#[derive(Debug)]
pub(crate) struct IndexDef {
    pub name: String,
    table: String,
    /// The columns whose text it holds, as far as the database tells.
    pub columns: Vec<String>,
    /// Those of them that are secret in every table, also in one whose entity leaves them out.
    secrets: Vec<String>,
    pub engine: Engine,
}

#[derive(Debug)]
pub(crate) enum Engine {
    /// An FTS5 table, whose `rowid` is this column of the table that has the content.
    Fts5 { rowid: String },
    /// An index on `document`, which is SQL of the type `tsvector`. `config` is the SQL of its `regconfig`.
    TsVector { document: String, config: Option<String> },
    /// A FULLTEXT index, which leaves out words with fewer characters than this.
    FullText { shortest_word: usize },
}

impl SearchIndex {
    fn secret_column(&self, model: &Model) -> Option<&str> {
        let is_secret = |name: &&String| model.find_column(name).is_some_and(Column::is_secret);
        self.0.secrets.first().or(self.0.columns.iter().find(is_secret)).map(String::as_str)
    }
}

impl Catalog {
    /// The model's full-text index of that name, or its only one. One that holds a secret column does not count.
    ///
    /// If there is none, the error has the statements that create one, over the `preferred` columns if any has text.
    pub fn search_index(
        &self,
        model: &Model,
        name: Option<&str>,
        preferred: &[&Column],
    ) -> Result<SearchIndex, CatalogError> {
        model.require_key()?;
        let table = model.table();
        let own: Vec<_> = self.search_indexes.iter().filter(|it| self.find_table(&it.0.table) == Some(model)).collect();
        let named = || own.iter().filter(|index| name.is_none_or(|name| index.0.name == name));
        let usable: Vec<_> = named().filter(|index| index.secret_column(model).is_none()).collect();
        let secret = named().find_map(|index| Some((&index.0.name, index.secret_column(model)?)));
        let error = match (&*usable, secret, name) {
            ([only], ..) => return Ok((**only).clone()),
            ([], Some((index, column)), _) => {
                CatalogError::new(format!("the full-text index `{index}` holds the secret column `{table}.{column}`"))
            }
            ([], None, Some(name)) => CatalogError::new(format!("table `{table}` has no full-text index `{name}`"))
                .near(name, own.iter().map(|index| &index.0.name)),
            ([], None, None) => CatalogError::new(format!("table `{table}` has no full-text index")),
            (several, ..) => {
                let names: Vec<_> = several.iter().map(|index| format!("`{}`", index.0.name)).collect();
                let message = format!("table `{table}` has several full-text indexes: {}", names.join(", "));
                return Err(CatalogError::new(message).help("choose one with `within:`"));
            }
        };
        let mut new_name = name.map_or_else(|| format!("{table}_search"), Into::into);
        while own.iter().any(|index| index.0.name == new_name) {
            new_name += "_public";
        }
        Err(error.help(match create::statements(self.dialect(), model, &new_name, preferred) {
            Some(statements) => format!("these statements create one:\n{}", statements.join("\n")),
            None => "it has no column of text that could be indexed".to_owned(),
        }))
    }
}
