//! Authentication is an ordinary axum layer. All that Sealight needs from it is a [`SignedIn`] in the request.

use axum::{
    extract::{Request, State},
    http::{HeaderMap, StatusCode, header::AUTHORIZATION},
    middleware::Next,
    response::Response,
};
use sea_orm::{ColumnTrait, DatabaseConnection, EntityTrait, QueryFilter};
use sealight::SignedIn;

use crate::entities::token;

/// A request without a known token is a guest's, and the schema's `@guard`s decide what a guest may do.
///
/// The sample tokens are stored as they are. Real ones should be random, and stored as hashes.
pub(crate) async fn sign_in(
    State(db): State<DatabaseConnection>,
    mut request: Request,
    next: Next,
) -> Result<Response, StatusCode> {
    if let Some(secret) = bearer_token(request.headers()) {
        let found = token::Entity::find().filter(token::Column::Secret.eq(secret)).one(&db).await.map_err(|error| {
            tracing::error!(%error, "cannot look up a token");
            StatusCode::INTERNAL_SERVER_ERROR
        })?;
        // MySQL compares text without regard to case.
        if let Some(token) = found.filter(|token| token.secret == secret) {
            request.extensions_mut().insert(SignedIn::with_key(token.user_id));
        }
    }
    Ok(next.run(request).await)
}

fn bearer_token(headers: &HeaderMap) -> Option<&str> {
    let (scheme, token) = headers.get(AUTHORIZATION)?.to_str().ok()?.split_once(' ')?;
    scheme.eq_ignore_ascii_case("Bearer").then(|| token.trim())
}
