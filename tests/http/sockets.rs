//! graphql-transport-ws.

use std::time::Duration;

use sealight::{Call, ClientAddress, Error, Result, Sealight, Subscription};
use serde_json::{Value as Json, json};
use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};

use super::{served::Served, socket::Socket};

/// Tells when a subscription begins, which the protocol does not.
struct Announce(UnboundedSender<()>);

impl Subscription for Announce {
    async fn authorize(&self, _: &Call) -> Result<bool> {
        Ok(self.0.send(()).is_ok())
    }
}

/// A socket that listens to `said` under the id `1`.
async fn listening(settings: &str) -> (Served, Socket, UnboundedReceiver<()>) {
    let (sender, mut begun) = unbounded_channel();
    let served =
        Served::with(settings, |it| it.subscription("Subscription.said", Announce(sender)), |api| api.router()).await;
    let mut socket = Socket::acknowledged(served.address, Json::Null).await;
    socket.subscribe("1", "subscription { said }").await;
    begun.recv().await.unwrap();
    (served, socket, begun)
}

#[tokio::test]
async fn events_come_until_the_client_completes_and_then_the_id_is_free() {
    let (served, mut socket, mut begun) = listening("").await;
    served.api.broadcast("said", "a").await.unwrap();
    assert_eq!(socket.next().await, json!({ "type": "next", "id": "1", "payload": { "data": { "said": "a" } } }));
    begun.try_recv().expect("each event is authorized too");

    socket.send(json!({ "type": "complete", "id": "1" })).await;
    socket.subscribe("1", "subscription { again: said }").await;
    begun.recv().await.unwrap();
    served.api.broadcast("said", "b").await.unwrap();
    assert_eq!(socket.next().await["payload"], json!({ "data": { "again": "b" } }));
    socket.send(json!({ "type": "ping", "payload": {} })).await;
    assert_eq!(socket.next().await, json!({ "type": "pong" }));
}

#[tokio::test]
async fn a_refused_operation_is_an_error_and_the_socket_goes_on() {
    let served = Served::new("").await;
    let mut socket = Socket::acknowledged(served.address, json!({})).await;
    for (query, code) in [("{ nothing }", "GRAPHQL_VALIDATION_FAILED"), ("subscription { secret }", "UNAUTHENTICATED")]
    {
        socket.subscribe("\"", query).await;
        assert_eq!(socket.error("\"").await, code);
    }
    assert_eq!(
        socket.run(r#"mutation { add(text: "a") { text } }"#).await,
        json!({ "data": { "add": { "text": "a" } } })
    );
}

#[tokio::test]
async fn each_breach_of_the_protocol_has_its_close_code() {
    let served = Served::new("limits.body_bytes = 1000").await;
    let init = json!({ "type": "connection_init" });
    let subscribe = json!({ "type": "subscribe", "id": "é".repeat(100), "payload": { "query": "{ never }" } });
    for (messages, code) in [
        (vec![json!("hello")], 4400),
        (vec![json!({ "type": "next" })], 4400),
        (vec![init.clone(), json!({ "type": "subscribe", "id": "1" })], 4400),
        (vec![subscribe.clone()], 4401),
        (vec![init.clone(), subscribe.clone(), subscribe], 4409),
        (vec![init.clone(), init], 4429),
        (vec![json!("a".repeat(1000))], 1009),
    ] {
        let mut socket = Socket::open(served.address).await;
        for message in &messages {
            socket.send(message).await;
        }
        if messages.len() > 1 {
            assert_eq!(socket.next().await["type"], "connection_ack");
        }
        assert_eq!(socket.next().await["close"], code, "{messages:?}");
    }
    assert_eq!(Socket::try_open(served.address, &[]).await.unwrap().next().await["close"], 4406);
    let hasty = Served::new("http.socket_init_seconds = 0.01").await;
    assert_eq!(Socket::open(hasty.address).await.next().await["close"], 4408);
}

#[tokio::test]
async fn a_socket_has_a_bounded_number_of_operations() {
    let (_served, mut socket, _begun) = listening("http.socket_operations = 1").await;
    socket.subscribe("2", "{ echo }").await;
    assert_eq!(socket.error("2").await, "LIMIT_EXCEEDED");
    socket.send(json!({ "type": "complete", "id": "1" })).await;
    assert_eq!(socket.run("{ echo }").await, json!({ "data": { "echo": null } }));
}

#[tokio::test]
async fn the_init_hook_sets_the_extensions_or_closes_the_socket() {
    let app = |api: Sealight| {
        let api = api.on_connection_init(async |payload, mut extensions| {
            let address = payload["address"].as_str().ok_or_else(|| Error::new("Who is there?"))?;
            extensions.insert(ClientAddress(address.parse()?));
            Ok(extensions)
        });
        api.router()
    };
    let served = Served::with("", |it| it, app).await;
    let mut socket = Socket::acknowledged(served.address, json!({ "address": "192.0.2.7" })).await;
    assert_eq!(socket.run("{ address }").await, json!({ "data": { "address": "192.0.2.7" } }));
    for (payload, code, reason) in
        [(json!({}), 4403, "Who is there?"), (json!({ "address": "?" }), 4500, "Internal server error")]
    {
        let mut socket = Socket::open(served.address).await;
        socket.send(json!({ "type": "connection_init", "payload": payload })).await;
        assert_eq!(socket.next().await, json!({ "close": code, "reason": reason }));
    }
}

#[tokio::test]
async fn ending_the_subscriptions_closes_the_socket_without_completing_them() {
    let (served, mut socket, _begun) = listening("").await;
    served.api.end_subscriptions();
    assert_eq!(socket.next().await["close"], 1001);
}

#[tokio::test]
async fn a_subscriber_that_falls_behind_is_told_so() {
    let (served, mut socket, _begun) = listening("store.backlog = 2").await;
    let text = "a".repeat(1 << 18);
    for _ in 0..100 {
        served.api.broadcast("said", text.clone()).await.unwrap();
    }
    let mut message = socket.next().await;
    while message["type"] == "next" {
        message = socket.next().await;
    }
    assert_eq!(message["payload"][0]["extensions"]["code"], "TOO_SLOW");
}

#[tokio::test]
async fn a_client_that_does_not_read_is_dropped() {
    let served = Served::new("[http]\nkeep_alive_seconds = 0.05\nstall_seconds = 0.01").await;
    let mut socket = Socket::open(served.address).await;
    // The server's timers are on this test's one thread, so each of them is due before the next of these.
    for _ in 0..8 {
        tokio::time::sleep(Duration::from_millis(60)).await;
    }
    assert_eq!(socket.next().await, json!({ "close": 1008, "reason": "Messages were not read in time" }));
}
