//! Variables from a `.env` file in the current folder. Those that are already set keep their values.

mod file;
mod laravel;

use std::{env, io::ErrorKind};

use crate::error::Failure;

/// Must run before any thread is started, because it changes the process's environment.
pub(crate) fn load() -> Result<(), Failure> {
    let bytes = match std::fs::read(".env") {
        // A folder of that name is usually a Python environment.
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::IsADirectory) => Vec::new(),
        read => read.map_err(|error| Failure::Environment(error.to_string()))?,
    };
    let text = sealight_sdl::decode_text(&bytes).map_err(|error| Failure::Environment(error.to_string()))?;
    let variables = file::parse(&text, |name| env::var(name).ok()).map_err(Failure::Environment)?;
    // Of two lines with one name, the later counts. An empty value is a blank to fill in.
    variables.iter().filter(|(_, value)| !value.is_empty()).try_for_each(|(name, value)| set_default(name, value))?;
    laravel::database_url(|name| env::var(name).ok()).map_or(Ok(()), |url| set_default("DATABASE_URL", &url))
}

/// Goes through dotenvy, because setting a variable takes `unsafe`.
fn set_default(name: &str, value: &str) -> Result<(), Failure> {
    let quoted = value.replace('\\', r"\\").replace('"', "\\\"").replace('$', r"\$").replace('\n', r"\n");
    dotenvy::from_read(format!("{name}=\"{quoted}\"").as_bytes())
        .map_err(|_| Failure::Environment(format!("cannot set {name}")))
}
