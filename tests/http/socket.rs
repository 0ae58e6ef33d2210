//! A client of graphql-transport-ws.

use std::{net::SocketAddr, time::Duration};

use futures_util::{SinkExt, StreamExt};
use serde_json::{Value as Json, json};
use tokio::net::TcpStream;
use tokio_tungstenite::{
    WebSocketStream,
    tungstenite::{Error, Message, client::IntoClientRequest},
};

pub(crate) struct Socket(WebSocketStream<TcpStream>);

impl Socket {
    /// Fails with the status of the refusal.
    pub(crate) async fn try_open(address: SocketAddr, headers: &[(&'static str, &str)]) -> Result<Self, u16> {
        let mut request = format!("ws://{address}/graphql").into_client_request().unwrap();
        for (name, value) in headers {
            request.headers_mut().insert(*name, value.parse().unwrap());
        }
        match tokio_tungstenite::client_async(request, TcpStream::connect(address).await.unwrap()).await {
            Err(Error::Http(response)) => Err(response.status().as_u16()),
            outcome => Ok(Self(outcome.unwrap().0)),
        }
    }

    pub(crate) async fn open(address: SocketAddr) -> Self {
        Self::try_open(address, &[("sec-websocket-protocol", "graphql-transport-ws")]).await.unwrap()
    }

    pub(crate) async fn acknowledged(address: SocketAddr, payload: Json) -> Self {
        let mut socket = Self::open(address).await;
        socket.send(json!({ "type": "connection_init", "payload": payload })).await;
        assert_eq!(socket.next().await, json!({ "type": "connection_ack" }));
        socket
    }

    pub(crate) async fn send(&mut self, message: impl ToString) {
        self.0.send(Message::text(message.to_string())).await.unwrap();
    }

    pub(crate) async fn subscribe(&mut self, id: &str, query: &str) {
        self.send(json!({ "type": "subscribe", "id": id, "payload": { "query": query } })).await;
    }

    /// The next message. A close reads as `{ "close": code, "reason": text }`.
    pub(crate) async fn next(&mut self) -> Json {
        loop {
            match tokio::time::timeout(Duration::from_secs(60), self.0.next()).await.unwrap().unwrap().unwrap() {
                Message::Text(text) => return serde_json::from_str(&text).unwrap(),
                Message::Close(Some(it)) => return json!({ "close": u16::from(it.code), "reason": &*it.reason }),
                _ => {}
            }
        }
    }

    /// The code of the next message, which must be the error of this operation.
    pub(crate) async fn error(&mut self, id: &str) -> Json {
        let mut message = self.next().await;
        assert_eq!((&message["type"], &message["id"]), (&json!("error"), &json!(id)), "{message}");
        message["payload"][0]["extensions"]["code"].take()
    }

    /// The response to a query or a mutation.
    pub(crate) async fn run(&mut self, query: &str) -> Json {
        self.subscribe("run", query).await;
        let mut message = self.next().await;
        assert_eq!((&message["type"], &message["id"]), (&json!("next"), &json!("run")), "{message}");
        assert_eq!(self.next().await, json!({ "type": "complete", "id": "run" }));
        message["payload"].take()
    }
}
