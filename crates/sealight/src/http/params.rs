//! [Request parameters](https://graphql.github.io/graphql-over-http/draft/#sec-Request-Parameters), in any encoding.

use std::fmt::Display;

use async_graphql::Variables;
use axum::http::Extensions;
use sealight_core::{Request, Result};
use serde::Deserialize;
use serde_json::{Map, Value as Json};

use super::reply::Refusal;
use crate::{Sealight, persisted};

pub(super) enum Operations {
    One(Params),
    Batch(Vec<Params>),
}

#[derive(Default, Deserialize)]
#[serde(default, rename_all = "camelCase", expecting = "an object")]
pub(super) struct Params {
    query: Option<String>,
    operation_name: Option<String>,
    pub variables: Variables,
    extensions: Option<Box<Map<String, Json>>>,
    document_id: Option<String>,
}

impl Operations {
    pub(super) fn from_json(bytes: &[u8]) -> Result<Self, Refusal> {
        match bytes.trim_ascii_start().first() {
            Some(b'[') => serde_json::from_slice(bytes).map(Self::Batch).map_err(unreadable),
            _ => serde_json::from_slice::<Params>(bytes).map_err(unreadable)?.complete().map(Self::One),
        }
    }
}

impl Params {
    pub(super) fn from_form(bytes: &[u8]) -> Result<Self, Refusal> {
        let mut params = Self::default();
        for (name, value) in form_urlencoded::parse(bytes).filter(|(_, value)| !value.is_empty()) {
            let misfit = |error| unreadable(format_args!("in \"{name}\", {error}"));
            match &*name {
                "query" => params.query = Some(value.into()),
                "operationName" => params.operation_name = Some(value.into()),
                "documentId" => params.document_id = Some(value.into()),
                "variables" => params.variables = serde_json::from_str(&value).map_err(misfit)?,
                "extensions" => params.extensions = serde_json::from_str(&value).map_err(misfit)?,
                _ => {}
            }
        }
        params.complete()
    }

    pub(super) fn from_query(bytes: &[u8]) -> Result<Self, Refusal> {
        Ok(Self { query: Some(str::from_utf8(bytes).map_err(unreadable)?.into()), ..Self::default() })
    }

    fn complete(self) -> Result<Self, Refusal> {
        match self.query.is_some() || self.document_id.is_some() || persisted_query(&self.extensions).is_some() {
            true => Ok(self),
            false => Err(unreadable("it has no \"query\"")),
        }
    }

    /// Finds the text of a persisted query, and holds the client to the allow-list.
    pub(super) async fn admit(self, api: &Sealight, extensions: Extensions) -> Result<Request> {
        let hash = persisted_query(&self.extensions).map(persisted::hash_in).transpose()?.flatten();
        let id = hash.or(self.document_id.as_deref());
        // A client whose protocol requires a query sends an empty one with the id.
        let query = api.admit(self.query.filter(|query| id.is_none() || !query.is_empty()), id).await?;
        Ok(Request::from_parts(query, self.operation_name, self.variables, extensions))
    }
}

fn persisted_query(extensions: &Option<Box<Map<String, Json>>>) -> Option<&Json> {
    extensions.as_ref()?.get("persistedQuery")
}

fn unreadable(reason: impl Display) -> Refusal {
    Refusal::bad_request(format!("This is no GraphQL request: {:.200}.", reason.to_string()))
}
