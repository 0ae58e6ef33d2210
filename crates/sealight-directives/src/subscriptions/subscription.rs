use std::sync::Arc;

use sealight_core::{Directive, FieldBinder, Source};
use sealight_sdl::Fault;

use super::{
    delivery::{Broadcasts, Delivery},
    steps::NamedSubscription,
};
use crate::{column_enum::studly, reading::Rows};

/// The directives that an argument of a subscription is likely to filter by.
const FILTERS: [&str; 9] = ["eq", "neq", "in", "notIn", "like", "where", "whereBetween", "whereKey", "scope"];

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
    let mut uses = field.definition().arguments.iter().flat_map(|it| &it.directives);
    // It would be ignored, and every subscriber would get every event.
    if let Some(filter) = uses.find(|it| rows.is_empty() && FILTERS.contains(&it.name.as_str())) {
        let (name, ty) = (&filter.name, field.definition().ty.name());
        let fault = Fault::new(format!("`@{name}` filters rows, but `{ty}` has no model")).at(name.span());
        return Err(fault.help("register a subscription whose `filter` reads the argument"));
    }
    field.subscribe(Broadcasts(steps.clone()));
    field.resolve(Source::by_type(), Delivery { rows, steps })
}
