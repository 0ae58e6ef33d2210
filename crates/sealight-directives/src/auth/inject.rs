use sealight_core::{Context, Directive, FieldBinder, Result};
use sealight_db::Value;
use sealight_sdl::Fault;

type Read = dyn Fn(&Context) -> Result<Value> + Send + Sync;

/// A value of the request that `@inject` can name, besides the user.
pub struct ContextValue(Box<Read>);

impl ContextValue {
    /// If `read` gives an object, dots in the name lead into it.
    pub fn new<T: serde::Serialize>(read: impl Fn(&Context) -> T + Send + Sync + 'static) -> Self {
        Self(Box::new(move |context| Ok(serde_json::to_value(read(context))?.into())))
    }
}

pub(crate) struct Inject;

#[derive(serde::Deserialize)]
struct Args {
    context: String,
    name: String,
}

impl Directive for Inject {
    fn definition(&self) -> &str {
        r#""Sets an argument from the request's context. Nothing that the client sends can override it."
        directive @inject(
          "`user.COLUMN` or `user.claims.NAME`, which are null for a guest, or a registered context value."
          context: String!
          "The argument, as the resolver gets it. Dots lead into input objects, and `*` to each item of a list."
          name: String!
        ) repeatable on FIELD_DEFINITION"#
    }

    fn bind_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        let Args { context, name } = field.args()?;
        let read = reader(field, &context).map_err(|fault| fault.at(field.directive().span_of("context")))?;
        field.provides(&name);
        field.reads([]);
        field.before(move |call| read(call).map(|value| call.inject(&name.split('.').collect::<Vec<_>>(), &value)));
        Ok(())
    }
}

fn reader(field: &FieldBinder<'_>, context: &str) -> Result<Box<Read>, Fault> {
    let mut steps = context.split('.').map(str::to_owned);
    let first = steps.next().unwrap_or_default();
    let root: Box<Read> = match (field.registry().require::<ContextValue>("context value", &first), first.as_str()) {
        (Ok(value), _) => Box::new(move |context| value.0(context)),
        (Err(_), "user") => {
            let attribute = steps.next().ok_or_else(|| Fault::new("name an attribute of the user, as in `user.id`"))?;
            let model = field.catalog().find_model(&field.settings().auth.model).filter(|_| attribute != "id");
            match model.map(|model| model.column(&attribute)) {
                None | Some(Err(_)) if attribute == "claims" => {
                    Box::new(|context| Ok(context.user().map(|user| Value::from(user.claims().clone())).into()))
                }
                Some(Err(error)) => return Err(Fault::from(error).help("a claim is named like `user.claims.plan`")),
                _ => Box::new(move |context| {
                    Ok(context.user().and_then(|user| user.attribute(&attribute)).unwrap_or_default())
                }),
            }
        }
        (Err(fault), _) => return Err(fault.suggest(&first, ["user"])),
    };
    let pointer: String = steps.map(|step| format!("/{step}")).collect();
    if pointer.is_empty() {
        return Ok(root);
    }
    Ok(Box::new(move |context| {
        let value = root(context)?;
        let json = value.as_str().and_then(|text| serde_json::from_str(text).ok()).unwrap_or_else(|| value.to_json());
        Ok(json.pointer(&pointer).cloned().map_or(Value::Null, Value::from))
    }))
}
