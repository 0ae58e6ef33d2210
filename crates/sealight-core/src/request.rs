//! One operation, as a client sends it.

use std::{sync::Arc, time::Instant};

use async_graphql_value::Variables;
use serde::Deserialize;

/// A query with its variables, and whatever the application knows about its sender.
///
/// It deserializes from the JSON body of GraphQL over HTTP.
#[derive(Clone, Debug, Default, Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct Request {
    pub(crate) query: String,
    #[serde(default)]
    pub(crate) operation_name: Option<String>,
    #[serde(default)]
    pub(crate) variables: Variables,
    #[serde(skip)]
    pub(crate) is_read_only: bool,
    #[serde(skip)]
    pub(crate) received_at: Option<Instant>,
    #[serde(skip)]
    pub(crate) extensions: http::Extensions,
}

impl Request {
    /// A request with no variables, from a guest.
    pub fn new(query: impl Into<String>) -> Self {
        Self { query: query.into(), ..Self::default() }
    }

    /// Sets the variables from a JSON object.
    #[must_use]
    pub fn variables(self, variables: serde_json::Value) -> Self {
        Self { variables: Variables::from_json(variables), ..self }
    }

    /// Chooses one of several operations.
    #[must_use]
    pub fn operation_name(self, name: impl Into<String>) -> Self {
        Self { operation_name: Some(name.into()), ..self }
    }

    /// Has a mutation refused, with the code `METHOD_NOT_ALLOWED`, as one that comes by `GET` must be.
    #[must_use]
    pub fn read_only(self) -> Self {
        Self { is_read_only: true, ..self }
    }

    /// Counts the time limit from an earlier moment, so that several requests can share one.
    #[must_use]
    #[doc(hidden)]
    pub fn received_at(self, moment: Instant) -> Self {
        Self { received_at: Some(moment), ..self }
    }

    /// Adds a value that [`Context::get`](crate::Context::get) will find, or a [`SignedIn`](crate::SignedIn).
    #[must_use]
    pub fn with<T: Clone + Send + Sync + 'static>(mut self, value: T) -> Self {
        self.extensions.insert(value);
        self
    }
}

impl From<&str> for Request {
    fn from(query: &str) -> Self {
        Self::new(query)
    }
}

impl From<String> for Request {
    fn from(query: String) -> Self {
        Self::new(query)
    }
}

impl Request {
    /// For a transport that has parsed the parts itself.
    #[doc(hidden)]
    pub fn from_parts(
        query: String,
        operation_name: Option<String>,
        variables: Variables,
        extensions: http::Extensions,
    ) -> Self {
        Self { query, operation_name, variables, extensions, is_read_only: false, received_at: None }
    }

    /// The data of the request, and then of its connection, count as its extensions.
    #[doc(hidden)]
    pub fn from_async_graphql(request: async_graphql::Request, session: Option<Arc<async_graphql::Data>>) -> Self {
        let async_graphql::Request { query, operation_name, variables, data, .. } = request;
        let foreign = ForeignData([Arc::new(data)].into_iter().chain(session).collect());
        let mut extensions = foreign.get::<http::Extensions>().cloned().unwrap_or_default();
        if let Some(signed_in) = foreign.get::<crate::SignedIn>() {
            extensions.insert(signed_in.clone());
        }
        extensions.insert(foreign);
        Self::from_parts(query, operation_name, variables, extensions)
    }
}

impl From<async_graphql::Request> for Request {
    fn from(request: async_graphql::Request) -> Self {
        Self::from_async_graphql(request, None)
    }
}

#[derive(Clone)]
pub(crate) struct ForeignData(Vec<Arc<async_graphql::Data>>);

impl ForeignData {
    pub(crate) fn get<T: 'static>(&self) -> Option<&T> {
        self.0.iter().find_map(|data| data.get(&std::any::TypeId::of::<T>()))?.downcast_ref()
    }
}
