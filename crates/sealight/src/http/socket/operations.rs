//! The operations under way on one socket.

use std::{collections::HashMap, sync::Arc};

use axum::{extract::ws::Message, http::Extensions};
use futures_util::StreamExt;
use tokio::sync::mpsc::{self, Receiver, Sender};
use tokio_util::task::AbortOnDropHandle;
use tracing::Instrument;

use super::messages;
use crate::{
    Sealight,
    http::{params::Params, responses::Responses},
};

/// Each has a task, so that a slow socket cannot hold a transaction open, and waits with its one message until the
/// socket takes it.
pub(super) struct Operations {
    running: HashMap<Arc<str>, (Arc<str>, AbortOnDropHandle<()>)>,
    sender: Sender<Outgoing>,
    receiver: Receiver<Outgoing>,
}

struct Outgoing {
    /// Its address tells an operation from an earlier one that had the same id.
    id: Arc<str>,
    message: Option<Message>,
    is_last: bool,
}

impl Operations {
    pub(super) fn new() -> Self {
        let (sender, receiver) = mpsc::channel(1);
        Self { running: HashMap::new(), sender, receiver }
    }

    pub(super) fn len(&self) -> usize {
        self.running.len()
    }

    pub(super) fn has(&self, id: &str) -> bool {
        self.running.contains_key(id)
    }

    pub(super) fn start(&mut self, api: &Sealight, id: Arc<str>, params: Params, extensions: Extensions) {
        let (api, own, sender) = (api.clone(), id.clone(), self.sender.clone());
        let task = async move {
            let message = run(&api, &own, params, extensions, &sender).await;
            drop(sender.send(Outgoing { id: own, message, is_last: true }).await);
        };
        self.running.insert(id.clone(), (id, AbortOnDropHandle::new(tokio::spawn(task.in_current_span()))));
    }

    pub(super) fn stop(&mut self, id: &str) {
        self.running.remove(id);
    }

    /// Waits for an operation to have a message or to end. Nothing is lost if this is cancelled.
    pub(super) async fn next(&mut self) -> Option<Message> {
        let Outgoing { id, message, is_last } = self.receiver.recv().await?;
        self.running.get(&id).filter(|(own, _)| Arc::ptr_eq(own, &id))?;
        if is_last {
            self.stop(&id);
        }
        message
    }
}

/// Gives the last message.
async fn run(
    api: &Sealight,
    id: &Arc<str>,
    params: Params,
    extensions: Extensions,
    sender: &Sender<Outgoing>,
) -> Option<Message> {
    let (mut responses, is_subscription) = match Responses::start(api, params.admit(api, extensions).await).await {
        Responses::One(response) => (futures_util::stream::iter([response]).boxed(), false),
        Responses::Many(responses) => (responses, true),
    };
    while let Some(response) = responses.next().await {
        if !response.has_data() {
            return Some(messages::error(id, response));
        }
        let message = Some(messages::next(id, response));
        sender.send(Outgoing { id: id.clone(), message, is_last: false }).await.ok()?;
    }
    // Without `complete`, the client subscribes again, to another instance.
    (!(is_subscription && api.is_closing())).then(|| messages::complete(id))
}
