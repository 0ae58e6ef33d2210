//! `@mock`: a resolver that a test supplies, and what it expects of its calls.

use std::{
    fmt,
    sync::{Arc, Mutex, PoisonError},
};

use pretty_assertions::StrComparison;
use sealight_core::{Call, Directive, IntoData, Result, Rewriter};
use sealight_directives::NamedResolver;
use sealight_sdl::{Fault, parse_directive_use, quote};
use serde_json::Value as Json;

use crate::Builder;

type Install = Box<dyn FnOnce(Arc<Expectations>) -> NamedResolver + Send>;

/// Stands in for a resolver. Unless told otherwise, it expects to be called at least once.
#[must_use]
pub struct Mock {
    install: Install,
    expectations: Expectations,
}

#[derive(Debug, Default)]
pub(super) struct Expectations {
    key: String,
    times: Option<usize>,
    arguments: Option<Json>,
    /// The arguments of each call.
    calls: Mutex<Vec<Json>>,
}

impl Mock {
    /// Always gives this value. A JSON object stands for an object, and an array for a list.
    pub fn value(value: impl Into<Json>) -> Self {
        let value = value.into();
        Self::with(move |_| Ok(value.clone()))
    }

    /// Gives what `resolve` returns for each parent.
    pub fn with<Kind, T: IntoData<Kind>>(resolve: impl Fn(&Call) -> Result<T> + Send + Sync + 'static) -> Self {
        let install = move |expectations: Arc<Expectations>| {
            NamedResolver::each(move |call| {
                expectations.calls.lock().unwrap_or_else(PoisonError::into_inner).push(call.arguments().to_json());
                std::future::ready(resolve(&call))
            })
        };
        Self { install: Box::new(install), expectations: Expectations::default() }
    }

    /// Expects not to be called.
    pub fn never() -> Self {
        Self::value(Json::Null).times(0)
    }

    /// Answers `@mock(key:)` with this key, and not the plain `@mock`.
    pub fn key(mut self, key: &str) -> Self {
        self.expectations.key = key.to_owned();
        self
    }

    /// Expects exactly this many calls.
    pub fn times(mut self, times: usize) -> Self {
        self.expectations.times = Some(times);
        self
    }

    /// Expects each call to have exactly these arguments, as a resolver gets them.
    pub fn expect_args(mut self, arguments: Json) -> Self {
        self.expectations.arguments = Some(arguments);
        self
    }
}

impl fmt::Debug for Mock {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.expectations.fmt(f)
    }
}

impl Expectations {
    pub(super) fn unmet(&self) -> Vec<String> {
        let (key, calls) = (&self.key, self.calls.lock().unwrap_or_else(PoisonError::into_inner));
        let mut unmet = Vec::from_iter(match self.times {
            None if calls.is_empty() => Some(format!("the mock `{key}` was never called")),
            Some(times) if times != calls.len() => {
                Some(format!("the mock `{key}` had {} calls, not {times}", calls.len()))
            }
            _ => None,
        });
        if let Some(expected) = &self.arguments {
            unmet.extend(calls.iter().filter(|actual| *actual != expected).map(|actual| {
                let (actual, expected) = (format!("{actual:#}"), format!("{expected:#}"));
                format!(
                    "the mock `{key}` got other arguments (<) than expected (>)\n{}",
                    StrComparison::new(&actual, &expected)
                )
            }));
        }
        unmet
    }
}

impl Builder {
    /// Resolves the fields with `@mock`, or with the mock's [`key`](Mock::key).
    pub fn mock(self, Mock { install, mut expectations }: Mock) -> Self {
        if expectations.key.is_empty() {
            expectations.key = "default".into();
        }
        let (key, expectations) = (expectations.key.clone(), Arc::new(expectations));
        self.register(&resolver_name(&key), install(expectations.clone())).register(&key, expectations)
    }
}

fn resolver_name(key: &str) -> String {
    format!("@mock({key})")
}

pub(super) struct MockField;

#[derive(serde::Deserialize)]
struct Args {
    key: String,
}

impl Directive for MockField {
    fn definition(&self) -> &str {
        r#""In a test, resolves a field with a mock."
        directive @mock("The mock's key." key: String! = "default") on FIELD_DEFINITION"#
    }

    fn rewrite(&self, site: &mut Rewriter<'_>) -> Result<(), Fault> {
        let Args { key } = site.args()?;
        site.registry().require::<Arc<Expectations>>("mock", &key)?;
        let resolver = parse_directive_use(&format!("@field(resolver: {})", quote(&resolver_name(&key))), site.span())?;
        site.field().into_iter().for_each(|field| field.directives.push(resolver.clone()));
        Ok(())
    }
}
