//! Has-one-through and has-many-through.

use super::{
    RelationDef, Via, Wanted,
    link::{Search, ambiguous},
};
use crate::{CatalogError, Model};

pub(super) fn has(wanted: &Wanted<'_>) -> Result<RelationDef, CatalogError> {
    let middle = match &wanted.hints.through {
        Some(model) => wanted.catalog.model(model)?,
        None => find_middle(wanted)?,
    };
    let [first, second] = hops(wanted, middle);
    let (first, second) = (first.find(wanted.parent.name())?, second.find(middle.name())?);
    let via = Via { model: middle.clone(), parent_columns: first.columns, target_columns: second.references };
    Ok(RelationDef { via: Some(via), ..wanted.joined_on(first.references, second.columns) })
}

fn hops<'s>(wanted: &Wanted<'s>, middle: &'s Model) -> [Search<'s>; 2] {
    let Wanted { catalog, parent, target, hints, .. } = *wanted;
    let hop = |holder, owner, columns, references| Search { catalog, holder, owner, columns, references, taken: &[] };
    [
        hop(middle, parent, ("firstKey", &hints.first_key), &hints.local_key),
        hop(target, middle, ("secondKey", &hints.second_key), &hints.second_local_key),
    ]
}

fn find_middle<'c>(wanted: &Wanted<'c>) -> Result<&'c Model, CatalogError> {
    let is_between = |middle: &&Model| hops(wanted, middle).iter().all(Search::exists);
    let candidates: Vec<_> = wanted.catalog.models().iter().filter(is_between).collect();
    let candidates = super::link::prefer(candidates, |middle| ![wanted.parent, wanted.target].contains(middle));
    let between = format!("`{}` and `{}`", wanted.parent.table(), wanted.target.table());
    match &*candidates {
        [only] => Ok(only),
        [] => Err(CatalogError::new(format!("no table stands between {between}"))
            .help("name its model with `through:`, and the keys with `firstKey:` and `secondKey:`")),
        several => {
            Err(ambiguous(&format!("models stand between {between}"), several.iter().map(|it| it.name()), "through"))
        }
    }
}
