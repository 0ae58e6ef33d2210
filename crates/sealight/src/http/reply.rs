//! Responses, with their status and media type.

use axum::{
    body::Body,
    http::{HeaderMap, HeaderValue, StatusCode, header},
};
use sealight_core::{Error, Response};

use super::accept::Format;

pub(super) type Reply = axum::response::Response;

/// Why a request is not even one of GraphQL.
pub(super) struct Refusal(pub StatusCode, pub Error);

impl Refusal {
    pub(super) fn bad_request(message: impl Into<String>) -> Self {
        Self(StatusCode::BAD_REQUEST, Error::bad_input(message))
    }

    pub(super) fn too_large(message: String) -> Self {
        Self(StatusCode::PAYLOAD_TOO_LARGE, Error::over_limit(message))
    }

    pub(super) fn not_acceptable() -> Self {
        let message = "Accept must allow application/graphql-response+json, application/json or text/event-stream.";
        Self(StatusCode::NOT_ACCEPTABLE, Error::bad_input(message))
    }

    pub(super) fn reply(self, format: Format) -> Reply {
        json(self.0, HeaderMap::new(), Response::refusal(&self.1).into_bytes(), format)
    }
}

pub(super) fn of(mut response: Response, format: Format) -> Reply {
    let (status, mut headers) = (status(&response, format), std::mem::take(response.headers_mut()));
    if status == StatusCode::METHOD_NOT_ALLOWED {
        headers.insert(header::ALLOW, HeaderValue::from_static("POST"));
    }
    json(status, headers, response.into_bytes(), format)
}

pub(super) fn status(response: &Response, format: Format) -> StatusCode {
    if response.has_data() {
        return StatusCode::OK;
    }
    match response.errors().next().and_then(|error| error.extensions().get("code")?.as_str()) {
        Some("METHOD_NOT_ALLOWED") => StatusCode::METHOD_NOT_ALLOWED,
        _ if format != Format::GraphqlResponse => StatusCode::OK,
        Some("UNAUTHENTICATED") => StatusCode::UNAUTHORIZED,
        Some("FORBIDDEN" | "PERSISTED_QUERY_NOT_IN_LIST") => StatusCode::FORBIDDEN,
        Some("RATE_LIMITED") => StatusCode::TOO_MANY_REQUESTS,
        Some("INTERNAL_SERVER_ERROR") => StatusCode::INTERNAL_SERVER_ERROR,
        Some("TIMEOUT") => StatusCode::SERVICE_UNAVAILABLE,
        _ => StatusCode::BAD_REQUEST,
    }
}

pub(super) fn json(status: StatusCode, mut headers: HeaderMap, body: Vec<u8>, format: Format) -> Reply {
    let media_type = match format {
        Format::GraphqlResponse => {
            const { HeaderValue::from_static("application/graphql-response+json; charset=utf-8") }
        }
        Format::Json | Format::EventStream => const { HeaderValue::from_static("application/json") },
    };
    headers.insert(header::CONTENT_TYPE, media_type);
    let mut reply = Reply::new(Body::from(body));
    (*reply.status_mut(), *reply.headers_mut()) = (status, headers);
    reply
}
