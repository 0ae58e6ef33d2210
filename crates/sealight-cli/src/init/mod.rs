//! The `init` command: a first schema for an existing database.

mod fields;
mod links;
mod names;
mod operations;
mod relations;
mod tables;

use std::{
    fmt::Write as _,
    fs::{self, File},
    io::Write as _,
    path::{Path, PathBuf},
};

use sealight::{BuildError, Settings, directive::Fault};
use sealight_db::{Catalog, CatalogSettings};

use self::{names::Names, operations::Operations, tables::Table};
use crate::{database::Purpose, error::Failure, print, project::Project};

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    project: Project,
    /// Also writes mutations that create, update and delete rows.
    #[arg(long)]
    mutations: bool,
}

pub(crate) async fn run(Options { project, mutations }: Options) -> Result<(), Failure> {
    let settings = project.settings()?;
    let catalog = project.with_database(Purpose::Inspect, async |db| catalog(db, &settings).await).await?;
    let (tables, left_out) = tables::choose(&catalog);
    if tables.is_empty() {
        return Err(Failure::NoTables);
    }
    let folder = project.schema.parent().unwrap_or(Path::new("")).join("models");
    let mut operations = Operations::default();
    let mut files = Vec::new();
    for table in &tables {
        let mut text = object_type(table, &tables, &catalog) + &operations.queries(table);
        if mutations {
            text += &operations.mutations(table);
        }
        files.push((folder.join(format!("{}.graphql", table.file_stem())), text));
    }
    files.push((project.schema.clone(), root(&left_out, operations.has_mutations())));
    write_all(&files)?;
    let (count, root) = (tables.len(), project.schema.display());
    let noun = if count == 1 { "type" } else { "types" };
    print(&format!("Wrote {root}, and {count} {noun} in {}. Serve them with `sealight serve`.\n", folder.display()))
}

async fn catalog(db: &sea_orm::DatabaseConnection, settings: &Settings) -> Result<Catalog, Failure> {
    let Settings { morph_prefix, secret_columns, models, .. } = settings;
    let loaded = Catalog::load(db, &[], CatalogSettings { morph_prefix, secret_columns, models }).await;
    let (catalog, faults) = loaded.map_err(BuildError::Database)?;
    faults
        .into_iter()
        .next()
        .map_or(Ok(catalog), |fault| Err(BuildError::Settings(Fault::from(fault).to_string()).into()))
}

fn object_type(table: &Table<'_>, all: &[Table<'_>], catalog: &Catalog) -> String {
    let mut names = Names::default();
    let columns = fields::of_columns(table, &mut names);
    let relations = relations::of(table, all, catalog, &mut names);
    let (comment, name) = (names::for_comment(table.model.table()), &table.type_name);
    format!("# The table `{comment}`.\ntype {name}{} {{\n{columns}{relations}}}\n", table.model_directive)
}

fn root(left_out: &[String], has_mutations: bool) -> String {
    let mut text = String::from(
        "# Anyone who can reach the server can use every field. Remove what is private, or add @guard to it.\n\
         # `sealight check` tests your changes against the database.\n\n\
         # Each file in models/ has one type, and adds its fields to the roots with `extend type`.\n\
         type Query\n",
    );
    text += if has_mutations { "type Mutation\n" } else { "" };
    text += "\nscalar Date\nscalar DateTime\nscalar DateTimeTz\nscalar Mixed\n\n#import models/*.graphql\n";
    text += if left_out.is_empty() { "" } else { "\n" };
    for reason in left_out {
        _ = writeln!(text, "# Left out: {reason}");
    }
    text
}

/// Writes nothing if any of the files exists.
fn write_all(files: &[(PathBuf, String)]) -> Result<(), Failure> {
    if let Some((path, _)) = files.iter().rfind(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Failure::Exists(path.clone()));
    }
    files.iter().try_for_each(|(path, text)| {
        let created = path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| File::create_new(path));
        created.and_then(|mut file| file.write_all(text.as_bytes())).map_err(|it| Failure::Write(path.clone(), it))
    })
}
