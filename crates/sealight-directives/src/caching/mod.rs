//! Values that are kept between requests: on the server, and by whoever caches HTTP.

pub(crate) mod cache;
pub(crate) mod cache_control;
pub(crate) mod cache_key;
pub(crate) mod clear_cache;

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use sha2::{Digest, Sha256};

/// A short name for these parts, which no other parts have.
pub(crate) fn digest(parts: &[&str]) -> String {
    let hasher = parts
        .iter()
        .fold(Sha256::new(), |it, part| it.chain_update((part.len() as u64).to_be_bytes()).chain_update(part));
    URL_SAFE_NO_PAD.encode(hasher.finalize())
}

/// What can be cleared: the cached fields of a type, or one of them, for all its objects or for one.
fn tag(type_name: &str, field: Option<&str>, id: Option<&str>) -> String {
    digest(&[type_name, field.unwrap_or_default(), if id.is_some() { "id" } else { "" }, id.unwrap_or_default()])
}
