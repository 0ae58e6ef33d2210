//! What `serve` adds to the router: health, CORS, GraphiQL and tokens on WebSockets.

use std::sync::{Arc, Mutex};

use reqwest::Method;
use sealight::sql::Dialect;
use serde_json::json;
use tokio::{
    net::{TcpListener, TcpStream},
    task::JoinSet,
};

use super::{
    project::Project,
    server::{Server, answer},
};
use crate::http::socket::Socket;

async fn status(server: &Server, path: &str) -> u16 {
    server.request(Method::GET, path).send().await.unwrap().status().as_u16()
}

#[tokio::test]
async fn health_is_always_served_and_graphiql_only_on_request() {
    let project = Project::new().await;
    let server = Server::start(&mut project.command(&["serve"]));
    assert_eq!((status(&server, "/health").await, status(&server, "/graphiql").await), (200, 404));
    let server = Server::start(&mut project.command(&["serve", "--graphiql", "--graphiql-assets", "/files"]));
    let page = server.request(Method::GET, "/graphiql").send().await.unwrap().text().await.unwrap();
    assert!(page.contains(r#"src="/files/graphiql@"#), "{page}");
}

#[tokio::test]
async fn only_the_listed_origins_pass_a_preflight() {
    let project = Project::new().await;
    project.write("sealight.toml", "[http]\norigins = ['https://app.example']\ncors_credentials = true");
    let server = Server::start(&mut project.command(&["serve"]));
    let preflight = |origin| {
        let request = server.request(Method::OPTIONS, "/graphql").header("Origin", origin);
        request
            .header("Access-Control-Request-Method", "POST")
            .header("Access-Control-Request-Headers", "authorization")
    };
    let allowed = preflight("https://app.example").send().await.unwrap();
    assert_eq!(allowed.headers()["access-control-allow-origin"], "https://app.example");
    assert_eq!(allowed.headers()["access-control-allow-headers"], "authorization");
    assert_eq!(allowed.headers()["access-control-allow-credentials"], "true");
    let refused = preflight("https://other.example").send().await.unwrap();
    assert_eq!(refused.headers().get("access-control-allow-origin"), None);
}

#[tokio::test]
async fn guests_are_throttled_by_their_address() {
    let project = Project::new().await;
    let schema = "type Query { users: Int @count(model: \"User\") @throttle(maxAttempts: 1, decayMinutes: 60) }";
    project.write("graphql/schema.graphql", schema);
    let server = Server::start(&mut project.command(&["serve"]));
    assert_eq!(answer(server.query("{ users }")).await.1, json!({ "data": { "users": 2 } }));
    assert_eq!(answer(server.query("{ users }")).await.1["errors"][0]["extensions"]["code"], "RATE_LIMITED");
    // Only Linux has a second loopback address without being asked.
    if cfg!(target_os = "linux") {
        let client = reqwest::Client::builder().no_proxy().local_address(Some([127, 0, 0, 2].into())).build().unwrap();
        let request = reqwest::RequestBuilder::from_parts(client, server.query("{ users }").build().unwrap());
        assert_eq!(answer(request).await.1, json!({ "data": { "users": 2 } }));
    }
}

#[tokio::test]
async fn a_websocket_signs_in_with_connection_init() {
    const SECRET: &str = "a secret that has at least thirty-two bytes";
    let project = Project::new().await;
    let server = Server::start(project.command(&["serve"]).env("SEALIGHT_JWT_SECRET", SECRET));
    let key = jsonwebtoken::EncodingKey::from_secret(SECRET.as_bytes()).unwrap();
    let token = jsonwebtoken::encode(&Default::default(), &json!({ "sub": 2, "exp": u32::MAX }), &key).unwrap();
    for (payload, me) in [
        (json!({ "Authorization": format!("Bearer {token}") }), json!({ "name": "Bram" })),
        (json!({ "headers": { "authorization": format!("Bearer {token}") } }), json!({ "name": "Bram" })),
        (json!({ "Authorization": format!("Bearer {token}a") }), json!(null)),
    ] {
        let mut socket = Socket::acknowledged(server.address, payload).await;
        assert_eq!(socket.run("{ me { name } }").await["data"], json!({ "me": me }));
    }
}

/// The connections that a proxy passes on, or `None` while it plays a database that is down.
type Links = Arc<Mutex<Option<JoinSet<()>>>>;

async fn proxy(listener: TcpListener, target: String, links: Links) {
    while let Ok((mut client, _)) = listener.accept().await {
        let target = target.clone();
        if let Some(links) = &mut *links.lock().unwrap() {
            links.spawn(async move {
                let mut database = TcpStream::connect(target).await.unwrap();
                drop(tokio::io::copy_bidirectional(&mut client, &mut database).await);
            });
        }
    }
}

/// SQLite has no server to restart.
#[tokio::test(flavor = "multi_thread", worker_threads = 1)]
async fn it_survives_a_restart_of_the_database() {
    let project = Project::new().await;
    if project.scratch.dialect == Dialect::Sqlite {
        return;
    }
    let mut url: reqwest::Url = project.scratch.url.parse().unwrap();
    let target = format!("{}:{}", url.host_str().unwrap(), url.port().unwrap_or(project.scratch.pick([0, 5432, 3306])));
    let listener = TcpListener::bind("127.0.0.1:0").await.unwrap();
    url.set_host(Some("127.0.0.1")).unwrap();
    url.set_port(Some(listener.local_addr().unwrap().port())).unwrap();
    let links = Links::new(Mutex::new(Some(JoinSet::new())));
    tokio::spawn(proxy(listener, target, links.clone()));
    let server = Server::start(project.command(&["serve"]).env("DATABASE_URL", url.as_str()));
    let users = json!({ "data": { "users": [{ "name": "Ada" }, { "name": "Bram" }] } });
    let many = || futures_util::future::join_all((0..8).map(|_| answer(server.query("{ users { name } }"))));
    assert_eq!(many().await, vec![(200, users.clone()); 8]);

    let mut open = links.lock().unwrap().take().unwrap();
    open.shutdown().await;
    assert_eq!(status(&server, "/health").await, 503);
    let (_, failed) = answer(server.query("{ users { name } }")).await;
    assert_eq!(failed["errors"][0]["extensions"]["code"], "INTERNAL_SERVER_ERROR");

    *links.lock().unwrap() = Some(open);
    assert_eq!(many().await, vec![(200, users); 8]);
    assert_eq!(status(&server, "/health").await, 200);
}
