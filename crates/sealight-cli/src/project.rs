//! The schema, the database and the settings that a command works on.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use sea_orm::DatabaseConnection;
use sealight::{Sealight, Settings};

use crate::{
    database::{self, Purpose},
    error::Failure,
};

const USUAL_SETTINGS: &str = "sealight.toml";
/// A request that was abandoned may never give its connection back.
const CLOSING: Duration = Duration::from_secs(2);

#[derive(clap::Args)]
pub(crate) struct Project {
    /// The schema's root file.
    #[arg(long, value_name = "FILE", default_value = "graphql/schema.graphql")]
    pub schema: PathBuf,
    /// The database, as a postgres://, mysql:// or sqlite:// URL.
    #[arg(long, value_name = "URL", env = "DATABASE_URL", hide_env_values = true)]
    database: String,
    /// The settings [default: sealight.toml, if there is one]
    #[arg(long, value_name = "FILE", env = "SEALIGHT_CONFIG")]
    config: Option<PathBuf>,
}

impl Project {
    /// Builds the schema and hands it to `work`.
    pub(crate) async fn run(
        &self,
        purpose: Purpose,
        work: impl AsyncFnOnce(Sealight, &DatabaseConnection) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let settings = self.settings()?;
        self.with_database(purpose, async |db| work(self.build(db, settings).await?, db).await).await
    }

    pub(crate) async fn build(&self, db: &DatabaseConnection, settings: Settings) -> Result<Sealight, Failure> {
        Ok(Sealight::builder(db.clone()).settings(settings).schema_file(&self.schema).build().await?)
    }

    /// Closes the database after `work`, so that SQLite merges its log into the file.
    pub(crate) async fn with_database<T>(
        &self,
        purpose: Purpose,
        work: impl AsyncFnOnce(&DatabaseConnection) -> Result<T, Failure>,
    ) -> Result<T, Failure> {
        let db = database::open(&self.database, purpose).await?;
        let outcome = work(&db).await;
        drop(tokio::time::timeout(CLOSING, db.close()).await);
        outcome
    }

    pub(crate) fn settings(&self) -> Result<Settings, Failure> {
        let file = Some(self.settings_file()).filter(|file| self.config.is_some() || file.exists());
        Ok(file.map(Settings::from_file).transpose()?.unwrap_or_default())
    }

    pub(crate) fn settings_file(&self) -> &Path {
        self.config.as_deref().unwrap_or(Path::new(USUAL_SETTINGS))
    }
}
