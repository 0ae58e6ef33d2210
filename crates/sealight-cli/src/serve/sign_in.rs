//! Finds the bearer token of a request or a WebSocket.

use std::sync::Arc;

use axum::{
    Router,
    extract::{Request, State},
    http::{StatusCode, header},
    middleware::map_request_with_state,
    response::IntoResponse,
};
use sealight::{Response, Sealight, SignedIn};
use serde_json::Value as Json;

use crate::auth::Tokens;

pub(super) fn router(api: &Sealight, tokens: Tokens) -> Router {
    let tokens = Arc::new(tokens);
    let by_header = map_request_with_state(tokens.clone(), by_header);
    let api = api.clone().on_connection_init(move |payload, mut extensions| {
        let tokens = tokens.clone();
        async move {
            // Clients put it at the top, or under `headers`.
            let nested = || member(member(&payload, "headers")?, "authorization");
            if let Some(authorization) = member(&payload, "authorization").or_else(nested).and_then(Json::as_str) {
                match tokens.user(authorization).await? {
                    Some(user) => extensions.insert(user),
                    None => extensions.remove::<SignedIn>(),
                };
            }
            Ok(extensions)
        }
    });
    api.router().layer(by_header)
}

fn member<'j>(object: &'j Json, name: &str) -> Option<&'j Json> {
    object.as_object()?.iter().find(|(key, _)| key.eq_ignore_ascii_case(name)).map(|(_, value)| value)
}

async fn by_header(State(tokens): State<Arc<Tokens>>, mut request: Request) -> Result<Request, impl IntoResponse> {
    let authorization = request.headers().get(header::AUTHORIZATION).and_then(|value| value.to_str().ok());
    match tokens.user(authorization.unwrap_or_default()).await {
        Ok(user) => user.into_iter().for_each(|user| _ = request.extensions_mut().insert(user)),
        Err(error) => {
            let body = Response::refusal(&error).into_bytes();
            return Err((StatusCode::SERVICE_UNAVAILABLE, [(header::CONTENT_TYPE, "application/json")], body));
        }
    }
    Ok(request)
}
