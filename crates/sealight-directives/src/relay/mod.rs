//! Relay's global object identification.

pub(crate) mod global_id;
pub(crate) mod node;

use base64::{Engine, engine::general_purpose::STANDARD};
use sealight_core::{Error, Result};
use sealight_db::Value;

/// `Type:key` in Base64, as Lighthouse writes it. Clients store these, so the format may not change.
fn encode(type_name: &str, key: &Value) -> Value {
    STANDARD.encode(format!("{type_name}:{key}")).into()
}

/// The type's name and the key.
pub(crate) fn decode(id: &Value) -> Result<(String, String)> {
    let text = id.as_str().and_then(|id| String::from_utf8(STANDARD.decode(id).ok()?).ok());
    let parts = text.as_deref().and_then(|text| text.split_once(':')).map(|(ty, key)| (ty.to_owned(), key.to_owned()));
    parts.ok_or_else(|| Error::bad_input(format!("\"{:.100}\" is not a global id.", id.to_string())))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_key_reads_back_and_other_text_is_refused() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let key: String =
                (0..random.usize(..8)).map(|_| if random.bool() { ':' } else { random.char(..) }).collect();
            assert_eq!(decode(&encode("Post", &key.as_str().into())).ok(), Some(("Post".into(), key.clone())));
            assert!(decode(&STANDARD.encode(key.replace(':', "")).into()).is_err(), "{key}");
            assert!(decode(&format!("Post:{key}").into()).is_err(), "{key}");
        }
    }
}
