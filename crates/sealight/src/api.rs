use std::sync::Arc;

use futures_util::{StreamExt, stream::BoxStream};
use sea_orm::DatabaseConnection;
use sealight_core::{BuildError, Engine, IntoData, Request, Response, Result, Settings};
use tokio_util::task::TaskTracker;

use crate::{Builder, persisted::AllowList};

/// A built schema, ready to answer requests. Cheap to clone, and independent of any other in the process.
#[derive(Clone)]
pub struct Sealight {
    pub(crate) engine: Engine,
    pub(crate) allow_list: Option<Arc<AllowList>>,
    /// The WebSockets and the uploads, which outlive their HTTP requests.
    pub(crate) tasks: TaskTracker,
    #[cfg(feature = "axum")]
    pub(crate) init_hook: Option<crate::http::socket::InitHook>,
}

impl Sealight {
    pub(crate) fn new(engine: Engine) -> Result<Self, BuildError> {
        let allow_list = engine.settings().http.allow_list.as_deref().map(AllowList::read);
        Ok(Self {
            allow_list: allow_list.transpose().map_err(BuildError::Settings)?.map(Arc::new),
            engine,
            tasks: TaskTracker::new(),
            #[cfg(feature = "axum")]
            init_hook: None,
        })
    }

    /// Starts a schema over a database. For one without any, pass `DatabaseConnection::default()`.
    pub fn builder(db: DatabaseConnection) -> Builder {
        Builder::new(db)
    }

    /// Answers one operation. Whatever goes wrong is among the response's errors.
    pub async fn execute(&self, request: impl Into<Request>) -> Response {
        self.engine.execute(request.into()).await
    }

    /// Starts a subscription, and gives a response for each of its events. Once this has returned, no event is missed.
    /// For a query or a mutation, or a subscription that is refused, the stream has one response.
    pub async fn subscribe(&self, request: impl Into<Request>) -> BoxStream<'static, Response> {
        self.engine.subscribe(request.into()).await
    }

    /// Sends a value to the subscribers of a subscription, on every instance. Inside a resolver, use
    /// [`Call::broadcast`](crate::Call::broadcast), which waits for the commit.
    pub async fn broadcast<Kind>(&self, subscription: &str, value: impl IntoData<Kind>) -> Result<()> {
        self.engine.broadcast(subscription, value).await
    }

    /// Ends all subscriptions. Call it when the server begins to shut down, so that their connections can close.
    pub fn end_subscriptions(&self) {
        self.engine.end_subscriptions();
    }

    /// Ends all subscriptions, and waits for the WebSockets to close and for the work that `@async` has put off. Call
    /// it once the server has stopped.
    pub async fn shut_down(&self) {
        self.end_subscriptions();
        self.tasks.close();
        self.tasks.wait().await;
        self.engine.shut_down().await;
    }

    /// The schema as clients see it, without the server's directives.
    pub fn sdl(&self) -> String {
        self.engine.sdl()
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        self.engine.settings()
    }
}

impl std::fmt::Debug for Sealight {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Sealight").finish_non_exhaustive()
    }
}

/// Lets async-graphql's integrations serve a schema. A request's data, or an `http::Extensions` among it, is what
/// [`Context::get`](crate::Context::get) finds, and may include a [`SignedIn`](crate::SignedIn).
impl async_graphql::Executor for Sealight {
    async fn execute(&self, request: async_graphql::Request) -> async_graphql::Response {
        match self.admit_foreign(request).await {
            Ok(request) => self.engine.execute(request.into()).await.into(),
            Err(error) => Response::refusal(&error).into(),
        }
    }

    fn execute_stream(
        &self,
        request: async_graphql::Request,
        session: Option<Arc<async_graphql::Data>>,
    ) -> BoxStream<'static, async_graphql::Response> {
        let api = self.clone();
        let responses = async move {
            match api.admit_foreign(request).await {
                Ok(request) => api.engine.subscribe(Request::from_async_graphql(request, session)).await,
                Err(error) => futures_util::stream::iter([Response::refusal(&error)]).boxed(),
            }
        };
        futures_util::stream::once(responses).flatten().map(Into::into).boxed()
    }
}
