//! [GraphQL over HTTP](https://graphql.github.io/graphql-over-http/draft/), for axum.

mod accept;
mod batch;
mod body;
mod cross_site;
mod event_stream;
pub(crate) mod graphiql;
#[cfg(feature = "uploads")]
mod multipart;
mod params;
mod reply;
mod responses;
pub(crate) mod socket;

use std::{net::SocketAddr, sync::Arc};

use axum::{
    Router,
    body::Body,
    extract::ConnectInfo,
    http::{Method, header, request::Parts},
    routing::{MethodFilter, MethodRouter, on},
};

use self::{
    accept::Format,
    body::Encoding,
    params::{Operations, Params},
    reply::{Refusal, Reply},
};
use crate::{ClientAddress, Sealight};

impl Sealight {
    /// Serves the schema at `/graphql`: by GET and POST, as an event stream, and over a WebSocket.
    ///
    /// What layers put into a request's extensions is what [`Context::get`](crate::Context::get) finds, and a
    /// [`SignedIn`](crate::SignedIn) among it is the user.
    pub fn router<S: Clone + Send + Sync + 'static>(&self) -> Router<S> {
        Router::new().route("/graphql", self.endpoint())
    }

    /// What [`router`](Self::router) serves, for any other path.
    pub fn endpoint<S: Clone + Send + Sync + 'static>(&self) -> MethodRouter<S> {
        let api = Arc::new(self.clone());
        on(MethodFilter::GET.or(MethodFilter::POST), move |request| async move { serve(&api, request).await })
    }
}

async fn serve(api: &Sealight, request: axum::extract::Request) -> Reply {
    let (mut head, body) = request.into_parts();
    if let (None, Some(ConnectInfo(peer))) =
        (head.extensions.get::<ClientAddress>(), head.extensions.get::<ConnectInfo<SocketAddr>>())
    {
        head.extensions.insert(ClientAddress(peer.ip()));
    }
    let is_post = head.method == Method::POST;
    if !is_post && socket::is_asked_for(&head.headers) {
        return Box::pin(socket::upgrade(api, head)).await.unwrap_or_else(|it| it.reply(Format::Json));
    }
    let Some(format) = Format::negotiate(&head.headers) else { return Refusal::not_acceptable().reply(Format::Json) };
    if is_post {
        return post(api, head, body, format).await.unwrap_or_else(|it| it.reply(format));
    }
    let mut reply = Box::pin(get(api, head, format)).await.unwrap_or_else(|it| it.reply(format));
    let headers = reply.headers_mut();
    // A shared cache may keep an answer to GET unless it is told otherwise.
    headers.entry(header::CACHE_CONTROL).or_insert(header::HeaderValue::from_static("no-cache, private"));
    headers.append(header::VARY, header::HeaderValue::from_static("Accept, Authorization, Cookie"));
    reply
}

async fn get(api: &Sealight, head: Parts, format: Format) -> Result<Reply, Refusal> {
    cross_site::check_get(&head, &api.settings().http)?;
    let params = Params::from_form(head.uri.query().unwrap_or_default().as_bytes())?;
    answer(api, Operations::One(params), head, format).await
}

async fn post(api: &Sealight, head: Parts, body: Body, format: Format) -> Result<Reply, Refusal> {
    let read = match Encoding::of(&head.headers)? {
        Encoding::Json => Operations::from_json,
        Encoding::Form => |bytes: &[u8]| Params::from_form(bytes).map(Operations::One),
        Encoding::Query => |bytes: &[u8]| Params::from_query(bytes).map(Operations::One),
        #[cfg(feature = "uploads")]
        Encoding::Multipart => return Box::pin(multipart::answer(api, head, body, format)).await,
    };
    let operations = read(&body::collect(&head.headers, body, api.settings().limits.body_bytes).await?)?;
    answer(api, operations, head, format).await
}

async fn answer(api: &Sealight, operations: Operations, head: Parts, format: Format) -> Result<Reply, Refusal> {
    let params = match operations {
        Operations::One(params) => params,
        Operations::Batch(batch) => return Box::pin(batch::answer(api, batch, head.extensions, format)).await,
    };
    let request = params.admit(api, head.extensions).await;
    let request = request.map(|request| if head.method == Method::POST { request } else { request.read_only() });
    Ok(match (format, request) {
        (Format::EventStream, request) => Box::pin(event_stream::answer(api, request)).await,
        (_, Ok(request)) => reply::of(api.engine.execute(request).await, format),
        (_, Err(error)) => reply::of(crate::Response::refusal(&error), format),
    })
}
