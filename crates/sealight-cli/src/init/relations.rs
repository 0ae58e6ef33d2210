//! A field at each end of every link and pivot. Each names its keys, so that no later table can make it ambiguous.

use std::fmt::Write;

use heck::ToLowerCamelCase;
use sealight_db::{Catalog, Column, Model, naming};
use sealight_sdl::quote;

use super::{
    links::{Link, is_pivot, links},
    names::Names,
    tables::Table,
};

pub(super) fn of(table: &Table<'_>, all: &[Table<'_>], catalog: &Catalog, names: &mut Names) -> String {
    let type_of = |model: &Model| all.iter().find(|it| it.model == model).map(|it| &it.type_name);
    let mut text = String::new();
    for link in &table.links {
        if let Some(ty) = type_of(link.target) {
            let name = names.take(&[&role(link, ty), &format!("{}Row", role(link, ty))]);
            let keys = key("foreignKey", link.columns) + &referred("ownerKey", link);
            _ = writeln!(text, "  {name}: {ty} @belongsTo({keys})");
        }
    }
    for child in all {
        let (ty, own) = (&child.type_name, child.links.iter().filter(|link| link.target == table.model));
        for link in own.clone() {
            let is_one = child.model.is_unique(link.columns);
            let plain = if is_one { ty.clone() } else { naming::plural(ty) }.to_lower_camel_case();
            let by_role = format!("{plain}_by_{}", role(link, &table.type_name)).to_lower_camel_case();
            let is_clear = own.clone().count() == 1 && child.model != table.model;
            let name = names.take(&[&*plain, &*by_role][usize::from(!is_clear)..]);
            let field = if is_one { format!("{ty} @hasOne") } else { format!("[{ty}!]! @hasMany") };
            _ = writeln!(text, "  {name}: {field}({}{})", key("foreignKey", link.columns), referred("localKey", link));
        }
    }
    for pivot in catalog.models().iter().filter(|it| catalog.find_table(it.table()) == Some(it)) {
        let links = links(catalog, pivot);
        let sides = if is_pivot(pivot, &links) { vec![(&links[0], &links[1]), (&links[1], &links[0])] } else { vec![] };
        for (near, far) in sides.into_iter().filter(|(near, _)| near.target == table.model) {
            let Some(ty) = type_of(far.target) else { continue };
            let plain = naming::plural(&role(far, ty));
            let name = names.take(&[&plain, &format!("{plain}_via_{}", pivot.table()).to_lower_camel_case()]);
            let keys = [key("foreignPivotKey", near.columns), key("relatedPivotKey", far.columns)].join(", ");
            let keys = keys + &referred("parentKey", near) + &referred("relatedKey", far);
            _ = writeln!(text, "  {name}: [{ty}!]! @belongsToMany(pivot: {}, {keys})", quote(pivot.table()));
        }
    }
    if text.is_empty() { text } else { format!("\n{text}") }
}

/// `author` for the column `author_id`, and else the name of the target's type.
fn role(link: &Link<'_>, target_type: &str) -> String {
    let column = if let [column] = link.columns { naming::snake(column.name()) } else { String::new() };
    column.strip_suffix("_id").unwrap_or(target_type).to_lower_camel_case()
}

fn key(argument: &str, columns: &[Column]) -> String {
    let names: Vec<_> = columns.iter().map(|column| quote(column.name())).collect();
    if let [name] = &names[..] { format!("{argument}: {name}") } else { format!("{argument}: [{}]", names.join(", ")) }
}

/// Nothing if the link points at the primary key.
fn referred(argument: &str, link: &Link<'_>) -> String {
    let is_usual = link.target_columns == link.target.key();
    if is_usual { String::new() } else { format!(", {}", key(argument, link.target_columns)) }
}
