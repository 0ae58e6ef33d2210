//! The queries and mutations of each type.

use heck::ToLowerCamelCase;
use sealight_db::{Column, naming};
use sealight_sdl::quote;

use super::{
    names::{Names, rename},
    tables::Table,
};

#[derive(Default)]
pub(super) struct Operations {
    queries: Names,
    has_mutations: bool,
}

impl Operations {
    pub(super) fn has_mutations(&self) -> bool {
        self.has_mutations
    }

    pub(super) fn queries(&mut self, table: &Table<'_>) -> String {
        let (ty, one) = (&table.type_name, table.type_name.to_lower_camel_case());
        let find = key_filters(table).map(|key| format!("  {}({key}): {ty} @find\n", self.queries.take(&[&one])));
        let many = self.queries.take(&[&naming::plural(&one), &format!("{one}List")]);
        let paginate = format!("  {many}: [{ty}!]! @paginate(defaultCount: 20, maxCount: 100)\n");
        format!("\nextend type Query {{\n{}{paginate}}}\n", find.unwrap_or_default())
    }

    pub(super) fn mutations(&mut self, table: &Table<'_>) -> String {
        let (ty, model) = (&table.type_name, table.model);
        let Some(key) = key_filters(table) else { return String::new() };
        let is_automatic = |column: &Column| {
            column.is_generated()
                || [model.created_at(), model.updated_at(), model.deleted_at()].contains(&Some(column))
        };
        let is_required = |column: &Column| !column.is_nullable() && !column.has_default() && !is_automatic(column);
        let is_key = |column: &Column| model.key().contains(column);
        let mut text = String::new();
        let create = arguments(table, |it| (!is_automatic(it) && !it.is_auto_increment()).then(|| is_required(it)));
        if model.columns().iter().any(|column| is_required(column) && table.field_type(column).is_err()) {
            text += &format!("  # There is no create{ty}, because a required column was left out.\n");
        } else if !create.is_empty() {
            text += &format!("  create{ty}(\n{create}  ): {ty}! @create\n");
        }
        let update = arguments(table, |it| (is_key(it) || !is_automatic(it)).then(|| is_key(it)));
        text += &format!("  update{ty}(\n{update}  ): {ty} @update\n  delete{ty}({key}): {ty} @delete\n");
        self.has_mutations = true;
        format!("\nextend type Mutation {{\n{text}}}\n")
    }
}

/// `is_required` is `None` for a column that is no argument.
fn arguments(table: &Table<'_>, is_required: impl Fn(&Column) -> Option<bool>) -> String {
    let mut names = Names::default();
    let line = |column: &Column| {
        let (ty, name) = (table.field_type(column).ok()?, names.take(&[column.name()]));
        Some(format!("    {name}: {ty}{}{}\n", if is_required(column)? { "!" } else { "" }, rename(&name, column)))
    };
    table.model.columns().iter().filter_map(line).collect()
}

/// `None` if the table has no key, or one that the schema does not show.
fn key_filters(table: &Table<'_>) -> Option<String> {
    let mut names = Names::default();
    let filter = |column: &Column| {
        let (ty, name) = (table.field_type(column).ok()?, names.take(&[column.name()]));
        let key = if name == column.name() { String::new() } else { format!("(key: {})", quote(column.name())) };
        Some(format!("{name}: {ty}! @eq{key}"))
    };
    let filters: Vec<_> = table.model.key().iter().map(filter).collect::<Option<_>>()?;
    (!filters.is_empty()).then(|| filters.join(", "))
}
