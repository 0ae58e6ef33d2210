//! Joins what the database, the entities and the settings say about each table.

use std::sync::{Arc, OnceLock};

use super::{
    Catalog, CatalogError, CatalogSettings, Column, Model, ModelSettings, Table, TableIndex, model::ModelDef, no_table,
    overrides,
};
use crate::{ColumnType, Dialect, Entity};

const ALWAYS_SECRET: [&str; 2] = ["password", "remember_token"];

/// In any letter case, and with or without underscores.
pub(crate) fn is_secret_everywhere(column: &str, listed: &[String]) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|byte| *byte != b'_').map(|byte| byte.to_ascii_lowercase())
    }
    ALWAYS_SECRET.into_iter().chain(listed.iter().map(String::as_str)).any(|secret| letters(secret).eq(letters(column)))
}

pub(super) fn catalog(
    dialect: Dialect,
    tables: Vec<Table>,
    entities: &[Entity],
    settings: CatalogSettings<'_>,
) -> (Catalog, Vec<CatalogError>) {
    let mut faults = Vec::new();
    let mut index = TableIndex::default();
    for (position, table) in tables.iter().enumerate() {
        index.tables.extend(table.names().map(|name| (name, position)));
    }

    // A type finds an entity's table by its bare name in any schema, unless a visible table has that name.
    for entity in entities {
        if let Some(&position) = index.tables.get(entity.table()) {
            index.of_entities.insert(tables[position].name.clone(), position);
        }
    }

    let mut configured = vec![None; tables.len()];
    for (name, model) in settings.models {
        let position = match &model.table {
            Some(table) => index.tables.get(table).copied().ok_or_else(|| no_table(table, &index)),
            None => index.find(name).ok_or_else(|| CatalogError::new(format!("no table fits the model `{name}`"))),
        };
        match position {
            Ok(position) if let Some((other, _)) = configured[position] => faults.push(
                CatalogError::new(format!("`[models.{other}]` and `[models.{name}]` describe the same table"))
                    .help(format!("keep one, and give the other type `@model(class: \"{other}\")`")),
            ),
            Ok(position) => {
                configured[position] = Some((name, model));
                index.configured.insert(name.clone(), position);
            }
            Err(fault) => faults.push(fault.help(format!("see `[models.{name}]` in the settings"))),
        }
    }

    let mut registered = vec![None; tables.len()];
    for entity in entities {
        match index.tables.get(entity.table()) {
            Some(&position) => registered[position] = Some(entity.clone()),
            None => faults.push(no_table(entity.table(), &index).help("an entity names it; have the migrations run?")),
        }
    }

    let unconfigured = ModelSettings::default();
    let mut models = Vec::new();
    for (id, (mut table, entity)) in tables.into_iter().zip(registered).enumerate() {
        let own = configured[id].map_or(&unconfigured, |(_, own)| own);
        if let Some(entity) = &entity {
            entity.refine(&mut table, dialect, &mut faults);
        }
        overrides::uuid_columns(&mut table, own, dialect, &mut faults);
        let mut model = model(id, table, dialect, own, settings);
        model.entity = entity;
        if let Some((name, _)) = configured[id] {
            model.name = OnceLock::from(name.clone());
        }
        overrides::key_and_timestamps(&mut model, own, &mut faults);
        models.push(Model(Arc::new(model)));
    }
    faults.extend(overrides::shared_morph_aliases(settings));
    (Catalog { dialect, models, index, ..Catalog::default() }, faults)
}

fn model(id: usize, table: Table, dialect: Dialect, own: &ModelSettings, all: CatalogSettings<'_>) -> ModelDef {
    let quoted = dialect.quote(&table.name);
    let qualified = match &table.schema {
        Some(schema) if !table.visible => format!("{}.{quoted}", dialect.quote(schema)),
        _ => quoted.clone(),
    };
    let columns: Vec<_> = (table.columns.into_iter().enumerate())
        .map(|(index, mut column)| {
            column.model = id;
            column.index = index;
            column.quoted = dialect.quote(&column.name);
            column.secret =
                is_secret_everywhere(&column.name, all.secret_columns) || own.secret_columns.contains(&column.name);
            Column(Arc::new(column))
        })
        .collect();
    let known = |name: &String| columns.iter().find(|it| it.name() == name && *it.ty() != ColumnType::Unknown).cloned();
    let all_known = |names: &Vec<String>| names.iter().map(known).collect::<Option<Vec<_>>>();
    ModelDef {
        id,
        name: OnceLock::new(),
        table: table.name,
        quoted,
        qualified,
        key: all_known(&table.key).unwrap_or_default(),
        unique: table.unique.iter().filter_map(all_known).collect(),
        foreign_keys: table.foreign_keys,
        created_at: None,
        updated_at: None,
        deleted_at: None,
        morph_prefix: all.morph_prefix.to_owned(),
        morph_alias: own.morph_alias.clone(),
        entity: None,
        columns,
    }
}
