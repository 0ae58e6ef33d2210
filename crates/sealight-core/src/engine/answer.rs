//! The steps from a request to its response: planning, the context, the hooks around the run, and masking.

use std::{panic::AssertUnwindSafe, time::Instant};

use async_graphql_parser::types::OperationType;
use futures_util::FutureExt;
use tracing::Instrument;

use super::Engine;
use crate::{
    Context, Error, OperationInfo, Request, Response, Result,
    background::AtEnd,
    error::contained,
    execute::{Deadline, Run},
    plan::Operation,
    response::ResponseError,
};

pub(super) type Refusal = Vec<ResponseError>;

/// A valid request.
pub(super) struct Accepted {
    pub operation: Operation,
    pub extensions: http::Extensions,
    pub start: Instant,
    pub deadline: Deadline,
}

impl Engine {
    #[expect(clippy::result_large_err, reason = "the error is the response, which the caller returns")]
    pub(super) fn or_refusal<T>(
        &self,
        work: impl Future<Output = Result<T, Refusal>>,
    ) -> impl Future<Output = Result<T, Response>> {
        AssertUnwindSafe(work).catch_unwind().map(|outcome| {
            let outcome = outcome.unwrap_or_else(|panic| Err(ResponseError::only(Error::from_panic(&*panic))));
            outcome.map_err(|errors| self.for_client(Response::new(None, errors), None))
        })
    }

    pub(super) async fn accept(&self, request: Request) -> Result<Accepted, Refusal> {
        let Request { query, operation_name, variables, extensions, is_read_only, received_at } = request;
        let spent = received_at.map(|moment| moment.elapsed()).unwrap_or_default();
        let (start, deadline) = (Instant::now(), Deadline::after(self.settings().limits.seconds).less(spent));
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

    pub(super) async fn context(
        &self,
        operation: &Operation,
        extensions: http::Extensions,
        deadline: Deadline,
    ) -> Result<Context, Refusal> {
        let context = Context::new(self.schema.clone(), extensions, operation.ty == OperationType::Query);
        deadline.bound(context).await.flatten().map_err(ResponseError::only)
    }

    pub(super) async fn answer(
        &self,
        Accepted { operation, extensions, start, deadline }: Accepted,
    ) -> Result<Response, Refusal> {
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

    pub(super) async fn before(&self, info: &OperationInfo<'_>, deadline: Deadline) -> Result<()> {
        for hook in &self.schema.hooks.around {
            deadline.bound(hook.before(info)).await??;
        }
        Ok(())
    }

    pub(super) async fn after(&self, info: &OperationInfo<'_>, response: Response) -> Response {
        let mut response = self.for_client(response, Some(info.context));
        for hook in &self.schema.hooks.around {
            // The response says what was committed, so a hook that fails must not replace it.
            if AssertUnwindSafe(hook.after(info, &mut response)).catch_unwind().await.is_err() {
                tracing::error!("a hook after the operation panicked");
            }
        }
        response
    }

    pub(super) fn for_client(&self, mut response: Response, context: Option<&Context>) -> Response {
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
pub(super) fn span(operation: &Operation) -> tracing::Span {
    tracing::debug_span!("operation", kind = %operation.ty, name = operation.name())
}
