use std::sync::Arc;

use futures_util::{StreamExt, stream::BoxStream};
use sea_orm::DatabaseConnection;
use sealight_core::{Engine, IntoData, Request, Response, Result, Settings};

use crate::Builder;

/// A built schema, ready to answer requests. Cheap to clone, and independent of any other in the process.
#[derive(Clone, Debug)]
pub struct Sealight {
    pub(crate) engine: Engine,
}

impl Sealight {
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

    /// Ends all subscriptions, and waits for the work that `@async` has put off. Call it once the server has stopped.
    pub async fn shut_down(&self) {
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

/// Lets async-graphql's integrations serve a schema. A request's data, or an `http::Extensions` among it, is what
/// [`Context::get`](crate::Context::get) finds, and may include a [`SignedIn`](crate::SignedIn).
impl async_graphql::Executor for Sealight {
    async fn execute(&self, request: async_graphql::Request) -> async_graphql::Response {
        self.engine.execute(request.into()).await.into()
    }

    fn execute_stream(
        &self,
        request: async_graphql::Request,
        session: Option<Arc<async_graphql::Data>>,
    ) -> BoxStream<'static, async_graphql::Response> {
        let (engine, request) = (self.engine.clone(), Request::from_async_graphql(request, session));
        futures_util::stream::once(async move { engine.subscribe(request).await }).flatten().map(Into::into).boxed()
    }
}
