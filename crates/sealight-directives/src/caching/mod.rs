//! Values that are kept between requests: on the server, and by whoever caches HTTP.

pub(crate) mod cache;
pub(crate) mod cache_control;
pub(crate) mod cache_key;
pub(crate) mod clear_cache;

use base64::{Engine, engine::general_purpose::URL_SAFE_NO_PAD};
use sealight_db::Value;
use sha2::{Digest, Sha256};

/// A short name for these parts, which no other parts have.
pub(crate) fn digest(parts: &[&str]) -> String {
    let hasher = parts
        .iter()
        .fold(Sha256::new(), |it, part| it.chain_update((part.len() as u64).to_be_bytes()).chain_update(part));
    URL_SAFE_NO_PAD.encode(hasher.finalize())
}

/// What can be cleared: the cached fields of a type, or one of them, for all its objects or for one.
fn tag(type_name: &str, field: Option<&str>, id: Option<&[Value]>) -> String {
    let id = id.map(|id| id.iter().map(plainest).collect::<Vec<_>>());
    digest(&[type_name, field.unwrap_or_default(), &format!("{id:?}")])
}

/// The same for every spelling by which a client can find a row, such as `007` or a UUID in capitals. Two ids that
/// come to the same text are only cleared together.
fn plainest(id: &Value) -> String {
    let text = id.to_string().to_lowercase().replace('-', "");
    id.as_decimal().map_or(text, |number| number.normalized().to_string()).trim().to_owned()
}
