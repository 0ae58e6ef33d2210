//! Why a command failed, in words for the terminal.

use std::io::{self, IsTerminal};

use sealight::{BuildError, sdl::SchemaError, settings::SettingsError};

#[derive(Debug, thiserror::Error)]
pub(crate) enum Failure {
    #[error(transparent)]
    Settings(#[from] SettingsError),
    #[error("cannot read .env: {0}")]
    Environment(String),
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
    #[error("the database has no table to write a type for")]
    NoTables,
    #[error("{} exists, so nothing was written; choose another folder with --schema", .0.display())]
    Exists(std::path::PathBuf),
    #[error("cannot write {path}: {1}", path = .0.display())]
    Write(std::path::PathBuf, #[source] io::Error),
    #[error("cannot read the operation: {0}")]
    Input(String),
    #[error("the response has errors")]
    Operation,
    #[error("cannot write the output: {0}")]
    Output(#[source] io::Error),
}

impl Failure {
    pub(crate) fn report(&self) -> String {
        without_passwords(&match self {
            Self::Build(BuildError::Schema(faults)) => faults.render(wants_colour()) + &missing_code(faults),
            other => format!("error: {other}"),
        })
    }
}

/// For a Lighthouse application, the PHP that is left to port.
fn missing_code(error: &SchemaError) -> String {
    let line = |fault| {
        let (file, line) = error.locate(fault)?;
        Some(format!("\n  {file}:{line}: {}", fault.missing_code()?))
    };
    let list: String = error.faults().iter().filter_map(line).collect();
    if list.is_empty() { list } else { format!("\n\nThese need a counterpart in Rust:{list}") }
}

/// A URL can end up anywhere, as when it is given for another option.
pub(crate) fn without_passwords(text: &str) -> String {
    let in_authority = |line: &str| {
        // A URL that was taken for a path has lost a slash.
        let rest = line.split_once(":/")?.1.trim_start_matches('/');
        let (start, end) = (line.len() - rest.len(), line.rfind('@')?);
        let (user, password) = line.get(start..end)?.split_once(':')?;
        // In a schema, a quoted URL with a port can be followed by a directive.
        let is_other_text = user.contains([' ', '/']) || (password.contains('"') && password.ends_with(' '));
        (!is_other_text).then(|| format!("{}{user}:…{}", &line[..start], &line[end..]))
    };
    let in_query = |line: &str| {
        let (before, rest) = line.split_once("password=").filter(|(before, _)| before.ends_with(['?', '&']))?;
        Some(format!("{before}password=…{}", &rest[rest.find(['&', ' ', '\n']).unwrap_or(rest.len())..]))
    };
    let hide = |line: &str| {
        let line = in_query(line).unwrap_or_else(|| line.to_owned());
        in_authority(&line).unwrap_or(line)
    };
    text.split_inclusive('\n').map(hide).collect()
}

pub(crate) fn wants_colour() -> bool {
    io::stderr().is_terminal() && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty())
}
