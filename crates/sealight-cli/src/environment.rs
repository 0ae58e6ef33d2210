//! Variables from a `.env` file in the current folder. Those that are already set keep their values.

use std::io::ErrorKind;

use crate::error::Failure;

/// Must run before any thread is started, because it changes the process's environment.
pub(crate) fn load() -> Result<(), Failure> {
    let bytes = match std::fs::read(".env") {
        // A folder of that name is usually a Python environment.
        Err(error) if matches!(error.kind(), ErrorKind::NotFound | ErrorKind::IsADirectory) => return Ok(()),
        read => read.map_err(|error| Failure::Environment(error.to_string()))?,
    };
    let text = sealight_sdl::decode_text(&bytes).map_err(|error| Failure::Environment(error.to_string()))?;
    // A message names only the line's number, because its text may hold a password.
    let at = |is_faulty: &dyn Fn(&str) -> bool, cause: &str| {
        let line = text.lines().position(is_faulty).map(|at| format!("line {}: ", at + 1)).unwrap_or_default();
        Failure::Environment(format!("{line}{cause}"))
    };
    if text.contains('\0') {
        return Err(at(&|line| line.contains('\0'), "a variable cannot hold a zero byte"));
    }
    dotenvy::from_read(text.as_bytes()).map_err(|error| {
        let dotenvy::Error::LineParse(quoted, _) = error else { return Failure::Environment(error.to_string()) };
        let quoted = quoted.lines().next().unwrap_or_default().trim();
        at(&|line| line.trim_end().ends_with(quoted), "expected NAME=value, with quotes around a value that has spaces")
    })
}
