//! The code that directives leave behind to run for each request.
//!
//! Each trait has a private twin that boxes its future, so that implementations can be plain `async fn`s.

use std::sync::{Arc, OnceLock};

use futures_util::{future::BoxFuture, stream::BoxStream};
use sealight_db::{Changes, Query, Row};

use crate::{Call, Data, Error, Input, Result, Validation, error::SkippedEvent, schema::Resolution};

/// Gives a field its values, for all parents at once.
pub trait Resolver: Send + Sync + 'static {
    /// One value for each of the call's parents, in their order.
    fn resolve(&self, call: &Call) -> impl Future<Output = Result<Vec<Data>>> + Send;
}

/// Decides whether a field may run at all, before its arguments are looked at.
pub trait Guard: Send + Sync + 'static {
    /// Fails to refuse the field.
    fn check(&self, call: &Call) -> impl Future<Output = Result<()>> + Send;
}

/// Runs around a field's resolver, and can change its arguments, its parents and its values.
pub trait Wrapper: Send + Sync + 'static {
    /// One value for each of the call's parents; usually what `next.run(call)` gives.
    fn wrap(&self, call: Call, next: Next) -> impl Future<Output = Result<Vec<Data>>> + Send;
}

/// Checks arguments, after they are sanitized and before they are transformed. A closure over `&Call` and
/// `&mut Validation` is one too.
pub trait Validator: Send + Sync + 'static {
    /// Reports what is wrong to `validation`. An error means that the check itself failed.
    fn validate(&self, call: &Call, validation: &mut Validation<'_>) -> impl Future<Output = Result<()>> + Send;
}

/// Replaces the value of an argument that has passed validation.
pub trait Transformer: Send + Sync + 'static {
    /// The new value. An absent argument is not transformed, but null is.
    fn transform(&self, call: &Call, value: Input) -> impl Future<Output = Result<Input>> + Send;
}

/// Adds to a field's query.
pub trait Refiner: Send + Sync + 'static {
    /// `value` is the argument's, or null for a directive on the field. An absent argument refines nothing.
    fn refine(&self, call: &Call, value: &Input, query: &mut Query) -> impl Future<Output = Result<()>> + Send;
}

/// Gives a subscription its events. For each, the field is resolved anew, with the event as its parent.
pub trait EventSource: Send + Sync + 'static {
    /// Runs once, after the field's guards, validation and wrappers. An error in the stream ends the subscription.
    fn open(&self, call: &Call) -> impl Future<Output = Result<BoxStream<'static, Result<Data>>>> + Send;
}

/// Writes one part of an input that is not a column of the row being written.
#[expect(unused_variables, reason = "the defaults do nothing")]
pub trait NestedWrite: Send + Sync + 'static {
    /// Runs before the row is written, and may set its columns. `stored` is the row as it is, unless it is new.
    fn before(
        &self,
        call: &Call,
        value: &Input,
        stored: Option<&Row>,
        changes: &mut Changes,
    ) -> impl Future<Output = Result<()>> + Send {
        async { Ok(()) }
    }

    /// Runs after the row is written.
    fn after(&self, call: &Call, value: &Input, row: &Row) -> impl Future<Output = Result<()>> + Send {
        async { Ok(()) }
    }
}

/// The wrappers that are left, and then the resolver.
pub struct Next {
    position: usize,
    /// Takes the call in the resolver's place.
    stop: Option<Arc<OnceLock<Call>>>,
}

impl Next {
    pub(crate) const FIRST: Self = Self { position: 0, stop: None };

    /// Lets the wrappers change or refuse a subscription's call before it has an event.
    pub(crate) async fn without_resolver(call: Call) -> Result<Call> {
        let stop = Arc::new(OnceLock::new());
        let outcome = Self { position: 0, stop: Some(stop.clone()) }.run(call.clone()).await;
        match (stop.get(), outcome) {
            (Some(passed), _) => Ok(passed.clone()),
            (None, Err(refusal)) if refusal.downcast_ref::<SkippedEvent>().is_none() => Err(refusal),
            _ => Ok(call),
        }
    }

    /// One value for each of the call's parents.
    pub async fn run(self, call: Call) -> Result<Vec<Data>> {
        let (Self { position, stop }, plan, parents) = (self, call.plan.clone(), call.parents().len());
        let field = &plan.field;
        let values = match (field.wrappers.get(position), &field.resolution) {
            _ if parents == 0 => Vec::new(),
            (Some(wrapper), _) => wrapper.wrap(call, Self { position: position + 1, stop }).await?,
            _ if let Some(stop) = &stop => {
                stop.get_or_init(|| call);
                return Err(Error::skip_event());
            }
            (None, Resolution::Resolver(resolver)) => resolver.resolve(&call).await?,
            (None, Resolution::Access(access)) => call.parents().iter().map(|parent| access.read(parent)).collect(),
        };
        if values.len() != parents {
            return Err(Error::internal(format!(
                "`{}` gave {} values for {parents} parents",
                field.name,
                values.len()
            )));
        }
        Ok(values)
    }
}

impl<F: Fn(&Call) -> Result<()> + Send + Sync + 'static> Guard for F {
    async fn check(&self, call: &Call) -> Result<()> {
        self(call)
    }
}

impl<F: Fn(&Call, &mut Validation<'_>) -> Result<()> + Send + Sync + 'static> Validator for F {
    async fn validate(&self, call: &Call, validation: &mut Validation<'_>) -> Result<()> {
        self(call, validation)
    }
}

macro_rules! boxed {
    ($twin:ident: $hook:ident { $(fn $method:ident($($name:ident: $ty:ty),*) -> $output:ty;)* }) => {
        pub(crate) trait $twin: Send + Sync {
            $(fn $method<'a>(&'a self, $($name: $ty),*) -> BoxFuture<'a, Result<$output>>;)*
        }

        impl<T: $hook> $twin for T {
            $(fn $method<'a>(&'a self, $($name: $ty),*) -> BoxFuture<'a, Result<$output>> {
                Box::pin($hook::$method(self, $($name),*))
            })*
        }
    };
}

boxed!(DynResolver: Resolver { fn resolve(call: &'a Call) -> Vec<Data>; });
boxed!(DynEventSource: EventSource { fn open(call: &'a Call) -> BoxStream<'static, Result<Data>>; });
boxed!(DynGuard: Guard { fn check(call: &'a Call) -> (); });
boxed!(DynWrapper: Wrapper { fn wrap(call: Call, next: Next) -> Vec<Data>; });
boxed!(DynValidator: Validator { fn validate(call: &'a Call, validation: &'a mut Validation<'_>) -> (); });
boxed!(DynTransformer: Transformer { fn transform(call: &'a Call, value: Input) -> Input; });
boxed!(DynRefiner: Refiner { fn refine(call: &'a Call, value: &'a Input, query: &'a mut Query) -> (); });
boxed!(DynNestedWrite: NestedWrite {
    fn before(call: &'a Call, value: &'a Input, stored: Option<&'a Row>, changes: &'a mut Changes) -> ();
    fn after(call: &'a Call, value: &'a Input, row: &'a Row) -> ();
});
