//! Signs in the sender of a valid bearer token.

use axum::{extract::Request, http::header};
use jsonwebtoken::{Algorithm, DecodingKey, Validation};
use sealight::{SignedIn, Value};
use serde_json::Value as Json;

use crate::error::Failure;

/// RFC 7518 asks for a key as long as the hash.
const SHORTEST_SECRET: usize = 32;

pub(crate) struct Tokens {
    key: DecodingKey,
    validation: Validation,
}

impl Tokens {
    /// `None` if no secret is set, so that everyone is a guest.
    pub(crate) fn from_environment() -> Result<Option<Self>, Failure> {
        let Some(secret) = std::env::var_os("SEALIGHT_JWT_SECRET").filter(|it| !it.is_empty()) else { return Ok(None) };
        if secret.len() < SHORTEST_SECRET {
            return Err(Failure::WeakSecret);
        }
        let mut validation = Validation::new(Algorithm::HS256);
        (validation.validate_nbf, validation.validate_aud, validation.leeway) = (true, false, 5);
        let key = DecodingKey::from_secret(secret.as_encoded_bytes()).map_err(|_| Failure::WeakSecret)?;
        Ok(Some(Self { key, validation }))
    }

    /// A request whose token is missing, forged or expired stays a guest's.
    pub(crate) fn sign_in(&self, mut request: Request) -> Request {
        if let Some(user) = self.user(&request) {
            request.extensions_mut().insert(user);
        }
        request
    }

    fn user(&self, request: &Request) -> Option<SignedIn> {
        let (scheme, token) = request.headers().get(header::AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
        let token = scheme.eq_ignore_ascii_case("bearer").then(|| token.trim())?;
        let claims = jsonwebtoken::decode::<Json>(token, &self.key, &self.validation).ok()?.claims;
        let subject = claims.get("sub").filter(|it| it.is_string() || it.is_number())?;
        Some(SignedIn::with_key(Value::from(subject.clone())).claims(claims))
    }
}
