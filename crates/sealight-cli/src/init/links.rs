//! How tables point at each other.

use sealight_db::{Catalog, Column, Model, naming};

/// A foreign key, or a column that is named like one.
pub(super) struct Link<'c> {
    pub columns: &'c [Column],
    pub target: &'c Model,
    pub target_columns: &'c [Column],
}

pub(super) fn links<'c>(catalog: &'c Catalog, model: &'c Model) -> Vec<Link<'c>> {
    let declared = catalog.references(model).iter();
    let mut links: Vec<_> = declared
        .map(|it| Link { columns: it.columns(), target: it.target(), target_columns: it.target_columns() })
        .collect();
    for column in model.columns() {
        let Some(stem) = column.name().strip_suffix("_id") else { continue };
        let is_polymorphic = model.find_column(&format!("{stem}_type")).is_some();
        if let Some(target) = catalog.find_table(&naming::plural(stem)).filter(|target| *target != model)
            && matches!(target.key(), [key] if std::mem::discriminant(key.ty()) == std::mem::discriminant(column.ty()))
            && !is_polymorphic
            && links.iter().all(|link| !link.columns.contains(column))
        {
            links.push(Link { columns: std::slice::from_ref(column), target, target_columns: target.key() });
        }
    }
    links.retain(|link| link.columns.len() == link.target_columns.len());
    links.sort_by_key(|link| model.columns().iter().position(|it| link.columns.first() == Some(it)));
    links
}

/// Whether the table joins two others: it is unique in its two links, or is named after both.
pub(super) fn is_pivot(model: &Model, links: &[Link<'_>]) -> bool {
    let [one, other] = links else { return false };
    let is_named = [[one, other], [other, one]].iter().any(|sides| {
        let words = sides.map(|side| naming::singular(side.target.table()));
        naming::singular(model.table()) == words.join("_")
    });
    let is_to_one = links.iter().any(|link| model.is_unique(link.columns));
    !is_to_one && (is_named || model.is_unique(&[one.columns, other.columns].concat()))
}

pub(super) fn is_bookkeeping(model: &Model, links: &[Link<'_>], column: &Column) -> bool {
    model.key().contains(column)
        || links.iter().any(|link| link.columns.contains(column))
        || [model.created_at(), model.updated_at()].contains(&Some(column))
}
