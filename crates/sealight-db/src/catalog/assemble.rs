//! Joins what the database, the entities and the settings say about each table.

use std::sync::{Arc, OnceLock};

use super::{
    Catalog, CatalogError, CatalogSettings, Column, Model, ModelSettings, Setting, Table, TableIndex, model::ModelDef,
    no_table,
};
use crate::{ColumnType, Dialect, Entity};

const ALWAYS_SECRET: [&str; 2] = ["password", "remember_token"];

pub(super) fn catalog(
    dialect: Dialect,
    mut tables: Vec<Table>,
    entities: &[Entity],
    settings: CatalogSettings<'_>,
) -> (Catalog, Vec<CatalogError>) {
    let mut faults = Vec::new();
    let mut index = TableIndex::default();
    for (position, table) in tables.iter().enumerate() {
        index.tables.extend(table.names().map(|name| (name, position)));
    }

    let mut configured = vec![None; tables.len()];
    for (name, model) in settings.models {
        let position = match &model.table {
            Some(table) => index.tables.get(table).copied().ok_or_else(|| no_table(table, &index)),
            None => index.find(name).ok_or_else(|| CatalogError::new(format!("no table fits the model `{name}`"))),
        };
        match position.map(|position| (position, configured[position].replace((name, model)))) {
            Ok((position, None)) => drop(index.configured.insert(name.clone(), position)),
            Ok((_, Some((other, _)))) => faults.push(
                CatalogError::new(format!("`[models.{other}]` and `[models.{name}]` describe the same table"))
                    .help(format!("keep one, and give the other type `@model(class: \"{other}\")`")),
            ),
            Err(fault) => faults.push(fault.help(format!("see `[models.{name}]` in the settings"))),
        }
    }

    let mut registered = vec![None; tables.len()];
    for entity in entities {
        match index.tables.get(entity.table()) {
            Some(&position) => {
                entity.refine(&mut tables[position], dialect, &mut faults);
                registered[position] = Some(entity.clone());
            }
            None => faults.push(no_table(entity.table(), &index).help("an entity names it; have the migrations run?")),
        }
    }

    let unconfigured = ModelSettings::default();
    let mut models = Vec::new();
    for (id, (table, entity)) in tables.into_iter().zip(registered).enumerate() {
        let own = configured[id].map_or(&unconfigured, |(_, own)| own);
        let mut model = model(id, table, dialect, own, settings);
        model.entity = entity;
        if let Some((name, _)) = configured[id] {
            model.name = OnceLock::from(name.clone());
        }
        configure(&mut model, own, &mut faults);
        models.push(Model(Arc::new(model)));
    }
    (Catalog { dialect, models, index, relations: Default::default() }, faults)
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
            column.secret = ALWAYS_SECRET.contains(&column.name.as_str())
                || all.secret_columns.contains(&column.name)
                || own.secret_columns.contains(&column.name);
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

/// Applies the key and the timestamps of the settings, or else the conventions.
fn configure(model: &mut ModelDef, own: &ModelSettings, faults: &mut Vec<CatalogError>) {
    let (table, columns) = (&model.table, &model.columns);
    let find = |name: &str| columns.iter().find(|column| column.name() == name).cloned();
    let mut named = |name: &String| {
        find(name).or_else(|| {
            let fault = CatalogError::new(format!("the settings name a column `{name}` that table `{table}` lacks"));
            faults.push(fault.near(name, columns.iter().map(Column::name)));
            None
        })
    };
    own.secret_columns.iter().for_each(|name| drop(named(name)));
    if let Some(key) = &own.key {
        model.key = key.iter().filter_map(&mut named).collect();
    }
    let mut timestamp = |setting: &Option<Setting>, convention: &str| match setting {
        Some(Setting::Enabled(false)) => None,
        Some(Setting::Column(name)) => named(name),
        _ => find(convention).filter(|column| column.ty().has_date() || *column.ty() == ColumnType::Text),
    };
    model.created_at = timestamp(&own.created_at, "created_at");
    model.updated_at = timestamp(&own.updated_at, "updated_at");
    model.deleted_at = timestamp(&own.deleted_at, "deleted_at");
}
