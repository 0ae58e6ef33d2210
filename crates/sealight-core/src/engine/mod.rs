//! A built schema, ready to answer requests.

mod answer;
mod subscription;

use std::{future::ready, sync::Arc};

use async_graphql_parser::types::OperationType;
use futures_util::{
    StreamExt,
    stream::{self, BoxStream},
};
use tokio_util::sync::CancellationToken;

use crate::{
    Blueprint, BuildError, Error, IntoData, Request, Response, Result, Settings, response::ResponseError,
    schema::Schema,
};

/// Plans and runs the operations of one schema. Cheap to clone.
#[derive(Clone)]
pub struct Engine {
    schema: Arc<Schema>,
    closing: Arc<CancellationToken>,
}

impl Engine {
    /// Reads the database's catalog and builds the schema against it.
    pub async fn build(blueprint: Blueprint) -> Result<Self, BuildError> {
        Ok(Self { schema: Arc::new(blueprint.build().await?), closing: Arc::default() })
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.schema.settings
    }

    /// What all instances share.
    pub fn store(&self) -> &sealight_store::Store {
        &self.schema.store
    }

    /// The schema after all rewriting, and the definitions of the registered directives.
    pub fn documents(&self) -> (&sealight_sdl::Document, &sealight_sdl::Document) {
        (&self.schema.document, &self.schema.definitions)
    }

    /// The schema as clients see it.
    pub fn sdl(&self) -> String {
        sealight_sdl::print(&self.schema.document)
    }

    /// Answers a query or a mutation. Whatever goes wrong is among the response's errors.
    pub async fn execute(&self, request: Request) -> Response {
        let outcome = self.or_refusal(async {
            match self.accept(request).await? {
                accepted if accepted.operation.ty != OperationType::Subscription => self.answer(accepted).await,
                _ => Err(ResponseError::only(Error::bad_input("A subscription needs a WebSocket or an event stream."))),
            }
        });
        outcome.await.unwrap_or_else(|refusal| refusal)
    }

    /// Starts an operation of any kind, and gives its responses.
    pub async fn subscribe(&self, request: Request) -> BoxStream<'static, Response> {
        let outcome = self.or_refusal(async {
            match self.accept(request).await? {
                accepted if accepted.operation.ty == OperationType::Subscription => self.open(accepted).await,
                accepted => Ok(stream::once(ready(self.answer(accepted).await?)).boxed()),
            }
        });
        outcome.await.unwrap_or_else(|refusal| stream::once(ready(refusal)).boxed())
    }

    /// Sends a value to the subscribers of a subscription.
    pub async fn broadcast<Kind>(&self, subscription: &str, value: impl IntoData<Kind>) -> Result<()> {
        self.schema.broadcast(subscription, value)?.send(self.store()).await;
        Ok(())
    }

    /// Ends all subscriptions, now and from now on.
    pub fn end_subscriptions(&self) {
        self.closing.cancel();
    }

    /// Resolves once the subscriptions have been ended.
    pub async fn closing(&self) {
        self.closing.cancelled().await;
    }

    /// Ends all subscriptions, and waits for the work that requests have put off.
    pub async fn shut_down(&self) {
        self.end_subscriptions();
        self.schema.tasks.close();
        self.schema.tasks.wait().await;
    }
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}
