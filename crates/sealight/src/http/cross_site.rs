//! Keeps the pages of other sites from acting with a visitor's cookies.

use axum::http::{HeaderMap, HeaderName, StatusCode, header, request::Parts};
use sealight_core::{Error, HttpSettings};

use super::{
    body::{media_type, text},
    reply::Refusal,
};

/// A browser sends none of these across sites until the server has agreed by CORS. `Authorization` is not among them,
/// because a browser adds that by itself for Basic authentication.
const PREFLIGHT_HEADERS: [&str; 4] =
    ["graphql-require-preflight", "apollo-require-preflight", "x-apollo-operation-name", "x-requested-with"];

pub(super) fn require_preflight(headers: &HeaderMap) -> Result<(), Refusal> {
    match PREFLIGHT_HEADERS.iter().any(|name| headers.contains_key(*name)) {
        true => Ok(()),
        false => Err(forged(
            "Another site could have sent this. Use application/json, or add the header GraphQL-Require-Preflight.",
        )),
    }
}

/// A GET changes nothing, but the time that it takes can tell another site about the visitor's data. Most clients send
/// no special header with one, so it is asked for only where the browser says that the page is foreign.
pub(super) fn check_get(head: &Parts, settings: &HttpSettings) -> Result<(), Refusal> {
    let headers = &head.headers;
    let is_foreign = matches!(text(headers, HeaderName::from_static("sec-fetch-site")), "cross-site" | "same-site");
    if !is_foreign || is_listed(headers, settings) || media_type(headers).eq_ignore_ascii_case("application/json") {
        return Ok(());
    }
    require_preflight(headers)
}

/// CORS does not apply to WebSockets, so the server must look at the origin itself. Only browsers send one.
pub(super) fn check_socket(head: &Parts, settings: &HttpSettings) -> Result<(), Refusal> {
    let headers = &head.headers;
    let host = text(headers, header::ORIGIN).split_once("://").map(|(_, host)| host);
    let is_own = host.is_some_and(|host| host.eq_ignore_ascii_case(text(headers, header::HOST)));
    match !headers.contains_key(header::ORIGIN) || is_own || is_listed(headers, settings) {
        true => Ok(()),
        false => Err(forged("This origin may not open a WebSocket. The setting http.origins lists those that may.")),
    }
}

/// As in CORS, `*` does not cover a request with cookies.
fn is_listed(headers: &HeaderMap, settings: &HttpSettings) -> bool {
    let origin = text(headers, header::ORIGIN);
    settings.origins.iter().any(|it| if it == "*" { !headers.contains_key(header::COOKIE) } else { it == origin })
}

fn forged(message: &str) -> Refusal {
    Refusal(StatusCode::FORBIDDEN, Error::new(message).with_code("CROSS_SITE_REQUEST"))
}
