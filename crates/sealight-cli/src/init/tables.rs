//! Which tables get a type, and under which names.

use heck::ToUpperCamelCase;
use sealight_db::{Catalog, Model};
use sealight_sdl::quote;

use super::{
    fields::field_type,
    links::{Link, is_bookkeeping, is_pivot, links},
    names::{Names, for_comment},
};

/// Frameworks and migration tools keep these for themselves. Several hold credentials.
const OF_FRAMEWORKS: &str = "__diesel_schema_migrations _prisma_migrations _sqlx_migrations alembic_version \
    ar_internal_metadata cache cache_locks django_ failed_jobs flyway_schema_history job_batches knex_ migrations oauth_ \
    password_reset personal_access_tokens pulse_ schema_migrations seaql_migrations telescope_";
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
    for model in catalog.models() {
        if catalog.find_table(model.table()) != Some(model) {
            left_out.push(format!("the table `{}`, which is outside the search path.", for_comment(model.table())));
            continue;
        }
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
    let is_listed = |name: &str| model.table() == name || is_prefix(name) && model.table().starts_with(name);
    is_laravels || OF_FRAMEWORKS.split_whitespace().any(is_listed)
}
