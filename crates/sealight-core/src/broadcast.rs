//! Values on their way to the subscribers of a subscription.
//!
//! The store's channel has the name of the subscription's field. Each line of a message is one event, as
//! [`Data::to_bytes`] writes it. Other instances and later releases read them, so the format may only grow.

use sealight_store::Store;

use crate::{Data, Error, IntoData, Result, schema::Schema};

/// A subscriber's backlog counts messages, so many events share one. This bounds the memory that it stands for.
const MESSAGE_BYTES: usize = 256 << 10;

pub(crate) struct Broadcast {
    channel: String,
    events: Vec<Vec<u8>>,
}

impl Schema {
    pub(crate) fn broadcast<Kind>(&self, subscription: &str, value: impl IntoData<Kind>) -> Result<Broadcast> {
        let field = self.roots.subscription.and_then(|root| self.shapes[root].fields.get(subscription));
        let field = field.ok_or_else(|| Error::internal(format!("there is no subscription `{subscription}`")))?;
        let events = match value.into_data(&self.catalog)? {
            Data::List(items) if !field.ty.is_list() => {
                items.iter().filter(|item| !item.is_null()).map(Data::to_bytes).collect()
            }
            row if field.ty.is_list() && row.as_row().is_some() => Data::from(vec![row]).to_bytes().map(|it| vec![it]),
            value => value.to_bytes().map(|event| vec![event]),
        };
        let events = events.ok_or_else(|| Error::internal("a value with an error in it cannot be broadcast"))?;
        Ok(Broadcast { channel: subscription.to_owned(), events })
    }
}

impl Broadcast {
    /// Adds the events to those that wait for the same subscription.
    pub(crate) fn join(self, waiting: &mut Vec<Self>) {
        match waiting.iter_mut().find(|earlier| earlier.channel == self.channel) {
            Some(earlier) => earlier.events.extend(self.events),
            None => waiting.push(self),
        }
    }

    pub(crate) async fn send(self, store: &Store) {
        let mut events = self.events.into_iter().peekable();
        while let Some(mut message) = events.next() {
            while let Some(event) = events.next_if(|event| message.len() + event.len() < MESSAGE_BYTES) {
                message.push(b'\n');
                message.extend(event);
            }
            store.publish(&self.channel, &message).await;
            // A loop of broadcasts would otherwise overrun subscribers that had no chance to read.
            tokio::task::yield_now().await;
        }
    }
}
