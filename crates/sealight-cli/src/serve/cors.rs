//! Lets the pages of the settings' origins read responses.

use std::time::Duration;

use axum::http::Method;
use sealight::settings::HttpSettings;
use tower_http::cors::{AllowHeaders, AllowOrigin, CorsLayer};

/// How long a browser may remember the answer to a preflight. Chromium keeps none longer.
const REMEMBERED: Duration = Duration::from_secs(2 * 3600);

pub(super) fn layer(HttpSettings { origins, cors_credentials, .. }: &HttpSettings) -> Option<CorsLayer> {
    let allowed = match origins.iter().any(|origin| origin == "*") {
        _ if origins.is_empty() => return None,
        true => AllowOrigin::any(),
        false => AllowOrigin::list(origins.iter().filter_map(|origin| origin.parse().ok())),
    };
    let layer = CorsLayer::new().allow_origin(allowed).allow_credentials(*cors_credentials).max_age(REMEMBERED);
    Some(layer.allow_methods([Method::GET, Method::POST]).allow_headers(AllowHeaders::mirror_request()))
}
