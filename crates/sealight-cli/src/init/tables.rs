//! Which tables get a type, under which names, and how they point at each other.

use heck::ToUpperCamelCase;
use sealight_db::{Catalog, Column, Model, naming};
use sealight_sdl::quote;

use super::{
    fields::field_type,
    names::{Names, for_comment},
};

/// Laravel, SeaORM and sqlx keep these for themselves. Several hold credentials.
const OF_FRAMEWORKS: [&str; 12] = [
    "_sqlx_migrations",
    "cache",
    "cache_locks",
    "failed_jobs",
    "job_batches",
    "migrations",
    "oauth_",
    "password_reset",
    "personal_access_tokens",
    "pulse_",
    "seaql_migrations",
    "telescope_",
];
const OF_GRAPHQL: &str = "Query Mutation Subscription Int Float String Boolean ID Date DateTime DateTimeTz Mixed \
    PageInfo PaginatorInfo SimplePaginatorInfo SortOrder OrderByClause Trashed Node";

pub(super) struct Table<'c> {
    pub model: &'c Model,
    pub type_name: String,
    /// Empty if the type's name finds the table.
    pub model_directive: String,
    pub links: Vec<Link<'c>>,
    pub is_sqlite: bool,
}

/// A foreign key, or a column that is named like one.
pub(super) struct Link<'c> {
    pub columns: &'c [Column],
    pub target: &'c Model,
    pub target_columns: &'c [Column],
}

impl Table<'_> {
    pub(super) fn file_stem(&self) -> String {
        self.type_name.to_lowercase()
    }
}

/// The tables that get a type, and a sentence about each that does not. A bare pivot becomes two relations instead.
pub(super) fn choose(catalog: &Catalog) -> (Vec<Table<'_>>, Vec<String>) {
    let mut names = Names::default();
    for name in OF_GRAPHQL.split_whitespace() {
        names.take(&[name]);
    }
    let (mut tables, mut left_out) = (Vec::new(), Vec::new());
    for model in catalog.models().iter().filter(|model| catalog.find_table(model.table()) == Some(model)) {
        let (own_name, links) = (model.name().to_upper_camel_case(), links(catalog, model));
        if is_pivot(model, &links) && model.columns().iter().all(|it| is_bookkeeping(model, &links, it)) {
            continue;
        }
        let finds_it = |name: &str| catalog.find_model(name) == Some(model);
        let class = [model.name(), model.table()].into_iter().find(|name| finds_it(name));
        let reason = match class {
            _ if is_of_framework(model) => "belongs to a framework",
            _ if model.columns().iter().all(|it| field_type(it, false, true).is_err()) => "has no column to show",
            None => "needs `table` under `[models.Name]` in sealight.toml",
            Some(class) => {
                let type_name = names.take(&[&own_name, &format!("{own_name}Row")]);
                names.take(&[&format!("{type_name}Paginator")]);
                let model_directive =
                    if finds_it(&type_name) { String::new() } else { format!(" @model(class: {})", quote(class)) };
                let is_sqlite = catalog.dialect() == sealight_db::Dialect::Sqlite;
                tables.push(Table { model, type_name, model_directive, links, is_sqlite });
                continue;
            }
        };
        left_out.push(format!("the table `{}`, which {reason}.", for_comment(model.table())));
    }
    (tables, left_out)
}

fn is_of_framework(model: &Model) -> bool {
    // An application may have jobs and sessions of its own.
    let is_laravels = matches!(model.table(), "jobs" | "sessions") && model.find_column("payload").is_some();
    let is_prefix = |name: &str| name.ends_with('_') || name == "password_reset";
    let is_listed = |name: &&str| model.table() == *name || is_prefix(name) && model.table().starts_with(name);
    is_laravels || OF_FRAMEWORKS.iter().any(is_listed)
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

fn is_bookkeeping(model: &Model, links: &[Link<'_>], column: &Column) -> bool {
    model.key().contains(column)
        || links.iter().any(|link| link.columns.contains(column))
        || [model.created_at(), model.updated_at()].contains(&Some(column))
}
