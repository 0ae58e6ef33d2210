use std::{ops::Deref, sync::Arc};

use futures_util::future::BoxFuture;
use sea_orm::{EntityTrait, ModelTrait, TryIntoModel};
use sealight_core::{Call, Data, Directive, Error, FieldBinder, Next, Registry, Result, Wrapper};
use sealight_sdl::Fault;

/// The result of a field whose writes are committed. It dereferences to the field's [`Call`].
#[derive(Clone, Debug)]
pub struct Event {
    call: Call,
    value: Data,
}

impl Event {
    /// The field's value.
    pub fn value(&self) -> &Data {
        &self.value
    }

    /// The field's rows as an entity's models: none for null, and several for a list.
    pub fn models<M>(&self) -> Result<Vec<M>>
    where
        M: ModelTrait<Entity: EntityTrait<Model = M, ActiveModel: TryIntoModel<M>>>,
    {
        let items = if let Data::List(items) = &self.value { items } else { std::slice::from_ref(&self.value) };
        let model =
            |item: &Data| Ok(item.as_row().ok_or_else(|| Error::internal("the value is no row"))?.to_entity()?);
        items.iter().filter(|item| !item.is_null()).map(model).collect()
    }
}

impl Deref for Event {
    type Target = Call;

    fn deref(&self) -> &Call {
        &self.call
    }
}

type Listener = dyn Fn(Event) -> BoxFuture<'static, Result<()>> + Send + Sync;

/// The listeners of one event.
#[derive(Clone, Default)]
pub struct Listeners(Vec<Arc<Listener>>);

impl Listeners {
    /// Adds a listener, after any others of the event.
    pub fn register<Fut: Future<Output = Result<()>> + Send + 'static>(
        registry: &mut Registry,
        event: &str,
        listen: impl Fn(Event) -> Fut + Send + Sync + 'static,
    ) {
        let mut listeners = registry.get::<Self>(event).map(Arc::unwrap_or_clone).unwrap_or_default();
        listeners.0.push(Arc::new(move |event| Box::pin(listen(event))));
        registry.insert(event, listeners);
    }
}

pub(crate) struct Dispatch;

impl Directive for Dispatch {
    fn definition(&self) -> &str {
        r#""Hands the field's value to the listeners of an event, once its writes are committed."
        directive @event("The event's name." dispatch: String!) repeatable on FIELD_DEFINITION"#
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let listeners = field.registry().require::<Listeners>("listener", &field.arg::<String>("dispatch")?)?;
        field.wrap_resolver(Arc::unwrap_or_clone(listeners));
        Ok(())
    }
}

impl Wrapper for Listeners {
    async fn wrap(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        let values = next.run(call.clone()).await?;
        for (call, value) in call.each().zip(&values).filter(|(_, value)| !matches!(value, Data::Error(_))) {
            for listen in &self.0 {
                let (listen, value) = (listen.clone(), value.clone());
                call.after_commit(move |call| listen(Event { call, value }));
            }
        }
        Ok(values)
    }
}
