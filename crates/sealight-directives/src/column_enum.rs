//! The enums that narrow a client to some columns.

use sealight_core::{Binder, Rewriter};
use sealight_db::naming::studly;
use sealight_sdl::{Fault, quote};

use crate::literal::literal;

/// The arguments with which a directive lists the columns that a client may name.
#[derive(Default, serde::Deserialize)]
#[serde(rename_all = "camelCase")]
pub(crate) struct Columns {
    columns: Option<Vec<String>>,
    columns_enum: Option<String>,
}

/// The start of the names of the types for the argument on which a directive stands, such as `QueryPostsWhere`.
pub(crate) fn type_prefix(site: &mut Rewriter<'_>) -> String {
    let names = [Some(site.type_name().to_owned()), site.field().map(|it| it.name.to_string())];
    names.into_iter().chain([site.argument().map(|it| it.name.to_string())]).flatten().map(|it| studly(&it)).collect()
}

impl Columns {
    pub(crate) fn is_listed(&self) -> bool {
        self.columns.is_some() || self.columns_enum.is_some()
    }

    /// The name of the enum, which is generated as `<prefix>Column` for a list.
    pub(crate) fn enum_name(&self, site: &mut Rewriter<'_>, prefix: &str) -> Result<Option<String>, Fault> {
        let Some(columns) = &self.columns else { return Ok(self.columns_enum.clone()) };
        if self.columns_enum.is_some() || columns.is_empty() {
            return Err(Fault::new("give either some `columns` or a `columnsEnum`"));
        }
        let value = |column: &String| format!("{} @enum(value: {})\n", value_name(column), quote(column));
        let values: String = columns.iter().map(value).collect();
        site.add_types(&format!("\"The columns that can be named here.\" enum {prefix}Column {{ {values} }}"))?;
        Ok(Some(format!("{prefix}Column")))
    }

    /// Reports each listed column that `find` does not find.
    pub(crate) fn check(&self, binder: &Binder<'_>, find: impl Fn(&str) -> Result<(), Fault>) {
        let values =
            self.columns_enum.iter().filter_map(|name| binder.document().types.get(name)).flat_map(|ty| &ty.values);
        let stored = values.map(|value| {
            let given = value.directives.iter().find(|it| it.name == "enum").and_then(|it| literal(it, "value"));
            given.map_or_else(|| value.name.to_string(), |given| given.to_value().to_string())
        });
        let columns = self.columns.iter().flatten().cloned().chain(stored);
        columns.filter_map(|column| find(&column).err()).for_each(|fault| binder.report(fault));
    }
}

/// Lighthouse's spelling, on which clients depend: `role_user.addedAt` is `ROLE_USER_ADDED_AT`.
fn value_name(column: &str) -> String {
    let mut name = String::new();
    for (at, letter) in column.chars().enumerate() {
        let separates = matches!(letter, '_' | '.' | '$' | ' ')
            || (at > 0 && letter.is_uppercase() && column.contains(char::is_lowercase));
        if separates && !name.is_empty() && !name.ends_with('_') {
            name.push('_');
        }
        name.extend(letter.is_ascii_alphanumeric().then(|| letter.to_ascii_uppercase()));
    }
    let name = name.trim_end_matches('_');
    if name.starts_with(|it: char| it.is_ascii_alphabetic()) { name.to_owned() } else { format!("_{name}") }
}
