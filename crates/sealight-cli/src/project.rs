//! The schema, the database and the settings that a command works on.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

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
    schema: PathBuf,
    /// The database, as a postgres://, mysql:// or sqlite:// URL.
    #[arg(long, value_name = "URL", env = "DATABASE_URL", hide_env_values = true)]
    database: String,
    /// The settings [default: sealight.toml, if there is one]
    #[arg(long, value_name = "FILE", env = "SEALIGHT_CONFIG")]
    config: Option<PathBuf>,
}

impl Project {
    /// Builds the schema and hands it to `work`. Then it closes the database, so that SQLite merges its log into the
    /// file.
    pub(crate) async fn run(
        &self,
        purpose: Purpose,
        work: impl AsyncFnOnce(Sealight, &sea_orm::DatabaseConnection) -> Result<(), Failure>,
    ) -> Result<(), Failure> {
        let settings = self.settings()?;
        let db = database::open(&self.database, purpose).await?;
        let outcome = match Sealight::builder(db.clone()).settings(settings).schema_file(&self.schema).build().await {
            Ok(api) => work(api, &db).await,
            Err(error) => Err(error.into()),
        };
        drop(tokio::time::timeout(CLOSING, db.close()).await);
        outcome
    }

    fn settings(&self) -> Result<Settings, Failure> {
        let file = self.config.as_deref().or(Some(Path::new(USUAL_SETTINGS)).filter(|it| it.exists()));
        Ok(file.map(Settings::from_file).transpose()?.unwrap_or_default())
    }
}
