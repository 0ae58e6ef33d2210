//! A built schema, ready to answer requests.

use std::{future::ready, panic::AssertUnwindSafe, sync::Arc, time::Instant};

use async_graphql_parser::types::OperationType;
use futures_util::{
    FutureExt, StreamExt,
    stream::{self, BoxStream},
};
use tokio_util::sync::CancellationToken;
use tracing::Instrument;

use crate::{
    Blueprint, BuildError, Context, Data, Error, IntoData, OperationInfo, Request, Response, Result, Settings,
    background::AtEnd,
    error::contained,
    execute::{Deadline, Run},
    plan::Operation,
    response::ResponseError,
    schema::Schema,
};

type Refusal = Vec<ResponseError>;

/// Plans and runs the operations of one schema. Cheap to clone.
#[derive(Clone)]
pub struct Engine {
    schema: Arc<Schema>,
    closing: Arc<CancellationToken>,
}

/// A valid request.
struct Accepted {
    operation: Operation,
    extensions: http::Extensions,
    start: Instant,
    deadline: Deadline,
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

    async fn or_refusal<T>(&self, work: impl Future<Output = Result<T, Refusal>>) -> Result<T, Response> {
        let outcome = AssertUnwindSafe(work).catch_unwind().await;
        let outcome = outcome.unwrap_or_else(|panic| Err(ResponseError::only(Error::from_panic(&*panic))));
        outcome.map_err(|errors| self.for_client(Response::new(None, errors), None))
    }

    async fn accept(&self, request: Request) -> Result<Accepted, Refusal> {
        let Request { query, operation_name, variables, extensions, is_read_only } = request;
        let (start, deadline) = (Instant::now(), Deadline::after(self.settings().limits.seconds));
        let operation = self.schema.operation(query, operation_name.as_deref(), variables);
        let operation = deadline.bound(operation).await.map_err(ResponseError::only)??;
        if is_read_only && operation.ty == OperationType::Mutation {
            return Err(ResponseError::only(
                Error::new("A mutation must be sent by POST.").with_code("METHOD_NOT_ALLOWED"),
            ));
        }
        operation.check_complexity(&self.schema).map_err(ResponseError::only)?;
        Ok(Accepted { operation, extensions, start, deadline })
    }

    async fn context(
        &self,
        operation: &Operation,
        extensions: http::Extensions,
        deadline: Deadline,
    ) -> Result<Context, Refusal> {
        let context = Context::new(self.schema.clone(), extensions, operation.ty == OperationType::Query);
        deadline.bound(context).await.flatten().map_err(ResponseError::only)
    }

    async fn answer(&self, Accepted { operation, extensions, start, deadline }: Accepted) -> Result<Response, Refusal> {
        let steps = async {
            let context = self.context(&operation, extensions, deadline).await?;
            let (_end, info) = (AtEnd(&context), OperationInfo { context: &context, operation: &operation, start });
            let response = match self.before(&info, deadline).await {
                Ok(()) => Run::new(&context, &operation, deadline).respond().await,
                Err(error) => Response::new(None, ResponseError::only(error)),
            };
            Ok(self.after(&info, response).await)
        };
        steps.instrument(span(&operation)).await
    }

    async fn open(&self, accepted: Accepted) -> Result<BoxStream<'static, Response>, Refusal> {
        let Accepted { operation, extensions, start, deadline } = accepted;
        let context = self.context(&operation, extensions.clone(), deadline).await?;
        let info = OperationInfo { context: &context, operation: &operation, start };
        self.before(&info, deadline).await.map_err(ResponseError::only)?;
        let events = Run::new(&context, &operation, deadline).open().await.map_err(ResponseError::only)?;
        let events = events.take_until((*self.closing).clone().cancelled_owned()).boxed();

        let responses = stream::unfold(Some((self.clone(), operation, extensions, events)), |state| async {
            let (engine, operation, extensions, mut events) = state?;
            loop {
                let event = match events.next().await? {
                    Ok(event) => event,
                    Err(reason) => {
                        return Some((engine.for_client(Response::new(None, ResponseError::only(reason)), None), None));
                    }
                };
                let outcome = engine.or_refusal(engine.answer_event(&operation, extensions.clone(), event));
                // The data is null, not absent, because the subscription goes on.
                let outcome = outcome.instrument(span(&operation)).await.map_err(Response::with_null_data);
                if let Some(response) = outcome.unwrap_or_else(Some) {
                    return Some((response, Some((engine, operation, extensions, events))));
                }
            }
        });
        Ok(responses.boxed())
    }

    /// Each event gets a new context, so that it sees the user and the rules as they are now.
    async fn answer_event(
        &self,
        operation: &Operation,
        extensions: http::Extensions,
        event: Data,
    ) -> Result<Option<Response>, Refusal> {
        let (start, deadline) = (Instant::now(), Deadline::after(self.settings().limits.seconds));
        let context = self.context(operation, extensions, deadline).await?;
        let (_end, info) = (AtEnd(&context), OperationInfo { context: &context, operation, start });
        let Some(response) = Run::new(&context, operation, deadline).respond_to(event).await else { return Ok(None) };
        Ok(Some(self.after(&info, response).await))
    }

    async fn before(&self, info: &OperationInfo<'_>, deadline: Deadline) -> Result<()> {
        for hook in &self.schema.hooks.around {
            deadline.bound(hook.before(info)).await??;
        }
        Ok(())
    }

    async fn after(&self, info: &OperationInfo<'_>, response: Response) -> Response {
        let mut response = self.for_client(response, Some(info.context));
        for hook in &self.schema.hooks.around {
            // The response says what was committed, so a hook that fails must not replace it.
            if AssertUnwindSafe(hook.after(info, &mut response)).catch_unwind().await.is_err() {
                tracing::error!("a hook after the operation panicked");
            }
        }
        response
    }

    fn for_client(&self, mut response: Response, context: Option<&Context>) -> Response {
        for ResponseError { error, .. } in &mut response.errors {
            for handle in &self.schema.hooks.error_handlers {
                *error = contained(|| Ok(handle(error.clone(), context))).unwrap_or_else(|panic| panic);
            }
            *error = error.for_client(self.settings().debug);
        }
        response
    }
}

/// The text is left out, because its literals are values.
fn span(operation: &Operation) -> tracing::Span {
    tracing::debug_span!("operation", kind = %operation.ty, name = operation.name())
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}
