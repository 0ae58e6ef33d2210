//! Belongs-to, has-one and has-many.

use sea_orm::sea_query::{Alias, ConditionType, IntoIden};

use super::{RelationDef, Wanted, link::Search};
use crate::{
    CatalogError, RelationKind,
    entity::{column_names, table_name},
    naming, sql,
};

pub(super) fn belongs_to(wanted: &Wanted<'_>) -> Result<RelationDef, CatalogError> {
    let Wanted { catalog, parent, target, hints, name, .. } = *wanted;
    let columns = ("foreignKey", &hints.foreign_key);
    let search = Search { catalog, holder: parent, owner: target, columns, references: &hints.owner_key, taken: &[] };
    // `editor` with a column `editor_id` is not the entity's relation to the author, even if that is its only one.
    if let Some(relation) = of_entity(wanted, search.conventional(name).is_none()) {
        return relation;
    }
    let link = search.find(name)?;
    Ok(wanted.joined_on(link.columns, link.references))
}

pub(super) fn has(wanted: &Wanted<'_>) -> Result<RelationDef, CatalogError> {
    let Wanted { catalog, parent, target, hints, .. } = *wanted;
    if let Some(relation) = of_entity(wanted, true) {
        return relation;
    }
    let columns = ("foreignKey", &hints.foreign_key);
    let search = Search { catalog, holder: target, owner: parent, columns, references: &hints.local_key, taken: &[] };
    let link = search.find(parent.name())?;
    Ok(wanted.joined_on(link.references, link.columns))
}

/// The relation of the parent's entity that has the wanted name, or else its only one of that shape.
fn of_entity(wanted: &Wanted<'_>, any_name: bool) -> Option<Result<RelationDef, CatalogError>> {
    if *wanted.hints != Default::default() {
        return None;
    }
    let fitting: Vec<_> = (wanted.parent.0.entity.as_ref()?.relations().iter())
        .filter(|(_, it)| it.is_owner != (wanted.kind == RelationKind::BelongsTo))
        .filter(|(_, it)| wanted.catalog.find_table(&table_name(&it.to_tbl)) == Some(wanted.target))
        .collect();
    let stem = |name: &str| naming::singular(&naming::snake(name));
    let named = fitting.iter().find(|(name, _)| stem(name) == stem(wanted.name));
    let (name, relation) = named.or(fitting.first().filter(|_| any_name && fitting.len() == 1))?;
    Some(convert(wanted, name, relation))
}

fn convert(wanted: &Wanted<'_>, name: &str, relation: &sea_orm::RelationDef) -> Result<RelationDef, CatalogError> {
    const PARENT: &str = "sealight_parent";
    let parent_columns = wanted.parent.columns_named(&column_names(&relation.from_col))?;
    let target_columns = wanted.target.columns_named(&column_names(&relation.to_col))?;
    let tables = [PARENT, wanted.target.table()].map(|table| Alias::new(table).into_iden());
    let condition = relation.on_condition.as_ref().map(|on| on(tables[0].clone(), tables[1].clone()));
    if let Some(condition) = &condition
        && (relation.condition_type == ConditionType::Any || sql::mentions(wanted.catalog.dialect(), condition, PARENT))
    {
        let message = format!("the `on_condition` of the relation `{name}` does more than narrow the related table");
        return Err(CatalogError::new(message).help("name the keys with `foreignKey:`, and filter with a scope"));
    }
    Ok(RelationDef { condition: condition.map(Into::into), ..wanted.joined_on(parent_columns, target_columns) })
}
