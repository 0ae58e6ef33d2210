use sealight_core::{Call, Data, Directive, FieldBinder, Next, Result, Wrapper};
use sealight_sdl::Fault;

pub(crate) struct Broadcast;

#[derive(serde::Deserialize)]
struct Sending {
    subscription: String,
}

impl Directive for Broadcast {
    fn definition(&self) -> &str {
        r#""Sends the field's value to the subscribers of a subscription, once its writes are committed."
        directive @broadcast(
          "The field of the subscription type. If that is no list, each item of a list is an event of its own."
          subscription: String!
          "Has no effect: a broadcast never waits for a subscriber."
          shouldQueue: Boolean
        ) repeatable on FIELD_DEFINITION"#
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let (args, document): (Sending, _) = (field.args()?, field.document());
        let fields = document.types.get(document.subscription_name()).map_or(&[][..], |ty| &ty.fields);
        if fields.iter().all(|it| it.name != args.subscription) {
            let fault = Fault::new(format!("there is no subscription `{}`", args.subscription));
            return Err(fault.suggest(&args.subscription, fields.iter().map(|it| &it.name)));
        }
        field.wrap_resolver(args);
        Ok(())
    }
}

impl Wrapper for Sending {
    async fn wrap(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        let values = next.run(call.clone()).await?;
        for value in values.iter().filter(|value| !value.is_null() && !matches!(value, Data::Error(_))) {
            call.broadcast(&self.subscription, value.clone())?;
        }
        Ok(values)
    }
}
