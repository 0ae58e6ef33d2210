use std::sync::Arc;

use futures_util::{
    StreamExt,
    future::BoxFuture,
    stream::{self, BoxStream},
};
use sealight_core::{Call, Data, Directive, Error, EventSource, FieldBinder, Resolver, Result, Source};
use sealight_db::{Query, Row, Trashed};
use sealight_sdl::Fault;

use crate::{column_enum::studly, reading::Rows};

/// The steps of one subscription. Each runs with the subscriber's own call: its arguments, its user and its rules.
#[expect(unused_variables, reason = "the defaults let everything pass")]
pub trait Subscription: Send + Sync + 'static {
    /// Whether the client may subscribe at all.
    fn authorize(&self, call: &Call) -> impl Future<Output = Result<bool>> + Send {
        async { Ok(true) }
    }

    /// Whether this subscriber gets the event. It is asked only about rows that pass the field's own filters.
    fn filter(&self, call: &Call, event: &Data) -> impl Future<Output = Result<bool>> + Send {
        async { Ok(true) }
    }

    /// The field's value for the event.
    fn resolve(&self, call: &Call, event: Data) -> impl Future<Output = Result<Data>> + Send {
        async { Ok(event) }
    }
}

trait Steps: Send + Sync {
    fn authorize<'s>(&'s self, call: &'s Call) -> BoxFuture<'s, Result<bool>>;
    fn deliver<'s>(&'s self, call: &'s Call, event: Data) -> BoxFuture<'s, Result<Data>>;
}

impl<S: Subscription> Steps for S {
    fn authorize<'s>(&'s self, call: &'s Call) -> BoxFuture<'s, Result<bool>> {
        Box::pin(Subscription::authorize(self, call))
    }

    fn deliver<'s>(&'s self, call: &'s Call, event: Data) -> BoxFuture<'s, Result<Data>> {
        Box::pin(async move {
            if self.filter(call, &event).await? { self.resolve(call, event).await } else { Err(Error::skip_event()) }
        })
    }
}

/// What `@subscription` and a name such as `Subscription.postCreated` find.
#[derive(Clone)]
pub struct NamedSubscription(Arc<dyn Steps>);

impl NamedSubscription {
    /// Wraps the steps for the registry.
    pub fn new(steps: impl Subscription) -> Self {
        Self(Arc::new(steps))
    }
}

pub(crate) struct SubscriptionClass;

#[derive(serde::Deserialize)]
struct Args {
    class: String,
}

impl Directive for SubscriptionClass {
    fn definition(&self) -> &str {
        r#""Names the code behind a subscription. A field without any delivers the rows that pass its filters."
        directive @subscription("The name of a registered subscription." class: String!) on FIELD_DEFINITION"#
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        if field.parent_type().name != field.document().subscription_name() {
            return Err(Fault::new("`@subscription` belongs on a field of the subscription type"));
        }
        bind(field, Some(field.registry().require("subscription", &field.args::<Args>()?.class)?))
    }

    fn resolve_by_convention(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let (ty, name) = (&field.parent_type().name, &field.definition().name);
        if *ty != field.document().subscription_name() {
            return Ok(());
        }
        bind(field, [format!("{ty}.{name}"), studly(name)].iter().find_map(|name| field.registry().get(name)))
    }
}

fn bind(field: &mut FieldBinder<'_>, steps: Option<Arc<NamedSubscription>>) -> Result<(), Fault> {
    let types = field.document().possible_types(field.definition().ty.name());
    let rows = types.iter().filter_map(|ty| field.find_model_of(&ty.name)).map(|model| Rows::new(field, model));
    let (rows, steps) = (rows.collect::<Result<_, _>>()?, steps.map(Arc::unwrap_or_clone));
    field.subscribe(Broadcasts(steps.clone()));
    field.resolve(Source::by_type(), Delivery { rows, steps })
}

struct Broadcasts(Option<NamedSubscription>);

impl EventSource for Broadcasts {
    async fn open(&self, call: &Call) -> Result<BoxStream<'static, Result<Data>>> {
        if let Some(steps) = &self.0
            && !steps.0.authorize(call).await?
        {
            return Err(Error::forbidden());
        }
        let events =
            stream::unfold((call.store().subscribe(call.field_name()), call.clone()), |(mut messages, call)| async {
                let unreadable = || Data::Error(Error::internal("a broadcast does not fit this instance's tables"));
                let event = match messages.next().await? {
                    Ok(message) => Ok(Data::from_bytes(&message, call.catalog()).unwrap_or_else(unreadable)),
                    Err(_) => Err(Error::new("The subscription has ended, because events were not read in time.")
                        .with_code("TOO_SLOW")),
                };
                Some((event, (messages, call)))
            });
        Ok(events.boxed())
    }
}

struct Delivery {
    /// The field's filters for each model that it can show.
    rows: Vec<Rows>,
    steps: Option<NamedSubscription>,
}

impl Resolver for Delivery {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let event = match call.parents().first().cloned().unwrap_or(Data::NULL) {
            Data::Error(error) => return Err(error),
            Data::List(items) if !items.is_empty() => {
                let mut visible = Vec::new();
                for item in items.iter() {
                    visible.extend(self.is_for(call, item.as_row()).await?.then(|| item.clone()));
                }
                Some(visible).filter(|items| !items.is_empty()).map(Data::from)
            }
            event => self.is_for(call, event.as_row()).await?.then_some(event),
        };
        let event = event.ok_or_else(Error::skip_event)?;
        Ok(call.for_all(match &self.steps {
            Some(steps) => steps.0.deliver(call, event).await?,
            None => event,
        }))
    }
}

impl Delivery {
    /// The database judges the row as it was broadcast, since it may have changed or gone.
    async fn is_for(&self, call: &Call, row: Option<&Row>) -> Result<bool> {
        let Some(row) = row else { return Ok(true) };
        let mut query = Query::new(row.model());
        query.trashed(Trashed::With);
        if let Some(rows) = self.rows.iter().find(|rows| rows.model == *row.model()) {
            rows.narrow(call, &mut query).await?;
        }
        Ok(call.db().matches(row, &query).await?)
    }
}
