//! From the messages of a channel to what one subscriber sees of them.

use futures_util::{
    StreamExt,
    future::BoxFuture,
    stream::{self, BoxStream},
};
use sealight_core::{Call, Data, Error, EventSource, Resolver, Result};
use sealight_db::{Query, Row, Trashed};

use super::steps::NamedSubscription;
use crate::reading::Rows;

pub(super) struct Broadcasts(pub Option<NamedSubscription>);

impl EventSource for Broadcasts {
    async fn open(&self, call: &Call) -> Result<BoxStream<'static, Result<Data>>> {
        if let Some(steps) = &self.0 {
            steps.0.authorize(call).await?;
        }
        let (messages, context) = (call.store().subscribe(call.field_name()), call.context().clone());
        let messages = stream::unfold(messages, |mut messages| async { Some((messages.next().await?, messages)) });
        let events = messages.flat_map(move |message| {
            let Ok(message) = message else {
                let reason = Error::new("The subscription has ended, because events were not read in time.");
                return stream::iter([Err(reason.with_code("TOO_SLOW"))]).left_stream();
            };
            // Subscribers share the message, and each decodes only the line that it is at.
            let (context, mut start) = (context.clone(), 0);
            let lines = std::iter::from_fn(move || {
                let line = message.get(start..)?.split(|byte| *byte == b'\n').next()?;
                start += line.len() + 1;
                let unreadable = || Data::Error(Error::internal("a broadcast does not fit this instance's tables"));
                Some(Ok(Data::from_bytes(line, context.catalog()).unwrap_or_else(unreadable)))
            });
            stream::iter(lines).right_stream()
        });
        Ok(events.boxed())
    }
}

pub(super) struct Delivery {
    /// The field's filters for each model that it can show.
    pub rows: Vec<Rows>,
    pub steps: Option<NamedSubscription>,
}

impl Resolver for Delivery {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let event = call.parents().first().ok_or_else(Error::skip_event)?;
        let event = self.visible(call, event).await?.ok_or_else(Error::skip_event)?;
        Ok(call.for_all(match &self.steps {
            Some(steps) => steps.0.deliver(call, event).await?,
            None => event,
        }))
    }
}

impl Delivery {
    /// The event without the rows that are not for this subscriber, or `None` if that leaves nothing.
    fn visible<'v>(&'v self, call: &'v Call, event: &'v Data) -> BoxFuture<'v, Result<Option<Data>>> {
        Box::pin(async move {
            match (event, event.as_row()) {
                (Data::Error(error), _) => Err(error.clone()),
                (Data::List(items), _) if !items.is_empty() => {
                    let mut visible = Vec::new();
                    for item in items.iter() {
                        visible.extend(self.visible(call, item).await?);
                    }
                    Ok(Some(visible).filter(|items| !items.is_empty()).map(Data::from))
                }
                (_, Some(row)) if !self.is_for(call, row).await? => Ok(None),
                _ => Ok(Some(event.clone())),
            }
        })
    }

    /// The database judges the row as it was broadcast, since it may have changed or gone.
    async fn is_for(&self, call: &Call, row: &Row) -> Result<bool> {
        let mut query = Query::new(row.model());
        query.trashed(Trashed::With);
        if let Some(rows) = self.rows.iter().find(|rows| rows.model == *row.model()) {
            rows.narrow(call, &mut query).await?;
        }
        Ok(call.db().matches(row, &query).await?)
    }
}
