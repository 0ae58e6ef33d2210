use futures_util::future::BoxFuture;
use sealight_core::{Call, Registry, Result};
use sealight_db::{Model, Value};

/// A search engine for `@search`, in place of the database's own.
///
/// It only ranks keys. The rows are then read from the database, under the field's other filters, its scopes and its
/// pagination, so a key that is stale or not the client's to see does no harm.
pub trait SearchEngine: Send + Sync + 'static {
    /// The primary keys of the matching rows, the most relevant first. A key of several columns is a list.
    fn search(&self, search: Search<'_>) -> impl Future<Output = Result<Vec<Value>>> + Send;

    /// Whether this engine searches the model under this `within:`. It is asked when the schema is built, and the
    /// database's own index is used wherever it says no.
    #[expect(unused_variables, reason = "the default covers everything")]
    fn covers(&self, model: &Model, index: Option<&str>) -> bool {
        true
    }
}

/// What a client searches for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Search<'s> {
    /// The text as it was sent. It is not blank.
    pub text: &'s str,
    /// The model whose keys are wanted.
    pub model: &'s Model,
    /// The directive's `within:`.
    pub index: Option<&'s str>,
    /// How many keys count. Any more are ignored.
    pub limit: usize,
    /// The field and its request.
    pub call: &'s Call,
}

/// The application's [`SearchEngine`], as the registry holds it.
pub struct RegisteredEngine(pub(super) Box<dyn DynEngine>);

impl RegisteredEngine {
    pub(super) const NAME: &str = "search";

    /// Registers the engine, in place of any other.
    pub fn register(registry: &mut Registry, engine: impl SearchEngine) {
        registry.insert(Self::NAME, Self(Box::new(engine)));
    }
}

pub(super) trait DynEngine: Send + Sync {
    fn search<'s>(&'s self, search: Search<'s>) -> BoxFuture<'s, Result<Vec<Value>>>;
    fn covers(&self, model: &Model, index: Option<&str>) -> bool;
}

impl<Engine: SearchEngine> DynEngine for Engine {
    fn search<'s>(&'s self, search: Search<'s>) -> BoxFuture<'s, Result<Vec<Value>>> {
        Box::pin(SearchEngine::search(self, search))
    }

    fn covers(&self, model: &Model, index: Option<&str>) -> bool {
        SearchEngine::covers(self, model, index)
    }
}
