//! What the two sides say.

use axum::extract::ws::{CloseFrame, Message, close_code};
use sealight_core::Response;
use serde::Deserialize;
use serde_json::{Value as Json, json};

use crate::http::params::Params;

#[derive(Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
pub(super) enum Incoming {
    ConnectionInit { payload: Option<serde_json::Map<String, Json>> },
    Ping,
    Pong,
    Subscribe { id: String, payload: Params },
    Complete { id: String },
}

pub(super) const ACK: &str = r#"{"type":"connection_ack"}"#;
pub(super) const PONG: &str = r#"{"type":"pong"}"#;

pub(super) fn next(id: &str, response: Response) -> Message {
    let payload = response.into_bytes();
    Message::text(format!(
        r#"{{"type":"next","id":{},"payload":{}}}"#,
        Json::from(id),
        String::from_utf8_lossy(&payload)
    ))
}

pub(super) fn error(id: &str, response: Response) -> Message {
    Message::text(json!({ "type": "error", "id": id, "payload": response.into_json()["errors"] }).to_string())
}

pub(super) fn complete(id: &str) -> Message {
    Message::text(json!({ "type": "complete", "id": id }).to_string())
}

/// Why a connection ends.
#[derive(Debug)]
pub(super) enum End {
    ClientLeft,
    ShuttingDown,
    TooSlow,
    TooLarge,
    Invalid(String),
    Unauthorized,
    Forbidden(String),
    WrongProtocol,
    NoInit,
    IdInUse(String),
    SecondInit,
    Internal,
}

impl End {
    pub(super) fn frame(self) -> Option<CloseFrame> {
        let (code, reason) = match &self {
            Self::ClientLeft => return None,
            Self::ShuttingDown => (close_code::AWAY, "The server is shutting down"),
            Self::TooSlow => (close_code::POLICY, "Messages were not read in time"),
            Self::TooLarge => (close_code::SIZE, "The message is too large"),
            Self::Invalid(reason) => (4400, reason.as_str()),
            Self::Unauthorized => (4401, "Unauthorized"),
            Self::Forbidden(reason) => (4403, reason.as_str()),
            Self::WrongProtocol => (4406, "Subprotocol not acceptable"),
            Self::NoInit => (4408, "Connection initialisation timeout"),
            Self::IdInUse(id) => (4409, &*format!("Subscriber for {id} already exists")),
            Self::SecondInit => (4429, "Too many initialisation requests"),
            Self::Internal => (4500, "Internal server error"),
        };
        // A control frame has 125 bytes, and the code takes two.
        Some(CloseFrame { code, reason: reason[..reason.floor_char_boundary(123)].into() })
    }
}
