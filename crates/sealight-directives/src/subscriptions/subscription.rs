use std::sync::Arc;

use sealight_core::{Directive, FieldBinder, Source};
use sealight_db::naming::studly;
use sealight_sdl::Fault;

use super::{
    delivery::{Broadcasts, Delivery},
    steps::NamedSubscription,
};
use crate::reading::Rows;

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
    let (rows, steps) = (rows.collect::<Result<Vec<_>, _>>()?, steps.map(Arc::unwrap_or_clone));

    field.subscribe(Broadcasts(steps.clone()));
    field.resolve(Source::by_type(), Delivery { rows, steps })
}
