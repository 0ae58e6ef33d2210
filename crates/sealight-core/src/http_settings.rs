//! How clients reach a schema.

use std::path::PathBuf;

use serde::Deserialize;

/// The `[http]` table.
#[derive(Clone, Debug, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct HttpSettings {
    /// The operations in one batch. With 0, there are no batches.
    pub batch_operations: usize,
    /// Whether clients can register a query under its hash.
    pub automatic_persisted_queries: bool,
    /// A manifest of persisted queries. With one, clients can run no others.
    pub allow_list: Option<PathBuf>,
    /// The other origins whose pages may use the endpoint, such as `https://example.com`, or `*` for all.
    pub origins: Vec<String>,
    /// Whether `sealight serve` lets those origins send cookies.
    pub cors_credentials: bool,
    /// The files in one request.
    pub upload_files: usize,
    /// The bytes of all files in one request, which are held in memory.
    pub upload_bytes: usize,
    /// Where the disks `local` and `public` keep their files.
    pub upload_folder: PathBuf,
    /// The operations that one WebSocket may have under way.
    pub socket_operations: usize,
    /// The time that a WebSocket has to send `connection_init`.
    pub socket_init_seconds: f64,
    /// The time between signs of life on a WebSocket or a quiet event stream.
    pub keep_alive_seconds: f64,
    /// The time after which a client that does not read is dropped.
    pub stall_seconds: f64,
}

impl Default for HttpSettings {
    fn default() -> Self {
        Self {
            batch_operations: 50,
            automatic_persisted_queries: true,
            allow_list: None,
            origins: Vec::new(),
            cors_credentials: false,
            upload_files: 10,
            upload_bytes: 16 << 20,
            upload_folder: "storage/app".into(),
            socket_operations: 100,
            socket_init_seconds: 10.0,
            keep_alive_seconds: 15.0,
            stall_seconds: 30.0,
        }
    }
}

impl HttpSettings {
    /// Fails with what is wrong.
    pub(crate) fn check(&self) -> Result<(), String> {
        let times = [
            ("socket_init_seconds", self.socket_init_seconds),
            ("keep_alive_seconds", self.keep_alive_seconds),
            ("stall_seconds", self.stall_seconds),
        ];
        if let Some((name, _)) = times.iter().find(|(_, seconds)| !(0.001..=86_400.0).contains(seconds)) {
            return Err(format!("`http.{name}` must be from 0.001 to 86400"));
        }
        if let Some(origin) = self.origins.iter().find(|origin| *origin != "*" && !is_origin(origin)) {
            return Err(format!(
                "`{origin}` in `http.origins` must be `*` or like `https://example.com`: in lower case, with no path"
            ));
        }
        if self.cors_credentials && self.origins.iter().any(|origin| origin == "*") {
            return Err("`http.cors_credentials` cannot go with `*` in `http.origins`".into());
        }
        Ok(())
    }
}

/// Whether a browser could send this as its `Origin`.
fn is_origin(text: &str) -> bool {
    let is_plain = |part: &str| {
        !part.is_empty() && part.chars().all(|it| matches!(it, 'a'..='z' | '0'..='9') || "+-._:[]".contains(it))
    };
    text.split_once("://").is_some_and(|(scheme, host)| is_plain(scheme) && is_plain(host))
}
