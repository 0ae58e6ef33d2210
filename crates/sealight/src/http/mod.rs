//! GraphQL over HTTP, for axum.

pub(crate) mod graphiql;

use axum::{
    Router,
    body::Body,
    http::{HeaderValue, StatusCode, header},
    routing::{MethodRouter, post},
};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use sealight_core::{Error, Request, Response};

use crate::Sealight;

impl Sealight {
    /// Serves the schema at `/graphql`.
    ///
    /// What layers put into a request's extensions is what [`Context::get`](crate::Context::get) finds, and a
    /// [`SignedIn`](crate::SignedIn) among it is the user.
    pub fn router<S: Clone + Send + Sync + 'static>(&self) -> Router<S> {
        Router::new().route("/graphql", self.endpoint())
    }

    /// What [`router`](Self::router) serves, for any other path.
    pub fn endpoint<S: Clone + Send + Sync + 'static>(&self) -> MethodRouter<S> {
        let api = self.clone();
        post(move |request| async move {
            let (status, response) = match read(request, api.settings().limits.body_bytes).await {
                Ok(request) => (StatusCode::OK, api.execute(request).await),
                Err((status, error)) => (status, Response::refusal(&error)),
            };
            (
                status,
                [(header::CONTENT_TYPE, HeaderValue::from_static("application/json"))],
                Body::from(response.into_bytes()),
            )
        })
    }
}

async fn read(request: axum::extract::Request, most_bytes: usize) -> Result<Request, (StatusCode, Error)> {
    let (head, body) = request.into_parts();
    let text = |name| head.headers.get(name).and_then(|value: &HeaderValue| value.to_str().ok());
    let media_type = text(header::CONTENT_TYPE).and_then(|it| it.split(';').next()).unwrap_or_default();
    // A browser sends any other type across sites without asking first.
    if !media_type.trim().eq_ignore_ascii_case("application/json") {
        return Err((
            StatusCode::UNSUPPORTED_MEDIA_TYPE,
            Error::bad_input("The Content-Type must be application/json."),
        ));
    }
    let too_large = || {
        let error = Error::new(format!("The request is larger than the limit of {most_bytes} bytes."));
        (StatusCode::PAYLOAD_TOO_LARGE, error.with_code("LIMIT_EXCEEDED"))
    };
    if text(header::CONTENT_LENGTH).and_then(|it| it.parse::<usize>().ok()).is_some_and(|it| it > most_bytes) {
        return Err(too_large());
    }
    let bytes =
        Limited::new(body, most_bytes).collect().await.map_err(|error| match error.is::<LengthLimitError>() {
            true => too_large(),
            false => (StatusCode::BAD_REQUEST, Error::bad_input("The request's body broke off.")),
        })?;
    let unreadable =
        |error| (StatusCode::BAD_REQUEST, Error::bad_input(format!("The body is no GraphQL request: {error}.")));
    Ok(serde_json::from_slice::<Request>(&bytes.to_bytes()).map_err(unreadable)?.with_all(head.extensions))
}
