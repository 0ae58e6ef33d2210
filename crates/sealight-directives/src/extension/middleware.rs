use std::sync::Arc;

use futures_util::future::BoxFuture;
use sealight_core::{Call, Data, Directive, FieldBinder, Next, Restriction, Result, Wrapper};
use sealight_sdl::Fault;

use crate::auth::Guards;

type Run = dyn Fn(Call, Next) -> BoxFuture<'static, Result<Vec<Data>>> + Send + Sync;

/// What `@middleware` names.
#[derive(Clone)]
pub struct Middleware(Arc<Run>);

impl Middleware {
    /// `run` gives one value for each of the call's parents, usually those of `next.run(call)`.
    pub fn new<Fut: Future<Output = Result<Vec<Data>>> + Send + 'static>(
        run: impl Fn(Call, Next) -> Fut + Send + Sync + 'static,
    ) -> Self {
        Self(Arc::new(move |call, next| Box::pin(run(call, next))))
    }
}

impl Wrapper for Middleware {
    async fn wrap(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        self.0(call, next).await
    }
}

pub(crate) struct Checks;

#[derive(serde::Deserialize)]
struct Args {
    checks: Vec<String>,
}

impl Directive for Checks {
    fn definition(&self) -> &str {
        r#""Runs registered middleware around a field. On a type or an extension, it covers the fields of that block."
        directive @middleware(
          "The names, outermost first. `auth` and `auth:GUARD,…` act as `@guard`."
          checks: [String!]!
        ) repeatable on FIELD_DEFINITION | OBJECT"#
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Field)
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        for check in field.args::<Args>()?.checks {
            let (name, parameters) = check.split_once(':').unwrap_or((&check, ""));
            match field.registry().require::<Middleware>("middleware", &check) {
                Ok(middleware) => field.wrap(Arc::unwrap_or_clone(middleware)),
                Err(_) if name == "auth" => {
                    let guards =
                        Guards::new(field, parameters.split_terminator(',').map(|it| it.trim().into()).collect())?;
                    guards.protect(field);
                }
                Err(fault) => return Err(fault),
            }
        }
        Ok(())
    }
}
