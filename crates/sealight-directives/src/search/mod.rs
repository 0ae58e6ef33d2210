//! `@search`, on the database's full-text index or on the application's own engine.

pub(crate) mod engine;

use std::sync::Arc;

use sealight_core::{Call, Directive, Input, QueryBinder, Refiner, Restriction, Result};
use sealight_db::{Column, Key, Query, Value};
use sealight_sdl::Fault;

use self::engine::{RegisteredEngine, Search};

/// Each key of another engine is written into the statement's order.
const MOST_KEYS: usize = 1000;

pub(crate) struct FullText;

#[derive(serde::Deserialize)]
struct Args {
    within: Option<String>,
}

impl Directive for FullText {
    fn definition(&self) -> &str {
        r#""""
        Keeps the rows that have every word of the text, the most relevant first unless the list has another order.
        Null and blank text filter nothing.
        """
        directive @search(
          "The full-text index, if the table has several."
          within: String
        ) on ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#
    }

    fn restricts(&self) -> Option<Restriction> {
        Some(Restriction::Rows)
    }

    fn bind_query(&self, query: &mut QueryBinder<'_>) -> Result<(), Fault> {
        let (Args { within }, model) = (query.args()?, query.model());
        if let Some(argument) = query.argument()
            && (argument.ty.is_list() || query.fields_of(argument.ty.name()).is_some())
        {
            let (name, ty) = (&argument.name, &argument.ty);
            return Err(Fault::new(format!("`@search` needs text, but `{name}` has the type `{ty}`")));
        }
        let engine = query.registry().get::<RegisteredEngine>(RegisteredEngine::NAME);
        if let Some(engine) = engine.filter(|engine| engine.0.covers(model, within.as_deref())) {
            model.require_key()?;
            query.async_refine(ByEngine { engine, within });
            return Ok(());
        }
        let index = query.catalog().search_index(model, within.as_deref(), &shown_columns(query))?;
        query.refine(move |_, value, query| {
            if let Some(text) = text_of(value) {
                query.search(&index, &text);
            }
            Ok(())
        });
        Ok(())
    }
}

fn text_of(value: &Input) -> Option<String> {
    Some(value.to_value().unwrap_json().to_string()).filter(|text| !text.trim().is_empty())
}

/// The columns that the schema shows as plain strings. To search any other would tell clients what it holds.
fn shown_columns<'b>(query: &QueryBinder<'b>) -> Vec<&'b Column> {
    let types = query.document().types.values().filter(|ty| query.find_model_of(&ty.name) == Some(query.model()));
    let fields = types.flat_map(|ty| &ty.fields);
    let plain =
        fields.filter(|field| field.ty.name() == "String" && !field.ty.is_list() && field.directives.is_empty());
    plain.filter_map(|field| query.model().find_column(&field.name)).collect()
}

struct ByEngine {
    engine: Arc<RegisteredEngine>,
    within: Option<String>,
}

impl Refiner for ByEngine {
    async fn refine(&self, call: &Call, value: &Input, query: &mut Query) -> Result<()> {
        let (Some(text), model) = (text_of(value), query.model().clone()) else { return Ok(()) };
        let search = Search { text: &text, model: &model, index: self.within.as_deref(), limit: MOST_KEYS, call };
        let found = self.engine.0.search(search).await?;
        let key = |key: &Value| match key {
            Value::List(parts) => Key::new(model.key(), parts),
            only => Key::new(model.key(), [only]),
        };
        query.ranked_keys(found.iter().take(MOST_KEYS).filter_map(key).collect());
        Ok(())
    }
}
