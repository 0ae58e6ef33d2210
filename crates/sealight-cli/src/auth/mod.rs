//! Signs in the sender of a valid bearer token.

mod jwt;
mod sanctum;

use std::path::PathBuf;

use sea_orm::DatabaseConnection;
use sealight::{Error, Settings, SignedIn};

pub(crate) use self::jwt::Jwt;
use self::sanctum::Sanctum;
use crate::error::Failure;

#[derive(clap::Args)]
#[command(next_help_heading = "Signing in (see also SEALIGHT_JWT_SECRET, an HS256 key)")]
pub(crate) struct AuthOptions {
    /// A PEM file with the public key for RS256 or ES256 tokens. Repeat it while keys are rotated.
    #[arg(long, value_name = "FILE", env = "SEALIGHT_JWT_PUBLIC_KEY")]
    jwt_public_key: Vec<PathBuf>,
    /// The `aud` that a JWT must have.
    #[arg(long, value_name = "NAME", env = "SEALIGHT_JWT_AUDIENCE")]
    jwt_audience: Option<String>,
    /// The `iss` that a JWT must have.
    #[arg(long, value_name = "NAME", env = "SEALIGHT_JWT_ISSUER")]
    jwt_issuer: Option<String>,
    /// Accepts Laravel Sanctum's tokens from the table `personal_access_tokens`.
    #[arg(long, env = "SEALIGHT_SANCTUM", value_parser = clap::builder::BoolishValueParser::new())]
    sanctum: bool,
    /// Sanctum's `expiration`: the minutes after its creation at which any token runs out.
    #[arg(long, value_name = "MINUTES", env = "SEALIGHT_SANCTUM_EXPIRATION", requires = "sanctum")]
    sanctum_expiration: Option<u32>,
}

pub(crate) struct Tokens {
    jwt: Jwt,
    sanctum: Option<Sanctum>,
}

impl Tokens {
    pub(crate) async fn new(
        jwt: Jwt,
        options: &AuthOptions,
        db: &DatabaseConnection,
        settings: &Settings,
    ) -> Result<Self, Failure> {
        let sanctum = match options.sanctum {
            true => Some(Sanctum::new(db, settings, options.sanctum_expiration).await?),
            false => None,
        };
        Ok(Self { jwt, sanctum })
    }

    /// Whether any token can sign a user in.
    pub(crate) fn are_accepted(&self) -> bool {
        self.jwt.has_keys() || self.sanctum.is_some()
    }

    /// The user behind an `Authorization` header. One whose token is forged or expired stays a guest.
    pub(crate) async fn user(&self, authorization: &str) -> Result<Option<SignedIn>, Error> {
        let bearer = authorization.split_once(' ').filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
        let Some(token) = bearer.map(|(_, token)| token.trim()) else { return Ok(None) };
        match (self.jwt.user(token), &self.sanctum) {
            (None, Some(sanctum)) => Ok(sanctum.user(token).await?),
            (user, _) => Ok(user),
        }
    }
}
