//! The schema, the database and the settings that a command works on.

use std::{
    path::{Path, PathBuf},
    time::Duration,
};

use sea_orm::{Database, DatabaseConnection};
use sealight::{Sealight, Settings};

use crate::error::Failure;

const USUAL_SETTINGS: &str = "sealight.toml";
/// The pool would keep trying a database that is down for as long as a request may take.
const FIRST_CONNECTION: Duration = Duration::from_secs(5);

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
    pub(crate) async fn build(&self) -> Result<Sealight, Failure> {
        let file = self.config.as_deref().or(Some(Path::new(USUAL_SETTINGS)).filter(|it| it.exists()));
        let settings = file.map(Settings::from_file).transpose()?.unwrap_or_default();
        Ok(Sealight::builder(self.connect().await?).settings(settings).schema_file(&self.schema).build().await?)
    }

    async fn connect(&self) -> Result<DatabaseConnection, Failure> {
        let url = self.database.trim();
        let url = url.strip_prefix("mariadb:").map_or_else(|| url.to_owned(), |rest| format!("mysql:{rest}"));
        if !["postgres:", "postgresql:", "mysql:", "sqlite:"].iter().any(|scheme| url.starts_with(scheme)) {
            return Err(Failure::Connect("the URL must start with postgres://, mysql:// or sqlite://".into()));
        }
        match tokio::time::timeout(FIRST_CONNECTION, Database::connect(sealight::connect_options(&url))).await {
            // SeaORM quotes a URL that it cannot read, password and all.
            Ok(connected) => connected.map_err(|error| Failure::Connect(error.to_string().replace(&url, "(hidden)"))),
            Err(_) => Err(Failure::Connect(format!("no answer in {} seconds", FIRST_CONNECTION.as_secs()))),
        }
    }
}
