//! Collects a schema, the entities and the code that the schema names.

mod authorization;
mod federation;
mod hooks;
mod models;
mod resolvers;
mod search;
mod serving;
mod validation;

use std::{path::PathBuf, sync::Arc};

use include_dir::Dir;
use sea_orm::DatabaseConnection;
use sealight_core::{Blueprint, BuildError, Directive, Engine, Scalar, Settings};
use sealight_directives::NamedScalar;
use sealight_sdl::{SchemaError, SchemaSource};

use crate::Sealight;

/// Everything that goes into a [`Sealight`].
///
/// Where a Lighthouse schema names a PHP class, register code under that whole string or under the part after its last
/// backslash. A name that the schema uses and nobody registered fails the build.
#[derive(Clone)]
#[must_use]
pub struct Builder {
    pub(crate) blueprint: Blueprint,
}

impl Builder {
    pub(crate) fn new(db: DatabaseConnection) -> Self {
        let mut blueprint = Blueprint::default();
        blueprint.connection = db;
        sealight_directives::install(&mut blueprint);
        let builder = Self { blueprint };
        #[cfg(feature = "uploads")]
        let builder = builder.with_uploads();
        builder
    }

    /// Adds a schema file, with everything that it imports.
    pub fn schema_file(self, path: impl Into<PathBuf>) -> Self {
        self.source(SchemaSource::file(path))
    }

    /// Adds schema text.
    pub fn schema(self, sdl: impl Into<String>) -> Self {
        self.source(SchemaSource::text(sdl))
    }

    /// Adds the file `root` of a folder that [`include_dir!`](include_dir::include_dir) has embedded in the binary,
    /// with everything that it imports.
    pub fn schema_dir(self, folder: &'static Dir<'static>, root: impl Into<PathBuf>) -> Self {
        self.source(SchemaSource::embedded(folder, root))
    }

    /// Replaces the settings.
    pub fn settings(mut self, settings: Settings) -> Self {
        self.blueprint.settings = settings;
        self
    }

    /// Adds a directive, in place of any built-in one with the same name.
    pub fn directive(mut self, directive: impl Directive) -> Self {
        self.blueprint.directives.push(Arc::new(directive));
        self
    }

    /// The definition of every directive, built in or added, with the types that they need: SDL for editors. It needs
    /// neither a schema nor a database, and fails only on a definition that does not parse.
    pub fn directives_sdl(&self) -> Result<String, SchemaError> {
        self.blueprint.directives_sdl()
    }

    /// Implements the scalar of that name, or the one whose `@scalar(class:)` is that name.
    pub fn scalar(self, name: &str, scalar: impl Scalar) -> Self {
        self.register(name, NamedScalar::new(scalar))
    }

    /// Puts a value where the application's own directives find it, by its type and this name.
    pub fn register<T: Send + Sync + 'static>(mut self, name: &str, value: T) -> Self {
        self.blueprint.registry.insert(name, value);
        self
    }

    /// Reads the database's catalog and builds the schema against it. The error lists every fault, with its place.
    pub async fn build(self) -> Result<Sealight, BuildError> {
        Sealight::new(Engine::build(self.blueprint).await?)
    }

    fn source(mut self, source: SchemaSource) -> Self {
        self.blueprint.sources.push(source);
        self
    }
}

impl std::fmt::Debug for Builder {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Builder").field("sources", &self.blueprint.sources).finish_non_exhaustive()
    }
}
