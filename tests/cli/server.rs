//! A running `sealight serve`.

use std::{
    io::{BufRead, BufReader, Write},
    net::{SocketAddr, TcpStream},
    process::{Child, ChildStderr, Command, Stdio},
    time::Duration,
};

use reqwest::{Client, Method, RequestBuilder};
use serde_json::{Value as Json, json};

/// So that a server that never answers fails the test instead of hanging it.
const PATIENCE: Duration = Duration::from_secs(60);

/// Listens on a free loopback port, and is killed with this value.
pub(super) struct Server {
    pub process: Child,
    log: BufReader<ChildStderr>,
    pub address: SocketAddr,
}

impl Server {
    /// Returns as soon as the server has printed its address.
    pub(super) fn start(serve: &mut Command) -> Self {
        let mut process = serve.args(["--listen", "127.0.0.1:0"]).stderr(Stdio::piped()).spawn().unwrap();
        let log = BufReader::new(process.stderr.take().unwrap());
        let mut server = Self { process, log, address: ([127, 0, 0, 1], 0).into() };
        let line = server.next_line();
        let address = line.strip_prefix("Serving http://").and_then(|it| it.strip_suffix("/graphql\n"));
        server.address = address.unwrap_or_else(|| panic!("the server did not start: {line}")).parse().unwrap();
        server
    }

    /// Waits for a line on the server's standard error.
    pub(super) fn next_line(&mut self) -> String {
        let mut line = String::new();
        self.log.read_line(&mut line).unwrap();
        line
    }

    pub(super) fn request(&self, method: Method, path: &str) -> RequestBuilder {
        let client = Client::builder().no_proxy().timeout(PATIENCE).build().unwrap();
        client.request(method, format!("http://{}{path}", self.address))
    }

    pub(super) fn post(&self) -> RequestBuilder {
        self.request(Method::POST, "/graphql")
    }

    pub(super) fn query(&self, query: &str) -> RequestBuilder {
        self.post().json(&json!({ "query": query }))
    }

    /// Sends the head of a JSON request with more headers, and leaves the body to the caller.
    pub(super) fn begin(&self, headers: &str) -> TcpStream {
        let mut stream = TcpStream::connect(self.address).unwrap();
        stream.set_read_timeout(Some(PATIENCE)).unwrap();
        let head = "POST /graphql HTTP/1.1\r\nHost: localhost\r\nConnection: close\r\nContent-Type: application/json";
        stream.write_all(format!("{head}\r\n{headers}\r\n\r\n").as_bytes()).unwrap();
        stream
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        drop(self.process.kill());
        drop(self.process.wait());
    }
}

/// The status and the body.
pub(super) async fn answer(request: RequestBuilder) -> (u16, Json) {
    let response = request.send().await.unwrap();
    (response.status().as_u16(), response.json().await.unwrap())
}

/// Like [`answer`], for a request from [`Server::begin`].
pub(super) fn finish(mut stream: TcpStream, body: &str) -> (u16, Json) {
    stream.write_all(body.as_bytes()).unwrap();
    let response = std::io::read_to_string(stream).unwrap();
    let (head, body) = response.split_once("\r\n\r\n").unwrap();
    (head.split(' ').nth(1).unwrap().parse().unwrap(), serde_json::from_str(body).unwrap())
}
