//! A Redis server that belongs to one test.

use std::{
    net::TcpListener,
    process::{Child, Command, Stdio},
};

use tempfile::TempDir;
use tokio::{
    io::{AsyncBufReadExt, AsyncWriteExt, BufReader},
    net::TcpStream,
};

pub(super) struct Redis {
    port: u16,
    folder: TempDir,
    process: Option<Child>,
}

impl Redis {
    /// One that is not running yet, or `None` where the tests must need no server.
    pub(super) fn new() -> Option<Self> {
        std::env::var("SEALIGHT_TEST_SERVER").ok().filter(|server| !server.is_empty())?;
        let port = TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap().port();
        Some(Self { port, folder: tempfile::tempdir().unwrap(), process: None })
    }

    pub(super) fn url(&self) -> String {
        format!("redis://127.0.0.1:{}", self.port)
    }

    /// Starts from the last `SAVE`, if there was one.
    pub(super) async fn start(&mut self) {
        let mut command = Command::new("redis-server");
        command.args(["--bind", "127.0.0.1", "--save", "", "--port", &self.port.to_string()]);
        command.current_dir(self.folder.path()).stdout(Stdio::null());
        self.process = Some(command.spawn().expect("these tests need `redis-server`"));
        super::eventually(async || self.send("PING").await.is_ok_and(|answer| answer == "+PONG")).await;
    }

    pub(super) fn stop(&mut self) {
        if let Some(mut process) = self.process.take() {
            process.kill().unwrap();
            process.wait().unwrap();
        }
    }

    /// The first line of the answer.
    pub(super) async fn send(&self, command: &str) -> std::io::Result<String> {
        let (mut stream, mut line) = (TcpStream::connect(("127.0.0.1", self.port)).await?, String::new());
        stream.write_all(format!("{command}\r\n").as_bytes()).await?;
        BufReader::new(stream).read_line(&mut line).await?;
        Ok(line.trim_end().into())
    }
}

impl Drop for Redis {
    fn drop(&mut self) {
        self.stop();
    }
}
