//! Why a command failed, in words for the terminal.

use std::io::{self, IsTerminal};

use sealight::{BuildError, settings::SettingsError};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Settings(#[from] SettingsError),
    #[error("cannot read the database's URL: {0}")]
    Url(String),
    #[error("cannot connect to {place}: {reason}")]
    Connect { place: String, reason: String },
    #[error(transparent)]
    Build(#[from] BuildError),
    #[error("SEALIGHT_JWT_SECRET must have at least 32 bytes, or its tokens could be forged")]
    WeakSecret,
    #[error("cannot use the public key {path}: {1}", path = .0.display())]
    PublicKey(std::path::PathBuf, String),
    #[error("cannot read Sanctum's table `personal_access_tokens`: {0}")]
    Sanctum(#[source] sea_orm::DbErr),
    #[error("cannot listen on {0}: {1}")]
    Listen(String, #[source] io::Error),
    #[error("cannot catch signals: {0}")]
    Signals(#[source] io::Error),
    #[error("the schema is no subgraph: it uses neither `@link` nor `@key`")]
    NoSubgraph,
    #[error("cannot write the output: {0}")]
    Output(#[source] io::Error),
}

impl Failure {
    pub(crate) fn report(&self) -> String {
        match self {
            Self::Build(BuildError::Schema(faults)) => faults.render(wants_colour()),
            other => format!("error: {other}"),
        }
    }
}

pub(crate) fn wants_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
