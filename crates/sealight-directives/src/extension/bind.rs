use std::sync::Arc;

use futures_util::future::BoxFuture;
use sealight_core::{ArgumentBinder, Call, Data, Directive, Input, IntoData, Result, Validation, Validator};
use sealight_db::{Column, Key, Query, Value};
use sealight_rules::Path;
use sealight_sdl::Fault;

use crate::{
    literal::as_input,
    validation::{list_depth, places},
};

type Find = dyn Fn(Call, Value) -> BoxFuture<'static, Result<Data>> + Send + Sync;

/// What `@bind` can name in place of a model.
pub struct Binding(Box<Find>);

impl Binding {
    /// `find` gets each value that a client sends, and gives `None` if it stands for nothing.
    pub fn new<Kind, T: IntoData<Kind>, Fut: Future<Output = Result<Option<T>>> + Send + 'static>(
        find: impl Fn(Call, Value) -> Fut + Send + Sync + 'static,
    ) -> Self {
        Self(Box::new(move |call, value| {
            let found = find(call.clone(), value);
            Box::pin(async move { found.await?.into_data(call.catalog()) })
        }))
    }
}

pub(crate) struct Bind;

#[derive(serde::Deserialize)]
struct Args {
    class: String,
    column: Option<String>,
    with: Vec<String>,
    required: bool,
}

impl Directive for Bind {
    fn definition(&self) -> &str {
        r#""Hands the resolver the row that an argument names, or the rows that a list does, in place of the value."
        directive @bind(
          "The model, or a registered binding."
          class: String!
          "The model's column to match, if it is not the key."
          column: String
          "Relations of the model. They are checked; no hint is needed to batch them."
          with: [String!]! = []
          "Whether a value that finds nothing fails validation. If not, it becomes null, or is left out of its list."
          required: Boolean! = true
        ) on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn bind_argument(&self, argument: &mut ArgumentBinder<'_>) -> Result<(), Fault> {
        let (Args { class, column, with, required }, ty) = (argument.args()?, &argument.definition().ty);
        if argument.fields_of(ty.name()).is_some() {
            return Err(Fault::new(format!("`@bind` needs a scalar, not the input type `{ty}`")));
        }
        let finder = match argument.registry().get::<Binding>(&class) {
            Some(binding) => Finder::Code(binding),
            None => {
                let model = argument.catalog().model(&class)?;
                with.iter().try_for_each(|path| crate::relations::preload::follow(argument, model, path).map(drop))?;
                let column = column.map_or_else(|| Ok(&model.require_key()?[0]), |name| model.column(&name))?;
                Finder::Column(Query::new(model).into(), [column.clone()])
            }
        };
        argument.async_validate(Bound { finder, depth: list_depth(ty), is_required: required });
        Ok(())
    }
}

enum Finder {
    Column(Box<Query>, [Column; 1]),
    Code(Arc<Binding>),
}

struct Bound {
    finder: Finder,
    depth: usize,
    is_required: bool,
}

impl Validator for Bound {
    async fn validate(&self, call: &Call, validation: &mut Validation<'_>) -> Result<()> {
        let sent = |path: Path| Some((Value::from(validation.value(&path).filter(|it| !it.is_null())?.clone()), path));
        let (values, paths): (Vec<_>, Vec<_>) = places(validation, self.depth).into_iter().filter_map(sent).unzip();
        let mut found = Vec::new();
        match &self.finder {
            Finder::Column(query, column) => {
                let keys = values.iter().map(|value| Key::new(column, [value])).collect();
                found.extend(call.db().find_each(query, column, keys).await?.into_iter().map(Data::from));
            }
            Finder::Code(binding) => {
                for value in values {
                    found.push(binding.0(call.clone(), value).await?);
                }
            }
        }
        for (path, found) in paths.into_iter().zip(found) {
            match found.is_null() {
                true if self.is_required => validation.fail(&path, "Nothing is known by this value."),
                true if self.depth > 0 => validation.exclude(path),
                _ => validation.replace(path, input_of(found)),
            }
        }
        Ok(())
    }
}

fn input_of(data: Data) -> Input {
    match data {
        Data::Row(row) => Input::Row(row),
        Data::List(items) => Input::List(items.iter().cloned().map(input_of).collect()),
        Data::Value(value) => as_input(value),
        _ => Input::NULL,
    }
}
