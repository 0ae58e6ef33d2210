use futures_util::future::BoxFuture;
use sealight_core::{Arguments, Call, Data, Error, Input, IntoData, Result, Source};
use sealight_db::{Catalog, CatalogError};
use serde::de::DeserializeOwned;

type Find = dyn Fn(Call, &[&Arguments]) -> BoxFuture<'static, Vec<Data>> + Send + Sync;

/// The application's way to find the entities of the type whose name it is registered under.
pub struct EntityResolver {
    pub(super) source: fn(&Catalog) -> Result<Source, CatalogError>,
    pub(super) find: Box<Find>,
}

impl EntityResolver {
    /// `find` gives one value for each key. It does not get a representation that is no `Key`.
    pub fn new<Key, Kind, T, Fut>(find: impl Fn(Call, Vec<Key>) -> Fut + Send + Sync + 'static) -> Self
    where
        Key: DeserializeOwned,
        T: IntoData<Kind>,
        Fut: Future<Output = Result<Vec<Option<T>>>> + Send + 'static,
    {
        let find = move |call: Call, representations: &[&Arguments]| -> BoxFuture<'static, Vec<Data>> {
            let mut keys = Vec::new();
            let parse = |fields: &&Arguments| match Input::Object((*fields).clone()).parse() {
                Ok(key) => {
                    keys.push(key);
                    None
                }
                Err(error) => Some(Data::Error(error)),
            };
            let refusals: Vec<_> = representations.iter().map(parse).collect();
            let asked = keys.len();
            let answer = (asked > 0).then(|| find(call.clone(), keys));
            Box::pin(async move {
                let answer = if let Some(answer) = answer { answer.await } else { Ok(Vec::new()) };
                let found = match answer {
                    Ok(found) if found.len() == asked => {
                        found.into_iter().map(|entity| entity.into_data(call.catalog()).into()).collect()
                    }
                    Ok(found) => {
                        let reason = format!("an entity resolver gave {} values for {asked} keys", found.len());
                        vec![Data::Error(Error::internal(reason)); asked]
                    }
                    Err(error) => vec![Data::Error(error); asked],
                };
                let mut found = found.into_iter();
                refusals.into_iter().filter_map(|refusal| refusal.or_else(|| found.next())).collect()
            })
        };
        Self { source: T::source, find: Box::new(find) }
    }
}
