//! Queries that a client names instead of sending: automatic ones, or those of an allow-list.

use std::{
    collections::{HashMap, HashSet},
    path::Path,
    sync::Arc,
    time::Duration,
};

use sealight_core::{Error, Result};
use serde::Deserialize;
use serde_json::Value as Json;
use sha2::{Digest, Sha256};

use crate::Sealight;

/// Anyone can register a query, so none is kept large or for long. Its client just sends it again.
const LONGEST_KEPT: usize = 128 << 10;
const KEPT_FOR: Duration = Duration::from_secs(24 * 3600);

/// The only queries that clients may run.
#[derive(Debug)]
pub(crate) struct AllowList {
    by_id: HashMap<String, Arc<str>>,
    texts: HashSet<Arc<str>>,
}

#[derive(Deserialize)]
#[serde(untagged, expecting = "it is neither Apollo's persisted query manifest nor an object of ids and queries")]
enum Manifest {
    Apollo { operations: Vec<Listed> },
    Plain(HashMap<String, String>),
}

#[derive(Deserialize)]
struct Listed {
    id: String,
    body: String,
}

impl AllowList {
    pub(crate) fn read(path: &Path) -> Result<Self, String> {
        let fault = |reason: &dyn std::fmt::Display| format!("cannot read the allow-list {}: {reason}", path.display());
        let bytes = std::fs::read(path).map_err(|error| fault(&error))?;
        let text = sealight_sdl::decode_text(&bytes).map_err(|error| fault(&error))?;
        let listed: Vec<_> = match serde_json::from_str(&text).map_err(|error| fault(&error))? {
            Manifest::Apollo { operations } => operations.into_iter().map(|it| (it.id, it.body)).collect(),
            Manifest::Plain(queries) => queries.into_iter().collect(),
        };
        let by_id: HashMap<_, Arc<str>> =
            listed.into_iter().map(|(id, text)| (bare(&id).into(), text.into())).collect();
        Ok(Self { texts: by_id.values().cloned().collect(), by_id })
    }

    fn admit(&self, query: Option<String>, id: Option<&str>) -> Result<String> {
        let listed = match query {
            Some(query) => Some(query).filter(|query| self.texts.contains(query.as_str())),
            None => id.and_then(|id| self.by_id.get(id)).map(|text| text.to_string()),
        };
        listed.ok_or_else(|| Error::new("The query is not on the allow-list.").with_code("PERSISTED_QUERY_NOT_IN_LIST"))
    }
}

/// The hash in a request's `extensions.persistedQuery`.
pub(crate) fn hash_in(extension: &Json) -> Result<Option<&str>> {
    match (&extension["version"], extension["sha256Hash"].as_str()) {
        _ if extension.is_null() => Ok(None),
        (version, Some(hash)) if version == 1 => Ok(Some(hash)),
        _ => Err(Error::bad_input("\"persistedQuery\" needs the \"version\" 1 and a \"sha256Hash\".")),
    }
}

fn bare(id: &str) -> &str {
    id.strip_prefix("sha256:").unwrap_or(id)
}

impl Sealight {
    /// The text to run for a client that has sent a query, its id, or both. Every transport must ask here.
    pub(crate) async fn admit(&self, query: Option<String>, id: Option<&str>) -> Result<String> {
        // Clients know the two messages without spaces by heart.
        match (&self.allow_list, query, id.map(bare)) {
            (Some(list), query, id) => list.admit(query, id),
            (None, Some(query), None) => Ok(query),
            (None, None, None) => Err(Error::bad_input("The request has no \"query\".")),
            (None, query, Some(_)) if !self.settings().http.automatic_persisted_queries => {
                query.ok_or_else(|| Error::new("PersistedQueryNotSupported").with_code("PERSISTED_QUERY_NOT_SUPPORTED"))
            }
            (None, Some(query), Some(hash)) => Box::pin(self.remember(query, hash)).await,
            (None, None, Some(hash)) => Box::pin(self.recall(hash))
                .await
                .ok_or_else(|| Error::new("PersistedQueryNotFound").with_code("PERSISTED_QUERY_NOT_FOUND")),
        }
    }

    async fn remember(&self, query: String, hash: &str) -> Result<String> {
        if !format!("{:x}", Sha256::digest(&query)).eq_ignore_ascii_case(hash) {
            return Err(Error::bad_input("The hash is not the SHA-256 of the query."));
        }
        if query.len() <= LONGEST_KEPT {
            self.engine.store().put(vec![(key(hash), query.clone().into())], Some(KEPT_FOR)).await;
        }
        Ok(query)
    }

    async fn recall(&self, hash: &str) -> Option<String> {
        let key = (hash.len() == 64).then(|| key(hash))?;
        String::from_utf8(self.engine.store().get(&[key]).await.pop()??).ok()
    }

    /// [`admit`](Self::admit), for a request from one of async-graphql's transports.
    pub(crate) async fn admit_foreign(&self, mut request: async_graphql::Request) -> Result<async_graphql::Request> {
        let extension = serde_json::to_value(request.extensions.get("persistedQuery"))?;
        let query = Some(std::mem::take(&mut request.query)).filter(|query| !query.is_empty());
        request.query = self.admit(query, hash_in(&extension)?).await?;
        Ok(request)
    }
}

fn key(hash: &str) -> String {
    format!("query:{}", hash.to_ascii_lowercase())
}
