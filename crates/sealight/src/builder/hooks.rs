use std::sync::Arc;

use sealight_core::{Arguments, Call, Context, Data, Error, Next, OperationHook, OperationInfo, Response, Result};
use sealight_directives::{ComplexityResolver, Event, Listeners, Middleware};
use sealight_sdl::{Document, Fault};

use super::Builder;

/// # Hooks
impl Builder {
    /// Changes the schema's document before any directive sees it, for types and fields that depend on code.
    pub fn edit_schema(mut self, edit: impl Fn(&mut Document) -> Result<(), Fault> + Send + Sync + 'static) -> Self {
        self.blueprint.edits.push(Arc::new(edit));
        self
    }

    /// Names code for `@middleware`. It gives one value for each of the call's parents, usually by `next.run(call)`.
    pub fn middleware<Fut: Future<Output = Result<Vec<Data>>> + Send + 'static>(
        self,
        name: &str,
        run: impl Fn(Call, Next) -> Fut + Send + Sync + 'static,
    ) -> Self {
        self.register(name, Middleware::new(run))
    }

    /// Adds a listener for `@event`. It runs after the commit and before the response; its failure is only logged.
    pub fn listener<Fut: Future<Output = Result<()>> + Send + 'static>(
        mut self,
        event: &str,
        listen: impl Fn(Event) -> Fut + Send + Sync + 'static,
    ) -> Self {
        Listeners::register(&mut self.blueprint.registry, event, listen);
        self
    }

    /// Names a function for `@complexity`, which gets the cost of the field's selection and the field's arguments.
    pub fn complexity(self, name: &str, cost: impl Fn(u64, &Arguments) -> u64 + Send + Sync + 'static) -> Self {
        self.register(name, ComplexityResolver::new(cost))
    }

    /// Lets `handle` see or replace each error before it is masked. A request that is not valid has no context.
    pub fn on_error(mut self, handle: impl Fn(Error, Option<&Context>) -> Error + Send + Sync + 'static) -> Self {
        self.blueprint.hooks.add_error_handler(handle);
        self
    }

    /// Says what a client sees of the application's own error type, which `?` would otherwise make an internal error.
    /// `show` gives an [`Error`], or an `Option` to leave some as they are.
    pub fn client_error<E: std::error::Error + 'static, Shown: Into<Option<Error>>>(
        self,
        show: impl Fn(&E) -> Shown + Send + Sync + 'static,
    ) -> Self {
        self.on_error(move |error, _| error.downcast_ref().and_then(|it| show(it).into()).unwrap_or(error))
    }

    /// Runs `check` before each valid operation. Its error refuses the operation.
    pub fn before_operation(self, check: impl Fn(&OperationInfo<'_>) -> Result<()> + Send + Sync + 'static) -> Self {
        self.operation_hook(Before(check))
    }

    /// Runs `finish` after each valid operation. It can add extensions to the response.
    pub fn after_operation(self, finish: impl Fn(&OperationInfo<'_>, &mut Response) + Send + Sync + 'static) -> Self {
        self.operation_hook(After(finish))
    }

    /// Adds a hook around each valid operation, for one that has to wait.
    pub fn operation_hook(mut self, hook: impl OperationHook) -> Self {
        self.blueprint.hooks.add(hook);
        self
    }
}

struct Before<F>(F);

impl<F: Fn(&OperationInfo<'_>) -> Result<()> + Send + Sync + 'static> OperationHook for Before<F> {
    async fn before(&self, operation: &OperationInfo<'_>) -> Result<()> {
        self.0(operation)
    }
}

struct After<F>(F);

impl<F: Fn(&OperationInfo<'_>, &mut Response) + Send + Sync + 'static> OperationHook for After<F> {
    async fn after(&self, operation: &OperationInfo<'_>, response: &mut Response) {
        self.0(operation, response);
    }
}
