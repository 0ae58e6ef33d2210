//! Many-to-many.

use super::{
    RelationDef, Via, Wanted,
    link::{Link, Search, ambiguous, prefer},
};
use crate::{CatalogError, Column, Model, naming};

pub(super) fn belongs_to_many(wanted: &Wanted<'_>) -> Result<RelationDef, CatalogError> {
    let pivot = match &wanted.hints.pivot {
        Some(table) => wanted.catalog.table(table)?,
        None => find_pivot(wanted)?,
    };
    let (to_parent, to_target) = links(wanted, pivot)?;
    Ok(joined(wanted, pivot, to_parent, to_target))
}

fn links(wanted: &Wanted<'_>, pivot: &Model) -> Result<(Link, Link), CatalogError> {
    // Where both sides are one table, the side that is named must be settled first.
    let named = pivot.columns_named(wanted.hints.related_pivot_key.as_deref().unwrap_or_default())?;
    let to_parent = to_parent(wanted, pivot, &named).find(wanted.parent.name())?;
    let to_target = to_target(wanted, pivot, &to_parent.columns).find(wanted.target.name())?;
    Ok((to_parent, to_target))
}

/// Whether the table has foreign keys to both sides, even if it is not clear which of them are meant.
fn has_keys_to_both(wanted: &Wanted<'_>, pivot: &Model) -> bool {
    let (one, other) = (to_parent(wanted, pivot, &[]).declared(), to_target(wanted, pivot, &[]).declared());
    one.iter().any(|one| other.iter().any(|other| one.columns != other.columns))
}

pub(super) fn joined(wanted: &Wanted<'_>, pivot: &Model, to_parent: Link, to_target: Link) -> RelationDef {
    let via = Via { model: pivot.clone(), parent_columns: to_parent.columns, target_columns: to_target.columns };
    RelationDef { via: Some(via), ..wanted.joined_on(to_parent.references, to_target.references) }
}

pub(super) fn to_parent<'s>(wanted: &Wanted<'s>, pivot: &'s Model, taken: &'s [Column]) -> Search<'s> {
    let Wanted { catalog, parent, hints, .. } = *wanted;
    let columns = ("foreignPivotKey", &hints.foreign_pivot_key);
    Search { catalog, holder: pivot, owner: parent, columns, references: &hints.parent_key, taken }
}

pub(super) fn to_target<'s>(wanted: &Wanted<'s>, pivot: &'s Model, taken: &'s [Column]) -> Search<'s> {
    let Wanted { catalog, target, hints, .. } = *wanted;
    let columns = ("relatedPivotKey", &hints.related_pivot_key);
    Search { catalog, holder: pivot, owner: target, columns, references: &hints.related_key, taken }
}

fn find_pivot<'c>(wanted: &Wanted<'c>) -> Result<&'c Model, CatalogError> {
    let (parent, target) = (wanted.parent, wanted.target);
    let mut names = [naming::snake(parent.name()), naming::snake(target.name())];
    names.sort();
    let conventional = names.join("_");

    let others = || wanted.catalog.models().iter().filter(|model| ![parent, target].contains(model));
    let mut candidates = Vec::new();
    for pivot in others() {
        let Ok((one, other)) = links(wanted, pivot) else { continue };
        // A table such as `comments` links users and posts too, but is more than a link.
        candidates.push((pivot, pivot.is_unique(&[one.columns, other.columns].concat()) || pivot.key().is_empty()));
    }
    if candidates.is_empty() {
        // Then the fault is about that table's keys, and lists them.
        candidates.extend(others().filter(|pivot| has_keys_to_both(wanted, pivot)).map(|pivot| (pivot, false)));
    }
    let is_junction_entity = |(pivot, is_link): &(&Model, bool)| *is_link && pivot.0.entity.is_some();
    if let (false, Some(pivot)) = (candidates.iter().any(is_junction_entity), wanted.catalog.find_table(&conventional))
    {
        return Ok(pivot);
    }
    let candidates = prefer(prefer(candidates, is_junction_entity), |(pivot, _)| pivot.table() == conventional);
    let between = format!("`{}` and `{}`", parent.table(), target.table());
    match &*prefer(candidates, |(_, is_link)| *is_link) {
        [(only, _)] => Ok(only),
        [] => Err(CatalogError::new(format!("there is no table `{conventional}`, nor another that links {between}"))
            .help("name the table with `pivot:`")),
        several => Err(ambiguous(&format!("tables link {between}"), several.iter().map(|it| it.0.table()), "pivot")),
    }
}
