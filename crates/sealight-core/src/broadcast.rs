//! Values on their way to the subscribers of a subscription.

use sealight_store::Store;

use crate::{Data, Error, IntoData, Result, schema::Schema};

/// The store's channel has the name of the subscription's field, and each message is one event.
pub(crate) struct Broadcast {
    channel: String,
    events: Vec<Vec<u8>>,
}

impl Schema {
    pub(crate) fn broadcast<Kind>(&self, subscription: &str, value: impl IntoData<Kind>) -> Result<Broadcast> {
        let field = self.roots.subscription.and_then(|root| self.shapes[root].fields.get(subscription));
        let field = field.ok_or_else(|| Error::internal(format!("there is no subscription `{subscription}`")))?;
        let events = match value.into_data(&self.catalog)? {
            Data::List(items) if !field.ty.is_list() => items.iter().map(Data::to_bytes).collect(),
            value => value.to_bytes().map(|event| vec![event]),
        };
        let events = events.ok_or_else(|| Error::internal("a value with an error in it cannot be broadcast"))?;
        Ok(Broadcast { channel: subscription.to_owned(), events })
    }
}

impl Broadcast {
    pub(crate) async fn send(self, store: &Store) {
        for event in self.events {
            store.publish(&self.channel, &event).await;
            // A long list would otherwise overrun subscribers that had no chance to read.
            tokio::task::yield_now().await;
        }
    }
}
