//! A built schema, ready to answer requests.

use std::{panic::AssertUnwindSafe, sync::Arc};

use futures_util::FutureExt;

use crate::{
    Blueprint, BuildError, Context, Error, Request, Response, Settings,
    execute::{Deadline, Run},
    response::ResponseError,
    schema::Schema,
};

/// Plans and runs the operations of one schema. Cheap to clone.
#[derive(Clone)]
pub struct Engine(Arc<Schema>);

impl Engine {
    /// Reads the database's catalog and builds the schema against it.
    pub async fn build(blueprint: Blueprint) -> Result<Self, BuildError> {
        Ok(Self(Arc::new(blueprint.build().await?)))
    }

    /// The settings.
    pub fn settings(&self) -> &Settings {
        &self.0.settings
    }

    /// The schema as clients see it.
    pub fn sdl(&self) -> String {
        sealight_sdl::print(&self.0.document)
    }

    /// Answers a request. Whatever goes wrong is among the response's errors.
    pub async fn execute(&self, request: Request) -> Response {
        let outcome = AssertUnwindSafe(self.run(request)).catch_unwind().await;
        let outcome = outcome.unwrap_or_else(|panic| Err(ResponseError::only(Error::from_panic(&*panic))));
        let mut response = outcome.unwrap_or_else(|errors| Response { data: None, errors });
        response.errors.iter_mut().for_each(|it| it.error = it.error.for_client(self.settings().debug));
        response
    }

    async fn run(&self, request: Request) -> Result<Response, Vec<ResponseError>> {
        let Request { query, operation_name, variables, extensions } = request;
        let deadline = Deadline::after(self.settings().limits.seconds);
        let operation = self.0.operation(query, operation_name.as_deref(), variables);
        let operation = deadline.bound(operation).await.map_err(ResponseError::only)??;
        let context = deadline.bound(Context::new(self.0.clone(), extensions)).await;
        let context = context.flatten().map_err(ResponseError::only)?;
        Ok(Run::new(&context, &operation, deadline).respond().await)
    }
}

impl std::fmt::Debug for Engine {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}
