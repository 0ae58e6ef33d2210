//! The body of a POST.

use axum::{
    body::{Body, Bytes},
    http::{HeaderMap, HeaderName, StatusCode, header},
};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use sealight_core::Error;

use super::{cross_site, reply::Refusal};

#[derive(Clone, Copy)]
pub(super) enum Encoding {
    Json,
    Form,
    /// The text of the query alone.
    Query,
    #[cfg(feature = "uploads")]
    Multipart,
}

/// With whether a browser sends it across sites without asking first.
const MEDIA_TYPES: &[(&str, Encoding, bool)] = &[
    ("application/json", Encoding::Json, false),
    ("application/graphql", Encoding::Query, false),
    ("application/x-www-form-urlencoded", Encoding::Form, true),
    ("text/plain", Encoding::Json, true),
    #[cfg(feature = "uploads")]
    ("multipart/form-data", Encoding::Multipart, true),
];

impl Encoding {
    pub(super) fn of(headers: &HeaderMap) -> Result<Self, Refusal> {
        let sent = media_type(headers);
        match MEDIA_TYPES.iter().find(|(name, ..)| name.eq_ignore_ascii_case(sent)) {
            Some((_, encoding, true)) => cross_site::require_preflight(headers).map(|()| *encoding),
            Some((_, encoding, false)) => Ok(*encoding),
            None => Err(Refusal(
                StatusCode::UNSUPPORTED_MEDIA_TYPE,
                Error::bad_input("The Content-Type is not supported. Send application/json."),
            )),
        }
    }
}

/// A header's value, which is empty if there is none or it is not text.
pub(super) fn text(headers: &HeaderMap, name: HeaderName) -> &str {
    headers.get(name).and_then(|value| value.to_str().ok()).unwrap_or_default()
}

pub(super) fn media_type(headers: &HeaderMap) -> &str {
    text(headers, header::CONTENT_TYPE).split(';').next().unwrap_or_default().trim()
}

pub(super) fn check_length(headers: &HeaderMap, most_bytes: usize) -> Result<(), Refusal> {
    match text(headers, header::CONTENT_LENGTH).parse::<usize>() {
        Ok(length) if length > most_bytes => Err(too_large(most_bytes)),
        _ => Ok(()),
    }
}

pub(super) async fn collect(headers: &HeaderMap, body: Body, most_bytes: usize) -> Result<Bytes, Refusal> {
    check_length(headers, most_bytes)?;
    match Limited::new(body, most_bytes).collect().await {
        Ok(collected) => Ok(collected.to_bytes()),
        Err(error) if error.is::<LengthLimitError>() => Err(too_large(most_bytes)),
        Err(_) => Err(Refusal::bad_request("The request's body broke off.")),
    }
}

pub(super) fn too_large(most_bytes: usize) -> Refusal {
    Refusal::too_large(format!("The request is larger than the limit of {most_bytes} bytes."))
}
