//! The application's resolvers, with their types erased.

use std::{panic::AssertUnwindSafe, sync::Arc};

use futures_util::future::{BoxFuture, join_all};
use sea_orm::{EntityTrait, Select};
use sealight_core::{Binder, Call, Data, Error, IntoData, Result, Source};
use sealight_db::{Catalog, CatalogError, Entity, Query};
use sealight_sdl::Fault;

use crate::reading::Rows;

/// How many parents are resolved at once.
const AT_ONCE: usize = 64;

/// What a resolver for one parent can return: anything that is [`IntoData`], or a SeaORM `Select`.
///
/// `Kind` only keeps the implementations apart, and is always inferred.
#[diagnostic::on_unimplemented(note = "wrap a value that implements `Serialize` in `sealight::Json`")]
pub trait Answer<Kind>: Send + 'static {
    #[doc(hidden)]
    const IS_QUERY: bool = false;

    #[doc(hidden)]
    fn source(catalog: &Catalog) -> Result<Source, CatalogError>;

    #[doc(hidden)]
    fn outcome(self, catalog: &Catalog) -> Result<Outcome>;
}

#[doc(hidden)]
pub enum Outcome {
    Data(Data),
    Query(Box<Query>),
}

impl<Kind, T: IntoData<Kind>> Answer<(Kind,)> for T {
    fn source(catalog: &Catalog) -> Result<Source, CatalogError> {
        T::source(catalog)
    }

    fn outcome(self, catalog: &Catalog) -> Result<Outcome> {
        self.into_data(catalog).map(Outcome::Data)
    }
}

impl<E: EntityTrait> Answer<Query> for Select<E> {
    const IS_QUERY: bool = true;

    fn source(catalog: &Catalog) -> Result<Source, CatalogError> {
        catalog.table(&Entity::table_of::<E>()).map(Source::rows)
    }

    fn outcome(self, catalog: &Catalog) -> Result<Outcome> {
        let mut query = Query::new(catalog.table(&Entity::table_of::<E>())?);
        query.refine(|_| self);
        Ok(Outcome::Query(query.into()))
    }
}

type Erased<T> = Box<dyn Fn(Call) -> BoxFuture<'static, Result<T>> + Send + Sync>;

/// What `@field` and a name such as `Query.hello` find.
pub struct NamedResolver {
    source: fn(&Catalog) -> Result<Source, CatalogError>,
    pub(super) is_query: bool,
    code: Code,
}

enum Code {
    Each(Erased<Outcome>),
    Batch(Erased<Vec<Data>>),
}

/// The columns of its parent that the resolver of the same name reads.
pub struct ResolverReads(pub Vec<String>);

/// How a query that a resolver returns becomes the field's value.
pub(crate) struct Completion {
    pub rows: Rows,
    pub is_list: bool,
}

impl NamedResolver {
    /// A resolver that is called for each parent.
    pub fn each<Kind, T: Answer<Kind>, Fut: Future<Output = Result<T>> + Send + 'static>(
        resolve: impl Fn(Call) -> Fut + Send + Sync + 'static,
    ) -> Self {
        let code = Code::Each(Box::new(move |call| {
            let answer = resolve(call.clone());
            Box::pin(async move { answer.await?.outcome(call.catalog()) })
        }));
        Self { source: T::source, is_query: T::IS_QUERY, code }
    }

    /// A resolver that is called once, and gives one value for each of the call's parents.
    pub fn batch<Kind, T: IntoData<Kind>, Fut: Future<Output = Result<Vec<T>>> + Send + 'static>(
        resolve: impl Fn(Call) -> Fut + Send + Sync + 'static,
    ) -> Self {
        let code = Code::Batch(Box::new(move |call| {
            let values = resolve(call.clone());
            Box::pin(async move { values.await?.into_iter().map(|value| value.into_data(call.catalog())).collect() })
        }));
        Self { source: T::source, is_query: false, code }
    }

    pub(crate) fn named(binder: &Binder<'_>, name: &str) -> Result<Arc<Self>, Fault> {
        binder.registry().require("resolver", name.strip_suffix("@__invoke").unwrap_or(name))
    }

    pub(crate) fn source(&self, binder: &Binder<'_>) -> Result<Source, Fault> {
        Ok((self.source)(binder.catalog())?)
    }

    /// One value for each parent. A failure for one parent leaves the others alone.
    pub(crate) async fn values(&self, call: &Call, completion: Option<&Completion>) -> Result<Vec<Data>> {
        let resolve = match &self.code {
            Code::Batch(resolve) => return resolve(call.clone()).await,
            Code::Each(resolve) => resolve,
        };
        let one = |call: Call| async move {
            let outcome =
                futures_util::FutureExt::catch_unwind(AssertUnwindSafe(async { resolve(call.clone()).await }));
            match outcome.await.unwrap_or_else(|panic| Err(Error::from_panic(&*panic)))? {
                Outcome::Data(data) => Ok(data),
                Outcome::Query(query) => complete(&call, *query, completion).await,
            }
        };
        let (mut calls, mut values) = (call.each(), Vec::with_capacity(call.parents().len()));
        while calls.len() > 0 {
            let chunk: Vec<_> = calls.by_ref().take(AT_ONCE).map(one).collect();
            values.extend(join_all(chunk).await.into_iter().map(Data::from));
            // Resolvers that never wait would otherwise keep the deadline from being noticed.
            tokio::task::consume_budget().await;
        }
        Ok(values)
    }
}

async fn complete(call: &Call, mut query: Query, completion: Option<&Completion>) -> Result<Data> {
    if let Some(completion) = completion {
        completion.rows.narrow(call, &mut query).await?;
    }
    call.select(&mut query);
    Ok(match completion.is_some_and(|it| it.is_list) {
        true => call.db().rows(&query).await?.into(),
        false => call.db().first(query).await?.into(),
    })
}
