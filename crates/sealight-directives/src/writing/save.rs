//! `@create`, `@update` and `@upsert`, and their forms for many rows.

use sealight_core::{Binder, Call, Data, Directive, FieldBinder, Resolver, Result, Source, WriteBinder};
use sealight_db::{Model, NamedRelation};
use sealight_sdl::Fault;

use super::{
    Operation, check, injected,
    input::RowInput,
    nested::{self, SaveRelated},
    objects,
    row::{Place, refreshed},
};
use crate::reading::{Rows, expect_list};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Verb {
    Create,
    Update,
    Upsert,
}

pub(crate) struct Save {
    verb: Verb,
    is_many: bool,
    definition: String,
}

impl Save {
    pub(crate) fn one(verb: Verb) -> Self {
        Self::new(verb, false, "the field's arguments")
    }

    pub(crate) fn many(verb: Verb) -> Self {
        Self::new(verb, true, "each item of the field's list argument, all or none")
    }

    fn new(verb: Verb, is_many: bool, values: &str) -> Self {
        let (name, does, more) = match verb {
            Verb::Create => ("create", "Creates a row from", ""),
            Verb::Update => ("update", "Finds a row by its key and changes it, for", ""),
            Verb::Upsert => (
                "upsert",
                "Changes a row, or creates it if there is none, for",
                r#""The columns that find the row, before its key does." identifyingColumns: [String!]"#,
            ),
        };
        let definition = format!(
            r#""{does} {values}. On an input, does so for a relation of the enclosing row."
            directive @{name}{}(
              "On a field: the model, if it is not that of the field's type." model: String
              "On an input: the relation, if it is not named like the input." relation: String
              {more}
            ) on FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION"#,
            if is_many { "Many" } else { "" }
        );
        Self { verb, is_many, definition }
    }

    fn operation(&self, binder: &Binder<'_>, model: &Model) -> Result<Operation, Fault> {
        #[derive(serde::Deserialize)]
        #[serde(rename_all = "camelCase")]
        struct Args {
            identifying_columns: Option<Vec<String>>,
        }
        if self.verb != Verb::Create {
            model.require_key()?;
        }
        let names = binder.args::<Args>()?.identifying_columns.unwrap_or_default();
        Ok(match self.verb {
            Verb::Create => Operation::Create,
            Verb::Update => Operation::Update,
            Verb::Upsert => {
                Operation::Upsert(names.iter().map(|it| model.column(it).cloned()).collect::<Result<_, _>>()?)
            }
        })
    }
}

impl Directive for Save {
    fn definition(&self) -> &str {
        &self.definition
    }

    fn resolve_field(&self, field: &mut FieldBinder<'_>) -> Result<(), Fault> {
        expect_list(field, self.is_many)?;
        let item_type = field.definition().ty.name();
        let model = field.arg::<Option<String>>("model")?;
        let model = model.map_or_else(|| field.model_of(item_type), |name| Ok(field.catalog().model(&name)?))?.clone();
        // A create looks for no row, so a filter on it is a fault.
        let rows = (self.verb != Verb::Create).then(|| Rows::new(field, &model)).transpose()?;
        field.reads([]);
        let (mut slots, mut list) = (field.arguments(), None);
        if self.is_many {
            let is_items = |it: &&sealight_sdl::InputDef| it.ty.is_list() && field.fields_of(it.ty.name()).is_some();
            let (name, items) = slots
                .iter()
                .find_map(|it| Some((it.name().to_string(), it.definition().filter(is_items)?)))
                .ok_or_else(|| {
                    Fault::new(format!(
                        "`@{}` needs an argument that is a list of input objects",
                        field.directive().name
                    ))
                })?;
            check::rows_in(field, &model, items)?;
            let fields = field.fields_of(items.ty.name()).unwrap_or_default();
            for slot in slots.extract_if(.., |slot| slot.name().split('.').next() == Some(&name)) {
                injected::follow(field, &model, &fields, &injected::steps(slot.name())[1..])
                    .unwrap_or_else(|fault| field.report(fault.or_at(slot.name().span())));
            }
            list = Some(name);
        }
        check::row(field, &model, &slots);
        field.writes();
        field.resolve(Source::rows(&model), Saved { operation: self.operation(field, &model)?, model, rows, list })
    }

    fn bind_write(&self, write: &mut WriteBinder<'_>) -> Result<(), Fault> {
        let NamedRelation::Plain(relation) = nested::relation(write)? else {
            return Err(Fault::new("one input type cannot describe the rows of a relation to several models"));
        };
        check::rows_in(write, relation.target(), write.argument())?;
        let operation = self.operation(write, relation.target())?;
        write.nest(SaveRelated(relation, operation));
        Ok(())
    }
}

struct Saved {
    model: Model,
    /// The rows that may be changed.
    rows: Option<Rows>,
    operation: Operation,
    /// The argument that lists the rows. Any other holds a value for each of them.
    list: Option<String>,
}

impl Resolver for Saved {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let (model, arguments) = (&self.model, call.arguments());
        let mut place = Place::anywhere(model);
        let mut inputs = match &self.list {
            None => vec![RowInput::new(call, model, arguments)?],
            Some(list) => {
                let shared = arguments.iter().filter(|entry| entry.name() != list);
                let items = arguments.get(list).into_iter().flat_map(objects);
                items.map(|item| RowInput::new(call, model, shared.clone().chain(item))).collect::<Result<_>>()?
            }
        };
        let is_flat = inputs.iter().all(RowInput::is_flat);
        if let (Operation::Create, None, [input]) = (&self.operation, &self.list, &mut inputs[..])
            && is_flat
            && call.is_last_step()
        {
            let mut changes = sealight_db::Changes::default();
            super::lookup::settle_key(input, true);
            input.before(call, None, &Default::default(), &mut changes).await?;
            call.select(&mut place.visible);
            return Ok(call.for_all(call.db().insert_alone(&place.visible, changes).await?));
        }
        if let Some(rows) = &self.rows {
            rows.narrow_fixed(call, &mut place.visible).await?;
        }
        let mut rows = place.write_all(call, &self.operation, inputs).await?;
        if !is_flat {
            rows = Box::pin(refreshed(call, rows)).await?;
        }
        Ok(if self.list.is_some() { call.for_all(rows) } else { call.for_all(rows.pop()) })
    }
}
