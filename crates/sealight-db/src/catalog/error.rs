/// Something that a schema or the settings name is not in the database.
#[derive(Clone, Debug, thiserror::Error)]
#[error("{message}")]
pub struct CatalogError {
    message: String,
    help: Option<String>,
    /// The name that was not found, and the names that exist, for a near-miss suggestion.
    near: Option<(String, Vec<String>)>,
}

impl CatalogError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), help: None, near: None }
    }

    pub(crate) fn help(mut self, help: impl Into<String>) -> Self {
        self.help = Some(help.into());
        self
    }

    pub(crate) fn near(mut self, name: &str, candidates: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.near = Some((name.into(), candidates.into_iter().map(Into::into).collect()));
        self
    }
}

impl From<CatalogError> for sealight_sdl::Fault {
    fn from(error: CatalogError) -> Self {
        let mut fault = Self::new(error.message);
        if let Some((name, candidates)) = error.near {
            fault = fault.suggest(&name, candidates);
        }
        error.help.into_iter().fold(fault, Self::help)
    }
}
