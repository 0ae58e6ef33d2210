//! Finds the columns by which one table refers to another.

use crate::{Catalog, CatalogError, Column, Model, naming};

/// `columns` of one table hold the values of `references` of another.
#[derive(Clone, PartialEq)]
pub(super) struct Link {
    pub columns: Vec<Column>,
    pub references: Vec<Column>,
}

/// A search for the link from `holder` to `owner`.
pub(super) struct Search<'s> {
    pub catalog: &'s Catalog,
    pub holder: &'s Model,
    pub owner: &'s Model,
    /// The directive's argument that names the columns, and its value.
    pub columns: (&'static str, &'s Option<Vec<String>>),
    pub references: &'s Option<Vec<String>>,
    /// Columns that the other half of the relation has taken.
    pub taken: &'s [Column],
}

impl Search<'_> {
    /// The link that the directive names, or Laravel's naming after `stem`, or the only one there is.
    pub(super) fn find(&self, stem: &str) -> Result<Link, CatalogError> {
        if let Some(columns) = self.columns.1 {
            return self.link(self.holder.columns_named(columns)?);
        }
        if let Some(column) = self.conventional(stem) {
            return self.link(vec![column]);
        }
        let (holder, owner, argument) = (self.holder.table(), self.owner.table(), self.columns.0);
        match &*self.declared() {
            [only] => self.link(only.columns.clone()),
            [] => match self.conventional(self.owner.name()) {
                Some(column) => self.link(vec![column]),
                None => {
                    let wanted = format!("{}_id", naming::snake(stem));
                    let message = format!("table `{holder}` has no column `{wanted}` and no foreign key to `{owner}`");
                    Err(CatalogError::new(message)
                        .near(&wanted, self.holder.columns().iter().map(Column::name))
                        .help(format!("name the column with `{argument}:`")))
                }
            },
            several => {
                let list =
                    several.iter().map(|link| link.columns.iter().map(Column::name).collect::<Vec<_>>().join("+"));
                Err(ambiguous(&format!("foreign keys lead from `{holder}` to `{owner}`"), list, argument))
            }
        }
    }

    /// Whether the catalog or Laravel's naming shows any link.
    pub(super) fn exists(&self) -> bool {
        self.columns.1.is_some() || !self.declared().is_empty() || self.conventional(self.owner.name()).is_some()
    }

    /// The foreign keys of the database and of the entities.
    pub(super) fn declared(&self) -> Vec<Link> {
        let keys = self.holder.0.foreign_keys.iter();
        let links = keys.filter(|key| self.catalog.find_table(&key.table) == Some(self.owner)).filter_map(|key| {
            let named = self.owner.columns_named(&key.references).ok()?;
            let references = if named.is_empty() { self.owner.key().to_vec() } else { named };
            Some(Link { columns: self.holder.columns_named(&key.columns).ok()?, references })
        });
        let mut found = Vec::new();
        for link in links.filter(|link| link.columns != self.taken) {
            if !found.contains(&link) {
                found.push(link);
            }
        }
        // Each database lists them in an order of its own.
        found.sort_by_key(|link: &Link| link.columns.first().map(|column| column.0.index));
        found
    }

    /// `stem_id`, or the like with the name of the owner's key, unless it is known to lead elsewhere.
    pub(super) fn conventional(&self, stem: &str) -> Option<Column> {
        let stem = naming::snake(stem);
        let suffixes = self.owner.key().iter().map(Column::name).chain(["id"]);
        let column = suffixes.filter_map(|suffix| self.holder.find_column(&format!("{stem}_{suffix}"))).next()?;
        let mut keys = self.holder.0.foreign_keys.iter().filter(|key| key.columns == [column.name()]);
        let leads_elsewhere = keys.any(|key| self.catalog.find_table(&key.table).is_some_and(|to| to != self.owner));
        (self.owner.key().len() <= 1 && !leads_elsewhere && !self.taken.contains(column)).then(|| column.clone())
    }

    pub(super) fn link(&self, columns: Vec<Column>) -> Result<Link, CatalogError> {
        let declared = self.declared().into_iter().find(|link| link.columns == columns);
        let references = match (self.references, declared) {
            (Some(names), _) => self.owner.columns_named(names)?,
            (None, Some(link)) => link.references,
            (None, None) => self.owner.require_key()?.to_vec(),
        };
        if columns.len() != references.len() || columns.is_empty() {
            let (holder, owner) = (self.holder.table(), self.owner.table());
            let message = format!("{columns:?} of `{holder}` and {references:?} of `{owner}` do not pair up");
            return Err(CatalogError::new(message));
        }
        Ok(Link { columns, references })
    }
}

pub(super) fn ambiguous(
    what: &str,
    options: impl IntoIterator<Item = impl AsRef<str>>,
    argument: &str,
) -> CatalogError {
    let options: Vec<_> = options.into_iter().map(|option| format!("`{}`", option.as_ref())).collect();
    CatalogError::new(format!("several {what}: {}", options.join(", "))).help(format!("choose one with `{argument}:`"))
}

/// Those of `candidates` that are `preferred`, or all if none is.
pub(super) fn prefer<T>(candidates: Vec<T>, preferred: impl Fn(&T) -> bool) -> Vec<T> {
    let any = candidates.iter().any(&preferred);
    candidates.into_iter().filter(|candidate| !any || preferred(candidate)).collect()
}
