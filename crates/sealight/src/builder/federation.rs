use sealight_core::{Call, IntoData, Result};
use sealight_directives::EntityResolver;
use serde::de::DeserializeOwned;

use super::Builder;
use crate::Sealight;

/// # Federation
impl Builder {
    /// Finds the entities of the named type for `_entities`, in place of the look-up in its table.
    ///
    /// It is called once, with the key and the `@external` fields of each sound representation, and gives one value for
    /// each of them, in their order.
    pub fn entity_resolver<Key, Kind, T, Fut>(
        self,
        type_name: &str,
        find: impl Fn(Call, Vec<Key>) -> Fut + Send + Sync + 'static,
    ) -> Self
    where
        Key: DeserializeOwned,
        T: IntoData<Kind>,
        Fut: Future<Output = Result<Vec<Option<T>>>> + Send + 'static,
    {
        self.register(type_name, EntityResolver::new(find))
    }
}

impl Sealight {
    /// The schema as Apollo Federation composes it, which `_service { sdl }` gives too. `None` if it is no subgraph.
    pub fn subgraph_sdl(&self) -> Option<String> {
        let (document, definitions) = self.engine.documents();
        sealight_directives::subgraph_sdl(document, definitions)
    }
}
