//! The application's code around a whole operation.

use std::{
    sync::Arc,
    time::{Duration, Instant},
};

use async_graphql_parser::types::OperationType;
use futures_util::future::BoxFuture;

use crate::{
    Context, Error, Response, Result,
    plan::{EntryKind, Operation},
};

/// The three kinds of operation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum OperationKind {
    /// `query`
    Query,
    /// `mutation`
    Mutation,
    /// `subscription`
    Subscription,
}

/// An operation that is valid, and is about to run or has run.
pub struct OperationInfo<'o> {
    pub(crate) context: &'o Context,
    pub(crate) operation: &'o Operation,
    pub(crate) start: Instant,
}

impl OperationInfo<'_> {
    /// The request.
    pub fn context(&self) -> &Context {
        self.context
    }

    /// The kind.
    pub fn kind(&self) -> OperationKind {
        match self.operation.ty {
            OperationType::Query => OperationKind::Query,
            OperationType::Mutation => OperationKind::Mutation,
            OperationType::Subscription => OperationKind::Subscription,
        }
    }

    /// The operation's name, if it has one.
    pub fn name(&self) -> Option<&str> {
        self.operation.name()
    }

    /// The text of the whole document.
    pub fn query(&self) -> &str {
        self.operation.text()
    }

    /// The variables, with their defaults.
    pub fn variables(&self) -> serde_json::Value {
        serde_json::to_value(&self.operation.variables).unwrap_or_default()
    }

    /// The name of the type and the field, for each field that the operation can reach.
    pub fn fields(&self) -> Vec<(&str, &str)> {
        let (mut fields, mut seen, mut waiting) =
            (Vec::new(), foldhash::HashSet::default(), vec![&self.operation.root]);
        while let Some(plan) = waiting.pop() {
            for entry in &plan.entries {
                if let EntryKind::Field(plan) = &entry.kind {
                    fields.push((plan.field.parent_type.as_str(), plan.field.name.as_str()));
                    waiting.extend(plan.branches.iter().filter(|branch| seen.insert(Arc::as_ptr(branch))));
                }
            }
        }
        fields
    }

    /// The time since the request came in.
    pub fn elapsed(&self) -> Duration {
        self.start.elapsed()
    }
}

/// Runs before and after each valid operation.
#[expect(unused_variables, reason = "the defaults do nothing")]
pub trait OperationHook: Send + Sync + 'static {
    /// Fails to refuse the operation.
    fn before(&self, operation: &OperationInfo<'_>) -> impl Future<Output = Result<()>> + Send {
        async { Ok(()) }
    }

    /// Sees the response as the client will, and can add extensions to it.
    fn after(&self, operation: &OperationInfo<'_>, response: &mut Response) -> impl Future<Output = ()> + Send {
        async {}
    }
}

pub(crate) trait DynOperationHook: Send + Sync {
    fn before<'a>(&'a self, operation: &'a OperationInfo<'_>) -> BoxFuture<'a, Result<()>>;
    fn after<'a>(&'a self, operation: &'a OperationInfo<'_>, response: &'a mut Response) -> BoxFuture<'a, ()>;
}

impl<T: OperationHook> DynOperationHook for T {
    fn before<'a>(&'a self, operation: &'a OperationInfo<'_>) -> BoxFuture<'a, Result<()>> {
        Box::pin(OperationHook::before(self, operation))
    }

    fn after<'a>(&'a self, operation: &'a OperationInfo<'_>, response: &'a mut Response) -> BoxFuture<'a, ()> {
        Box::pin(OperationHook::after(self, operation, response))
    }
}

type ErrorHandler = dyn Fn(Error, Option<&Context>) -> Error + Send + Sync;

/// The hooks and error handlers of one schema.
#[derive(Clone, Default)]
pub struct Hooks {
    pub(crate) around: Vec<Arc<dyn DynOperationHook>>,
    pub(crate) error_handlers: Vec<Arc<ErrorHandler>>,
}

impl Hooks {
    /// Adds a hook. Those added first run first, both before and after.
    pub fn add(&mut self, hook: impl OperationHook) {
        self.around.push(Arc::new(hook));
    }

    /// Lets `handle` replace each error before it is masked. A request that is not valid has no context.
    pub fn add_error_handler(&mut self, handle: impl Fn(Error, Option<&Context>) -> Error + Send + Sync + 'static) {
        self.error_handlers.push(Arc::new(handle));
    }
}
