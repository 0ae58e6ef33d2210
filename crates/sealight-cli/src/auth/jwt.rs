//! JSON Web Tokens, whose `sub` is the user's key.

use std::{
    path::Path,
    time::{Duration, SystemTime},
};

use jsonwebtoken::{Algorithm, DecodingKey, Validation};
use sealight::{SignedIn, Value};
use serde_json::Value as Json;

use super::AuthOptions;
use crate::error::Failure;

/// RFC 7518 asks for a key as long as the hash.
const SHORTEST_SECRET: usize = 32;
const LEEWAY_SECONDS: u64 = 5;

/// Each key has one algorithm, so that a token cannot choose how it is checked.
pub(crate) struct Jwt(Vec<(DecodingKey, Validation)>);

impl Jwt {
    pub(crate) fn new(options: &AuthOptions) -> Result<Self, Failure> {
        let mut keys = options.jwt_public_key.iter().map(|file| public_key(file)).collect::<Result<Vec<_>, _>>()?;
        if let Some(secret) = std::env::var_os("SEALIGHT_JWT_SECRET").filter(|it| !it.is_empty()) {
            let key =
                DecodingKey::from_secret(secret.as_encoded_bytes()).ok().filter(|_| secret.len() >= SHORTEST_SECRET);
            keys.push((key.ok_or(Failure::WeakSecret)?, Algorithm::HS256));
        }
        Ok(Self(keys.into_iter().map(|(key, algorithm)| (key, validation(algorithm, options))).collect()))
    }

    pub(super) fn has_keys(&self) -> bool {
        !self.0.is_empty()
    }

    pub(super) fn user(&self, token: &str) -> Option<SignedIn> {
        let claims = self.0.iter().find_map(|(key, it)| jsonwebtoken::decode::<Json>(token, key, it).ok())?.claims;
        let subject = claims.get("sub").filter(|it| it.is_string() || it.is_number())?;
        let user = SignedIn::with_key(Value::from(subject.clone()));
        let life = Duration::try_from_secs_f64(claims.get("exp")?.as_f64()? + LEEWAY_SECONDS as f64).ok();
        let end = life.and_then(|life| SystemTime::UNIX_EPOCH.checked_add(life));
        Some(end.into_iter().fold(user, SignedIn::until).claims(claims))
    }
}

fn public_key(file: &Path) -> Result<(DecodingKey, Algorithm), Failure> {
    let unfit = |reason: String| Failure::PublicKey(file.to_owned(), reason);
    let pem = std::fs::read(file).map_err(|error| unfit(error.to_string()))?;
    if String::from_utf8_lossy(&pem).contains("PRIVATE KEY") {
        return Err(unfit("it holds a private key".into()));
    }
    let rsa = DecodingKey::from_rsa_pem(&pem).map(|key| (key, Algorithm::RS256));
    let key = rsa.or_else(|_| DecodingKey::from_ec_pem(&pem).map(|key| (key, Algorithm::ES256)));
    key.map_err(|_| unfit("it holds no RSA or P-256 key in PEM format".into()))
}

fn validation(algorithm: Algorithm, AuthOptions { jwt_audience, jwt_issuer, .. }: &AuthOptions) -> Validation {
    let mut validation = Validation::new(algorithm);
    (validation.validate_nbf, validation.validate_aud, validation.leeway) =
        (true, jwt_audience.is_some(), LEEWAY_SECONDS);
    if let Some(audience) = jwt_audience {
        validation.set_audience(&[audience]);
        validation.required_spec_claims.insert("aud".into());
    }
    if let Some(issuer) = jwt_issuer {
        validation.set_issuer(&[issuer]);
        validation.required_spec_claims.insert("iss".into());
    }
    validation
}
