//! Pages that the application's own code supplies.

use futures_util::future::BoxFuture;
use sealight_core::{Call, Data, IntoData, Result, Source};
use sealight_db::{Catalog, CatalogError};

/// The part of a list that a client asks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Window {
    /// How many items come before it.
    pub offset: u64,
    /// How many items it holds at most.
    pub count: u64,
}

/// What a page resolver returns.
#[derive(Clone, Debug)]
pub struct Page<T> {
    pub(super) items: Vec<T>,
    pub(super) total: u64,
}

impl<T> Page<T> {
    /// The items in the window, and the number of items in the whole list.
    pub fn new(items: Vec<T>, total: u64) -> Self {
        Self { items, total }
    }
}

pub(super) type Fetch = dyn Fn(Call, Window) -> BoxFuture<'static, Result<Page<Data>>> + Send + Sync;

/// What `@paginate(resolver:)` names.
pub struct PageResolver {
    pub(super) source: fn(&Catalog) -> Result<Source, CatalogError>,
    pub(super) fetch: Box<Fetch>,
}

impl PageResolver {
    /// `fetch` is called once for each parent.
    pub fn new<Kind, T: IntoData<Kind>, Fut: Future<Output = Result<Page<T>>> + Send + 'static>(
        fetch: impl Fn(Call, Window) -> Fut + Send + Sync + 'static,
    ) -> Self {
        let fetch = move |call: Call, window| -> BoxFuture<'static, _> {
            let page = fetch(call.clone(), window);
            Box::pin(async move {
                let Page { items, total } = page.await?;
                Ok(Page::new(items.into_iter().map(|it| it.into_data(call.catalog())).collect::<Result<_>>()?, total))
            })
        };
        Self { source: T::source, fetch: Box::new(fetch) }
    }
}
