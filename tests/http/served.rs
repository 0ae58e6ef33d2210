//! A schema on a free loopback port.

use std::{net::SocketAddr, time::Duration};

use reqwest::{Client, RequestBuilder};
use sealight::{Builder, Call, ClientAddress, Sealight, Settings};
use serde_json::{Value as Json, json};
use tokio::net::TcpListener;

use crate::support::Scratch;

const SCHEMA: &str = "
type Query {
  notes: [Note!]! @all
  echo(text: String): String @cacheControl(maxAge: 60)
  address: String
  never: Int
}
type Mutation { add(text: String!): Note @create @broadcast(subscription: \"added\") }
type Subscription { added(text: String @eq): Note  said: String  secret: String @guard }
type Note { text: String! }";

pub(super) struct Served {
    pub api: Sealight,
    pub address: SocketAddr,
    _scratch: Scratch,
}

impl Served {
    pub(super) async fn new(settings: &str) -> Self {
        Self::with(settings, |builder| builder, |api| api.router()).await
    }

    pub(super) async fn with(
        settings: &str,
        register: impl FnOnce(Builder) -> Builder,
        app: impl FnOnce(Sealight) -> axum::Router,
    ) -> Self {
        let scratch = Scratch::new().await;
        let key = scratch.pick(["integer", "serial", "bigint auto_increment"]);
        scratch.run(&format!("create table notes (id {key} primary key, text varchar(200) not null unique)")).await;
        let builder = scratch
            .schema(SCHEMA)
            .settings(Settings::from_toml(settings).unwrap())
            .resolver("Query.echo", async |call: Call| call.arg::<Option<String>>("text"))
            .resolver("Query.address", async |call: Call| Ok(call.get::<ClientAddress>().map(|it| it.0.to_string())))
            .resolver("Query.never", async |_| Ok(std::future::pending::<i64>().await));
        let api = register(builder).build().await.unwrap();
        let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
        let address = listener.local_addr().unwrap();
        let app = app(api.clone()).into_make_service_with_connect_info::<SocketAddr>();
        tokio::spawn(axum::serve(listener, app).into_future());
        Self { api, address, _scratch: scratch }
    }

    pub(super) fn post(&self) -> RequestBuilder {
        client().post(format!("http://{}/graphql", self.address))
    }

    pub(super) fn query(&self, query: &str) -> RequestBuilder {
        self.post().json(&json!({ "query": query }))
    }

    pub(super) fn get(&self, params: &[(&str, &str)]) -> RequestBuilder {
        client().get(reqwest::Url::parse_with_params(&format!("http://{}/graphql", self.address), params).unwrap())
    }

    pub(super) async fn notes(&self) -> Json {
        self.api.execute("{ notes { text } }").await.into_json()["data"]["notes"].take()
    }
}

fn client() -> Client {
    Client::builder().no_proxy().timeout(Duration::from_secs(60)).build().unwrap()
}

/// The status and the body.
pub(super) async fn answer(request: RequestBuilder) -> (u16, Json) {
    let response = request.send().await.unwrap();
    (response.status().as_u16(), response.json().await.unwrap())
}

/// The data of a response that must have no errors.
pub(super) async fn data(request: RequestBuilder) -> Json {
    let (status, mut body) = answer(request).await;
    assert_eq!((status, body.get("errors")), (200, None));
    body["data"].take()
}

/// The status and the error's code, as in `400 BAD_USER_INPUT`.
pub(super) async fn refusal(request: RequestBuilder) -> String {
    let (status, body) = answer(request).await;
    format!("{status} {}", code(&body))
}

pub(super) fn code(response: &Json) -> &str {
    response["errors"][0]["extensions"]["code"].as_str().unwrap_or_else(|| panic!("no error in {response}"))
}
