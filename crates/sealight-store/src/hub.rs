//! Hands messages to this instance's subscribers.

use std::{
    collections::HashMap,
    sync::{Arc, Mutex, PoisonError},
};

use tokio::sync::broadcast::{self, Receiver, Sender, error::RecvError};

/// All subscribers of a channel share one ring of messages, so a slow one costs no memory and holds nobody up.
pub(crate) struct Hub {
    backlog: usize,
    channels: Mutex<HashMap<String, Sender<Arc<[u8]>>>>,
}

/// The messages of one channel, for one subscriber.
#[derive(Debug)]
pub struct Messages(Receiver<Arc<[u8]>>);

/// The subscriber has fallen so far behind that messages are lost.
#[derive(Debug, thiserror::Error)]
#[error("the subscriber has fallen behind")]
pub struct Lagged;

impl Hub {
    pub(crate) fn new(backlog: usize) -> Self {
        Self { backlog: backlog.clamp(1, 1 << 20), channels: Mutex::default() }
    }

    pub(crate) fn deliver(&self, channel: &str, message: &[u8]) {
        let mut channels = self.channels.lock().unwrap_or_else(PoisonError::into_inner);
        if channels.get(channel).is_some_and(|sender| sender.send(message.into()).is_err()) {
            channels.remove(channel);
        }
    }

    pub(crate) fn subscribe(&self, channel: &str) -> Messages {
        let mut channels = self.channels.lock().unwrap_or_else(PoisonError::into_inner);
        Messages(channels.entry(channel.to_owned()).or_insert_with(|| broadcast::channel(self.backlog).0).subscribe())
    }
}

impl Messages {
    /// The next message, or `None` once the store is gone.
    pub async fn next(&mut self) -> Option<Result<Arc<[u8]>, Lagged>> {
        match self.0.recv().await {
            Ok(message) => Some(Ok(message)),
            Err(RecvError::Lagged(_)) => Some(Err(Lagged)),
            Err(RecvError::Closed) => None,
        }
    }
}
