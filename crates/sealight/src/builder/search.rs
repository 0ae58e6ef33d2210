use sealight_directives::{RegisteredEngine, SearchEngine};

use super::Builder;

/// # Search
impl Builder {
    /// Has `@search` ask this engine, and not the database, wherever the engine [covers](SearchEngine::covers) a model.
    pub fn search_engine(mut self, engine: impl SearchEngine) -> Self {
        RegisteredEngine::register(&mut self.blueprint.registry, engine);
        self
    }
}
