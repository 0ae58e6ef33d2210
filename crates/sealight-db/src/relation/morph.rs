//! Polymorphic relations, in which a pair of columns holds a model's name and key.

use super::{
    RelationDef, RelationHints, Wanted,
    link::{Link, ambiguous, prefer},
    pivot,
};
use crate::{CatalogError, Column, Model, Value, naming};

/// A relation to a row of any of several models.
#[derive(Clone, Debug, PartialEq)]
pub struct MorphTo {
    type_column: Column,
    id_column: Column,
    /// Each model with the column that the id refers to, and the texts that name it.
    targets: Vec<(Model, Column, [String; 2])>,
}

impl MorphTo {
    /// The relation whose columns are `name_type` and `name_id`, unless the hints say otherwise.
    #[doc(hidden)]
    pub fn new(name: &str, parent: &Model, targets: &[Model], hints: &RelationHints) -> Result<Self, CatalogError> {
        let name = hints.morph_name.clone().unwrap_or_else(|| naming::snake(name));
        let (type_column, id_column) = pair(parent, &name, hints, &hints.foreign_key)?;
        let target = |model: &Model| {
            Ok((model.clone(), single_key(model, &hints.owner_key)?, [model.morph_name(), model.class_name()]))
        };
        Ok(Self { type_column, id_column, targets: targets.iter().map(target).collect::<Result<_, _>>()? })
    }

    /// The column that names the model.
    pub fn type_column(&self) -> &Column {
        &self.type_column
    }

    /// The column that holds the key.
    pub fn id_column(&self) -> &Column {
        &self.id_column
    }

    /// The model that a value of the type column names, and its column that the id refers to.
    pub fn target(&self, morph_name: &Value) -> Option<(&Model, &Column)> {
        let name = crate::Text::of(morph_name);
        let (model, key, _) = self.targets.iter().find(|(.., names)| names.iter().any(|known| *known == *name))?;
        Some((model, key))
    }

    /// Every model that the relation can lead to, and its column that the id refers to.
    pub fn targets(&self) -> impl Iterator<Item = (&Model, &Column)> {
        self.targets.iter().map(|(model, key, _)| (model, key))
    }
}

pub(super) fn has(wanted: &Wanted<'_>) -> Result<RelationDef, CatalogError> {
    let (target, hints) = (wanted.target, wanted.hints);
    let (type_column, id_column) = pair(target, &pair_name(target, hints)?, hints, &hints.foreign_key)?;
    let relation = wanted.joined_on(vec![single_key(wanted.parent, &hints.local_key)?], vec![id_column]);
    Ok(RelationDef { morph: Some((type_column, wanted.parent.clone())), ..relation })
}

pub(super) fn to_many(wanted: &Wanted<'_>) -> Result<RelationDef, CatalogError> {
    let Wanted { parent, target, hints, .. } = *wanted;
    let pivot = match &hints.pivot {
        Some(table) => wanted.catalog.table(table)?,
        None => find_pivot(wanted)?,
    };
    let name = pair_name(pivot, hints)?;
    let morph_id = pivot.find_column(&format!("{name}_id")).map(|column| vec![column.name().to_owned()]);
    // The side that the pivot refers to plainly is not the polymorphic one.
    let is_inverse = !pivot::to_target(wanted, pivot, &[]).exists()
        || (hints.related_pivot_key.is_some() && hints.related_pivot_key == morph_id);
    let (morphed, id_hint, key_hint) = match is_inverse {
        true => (target, &hints.related_pivot_key, &hints.related_key),
        false => (parent, &hints.foreign_pivot_key, &hints.parent_key),
    };
    let (type_column, id_column) = pair(pivot, &name, hints, id_hint)?;
    let morph = Link { columns: vec![id_column], references: vec![single_key(morphed, key_hint)?] };
    let relation = match is_inverse {
        true => pivot::joined(wanted, pivot, pivot::to_parent(wanted, pivot, &[]).find(parent.name())?, morph),
        false => pivot::joined(wanted, pivot, morph, pivot::to_target(wanted, pivot, &[]).find(target.name())?),
    };
    Ok(RelationDef { morph: Some((type_column, morphed.clone())), ..relation })
}

fn find_pivot<'c>(wanted: &Wanted<'c>) -> Result<&'c Model, CatalogError> {
    let fits = |pivot: &&Model| {
        let has_pair = pair_names(pivot).any(|name| wanted.hints.morph_name.as_ref().is_none_or(|hint| hint == name));
        let links = || pivot::to_target(wanted, pivot, &[]).exists() || pivot::to_parent(wanted, pivot, &[]).exists();
        has_pair && ![wanted.parent, wanted.target].contains(pivot) && links()
    };
    let candidates = wanted.catalog.models().iter().filter(fits).collect();
    let candidates = prefer(candidates, |pivot| pair_names(pivot).any(|name| naming::plural(name) == pivot.table()));
    let between = format!("`{}` and `{}`", wanted.parent.table(), wanted.target.table());
    match &*candidates {
        [only] => Ok(only),
        [] => Err(CatalogError::new(format!("no table with a `_type` and `_id` pair links {between}"))
            .help("name the table with `pivot:`")),
        several => Err(ambiguous(&format!("tables link {between}"), several.iter().map(|it| it.table()), "pivot")),
    }
}

fn pair_names(model: &Model) -> impl Iterator<Item = &str> {
    let names = model.columns().iter().filter_map(|column| column.name().strip_suffix("_type"));
    names.filter(|name| model.find_column(&format!("{name}_id")).is_some())
}

fn pair_name(holder: &Model, hints: &RelationHints) -> Result<String, CatalogError> {
    let table = holder.table();
    match (hints.morph_name.as_ref().or(hints.morph_type.as_ref()), &*pair_names(holder).collect::<Vec<_>>()) {
        (Some(name), _) => Ok(name.strip_suffix("_type").unwrap_or(name).to_owned()),
        (None, [only]) => Ok((*only).to_owned()),
        (None, []) => Err(CatalogError::new(format!("table `{table}` has no pair of `_type` and `_id` columns"))
            .help("name the columns with `morphType:` and `foreignKey:`")),
        (None, several) => Err(ambiguous(&format!("`_type` and `_id` pairs are in `{table}`"), several, "morphName")),
    }
}

fn pair(
    holder: &Model,
    name: &str,
    hints: &RelationHints,
    id: &Option<Vec<String>>,
) -> Result<(Column, Column), CatalogError> {
    let type_name = hints.morph_type.clone().unwrap_or_else(|| format!("{name}_type"));
    let id_names = id.clone().unwrap_or_else(|| vec![format!("{name}_id")]);
    Ok((holder.column(&type_name)?.clone(), single_key(holder, &Some(id_names))?))
}

fn single_key(model: &Model, named: &Option<Vec<String>>) -> Result<Column, CatalogError> {
    let columns = match named {
        Some(names) => model.columns_named(names)?,
        None => model.require_key()?.to_vec(),
    };
    let table = model.table();
    let fault = |_| CatalogError::new(format!("a polymorphic relation needs a key of one column in `{table}`"));
    <[Column; 1]>::try_from(columns).map(|[column]| column).map_err(fault)
}
