//! The directives that add to a field's SQL query.

use foldhash::{HashMap, HashSet};
use sealight_db::{Model, Query, Relation};
use sealight_sdl::{DirectiveUse, InputDef};

use super::{Binder, FieldBinder, Refiner, deref_to_binder, hooks::DynRefiner};
use crate::{Arguments, Call, Input, Result, schema::InputId};

type Refiners = Vec<Box<dyn DynRefiner>>;

/// The query of one model for one field, while a directive is bound to it.
pub struct QueryBinder<'b> {
    binder: Binder<'b>,
    field: &'b sealight_sdl::FieldDef,
    model: &'b Model,
    relation: Option<&'b Relation>,
    argument: Option<&'b InputDef>,
    refiners: &'b mut Refiners,
}

deref_to_binder!(QueryBinder);

impl<'b> QueryBinder<'b> {
    /// The field.
    pub fn field(&self) -> &'b sealight_sdl::FieldDef {
        self.field
    }

    /// The model that is read.
    pub fn model(&self) -> &'b Model {
        self.model
    }

    /// The relation through which it is read.
    pub fn relation(&self) -> Option<&'b Relation> {
        self.relation
    }

    /// The argument or input field on which the directive stands, unless it stands on the field.
    pub fn argument(&self) -> Option<&'b InputDef> {
        self.argument
    }

    /// Changes the query for each request. See [`Refiner::refine`] for the parameters.
    pub fn refine(&mut self, refine: impl Fn(&Call, &Input, &mut Query) -> Result<()> + Send + Sync + 'static) {
        self.async_refine(Plain(refine));
    }

    /// Like [`refine`](Self::refine), for a change that has to wait for something.
    pub fn async_refine(&mut self, refiner: impl Refiner) {
        self.refiners.push(Box::new(refiner));
    }
}

struct Plain<F>(F);

impl<F: Fn(&Call, &Input, &mut Query) -> Result<()> + Send + Sync + 'static> Refiner for Plain<F> {
    async fn refine(&self, call: &Call, value: &Input, query: &mut Query) -> Result<()> {
        self.0(call, value, query)
    }
}

/// Everything that a field's directives and arguments add to a query of one model.
pub struct QueryPlan {
    of_inputs: HashMap<InputId, Refiners>,
    of_field: Refiners,
}

impl QueryPlan {
    pub(super) fn bind(field: &FieldBinder<'_>, model: &Model, relation: Option<&Relation>) -> Self {
        field.draft.has_query.set(true);
        let build = field.build;
        let bind = |uses: &[DirectiveUse], argument| {
            let mut refiners = Vec::new();
            build.each_directive(uses, |directive, binder| {
                directive.bind_query(&mut QueryBinder {
                    binder,
                    field: field.definition,
                    model,
                    relation,
                    argument,
                    refiners: &mut refiners,
                })
            });
            refiners
        };
        let (mut of_inputs, mut seen) = (HashMap::default(), HashSet::default());
        let mut waiting = vec![field.draft.arguments.clone()];
        while let Some(ids) = waiting.pop() {
            for (id, _) in build.inputs.placed(ids).into_iter().filter(|(id, _)| seen.insert(*id)) {
                let definition = build.input_definitions[id];
                let refiners = bind(&definition.directives, Some(definition));
                if refiners.is_empty() {
                    waiting.extend(build.inputs.object_of(id).map(|object| object.fields.clone()));
                } else {
                    of_inputs.insert(id, refiners);
                }
            }
        }
        Self { of_inputs, of_field: bind(&field.definition.directives, None) }
    }

    /// Applies the arguments' directives and then the field's.
    pub async fn apply(&self, call: &Call, query: &mut Query) -> Result<()> {
        self.apply_arguments(call, query).await?;
        self.apply_fixed(call, query).await
    }

    /// Applies only the arguments' directives, and says whether an argument that is not null added a filter.
    pub async fn apply_arguments(&self, call: &Call, query: &mut Query) -> Result<bool> {
        let mut due = Vec::new();
        if !self.of_inputs.is_empty() {
            self.collect(call.arguments(), &mut due);
        }
        let mut is_narrowed = false;
        for (refiners, value) in due {
            is_narrowed |= run(refiners, call, value, query).await? && !value.is_null();
        }
        Ok(is_narrowed)
    }

    /// Applies only the field's own directives.
    pub async fn apply_fixed(&self, call: &Call, query: &mut Query) -> Result<()> {
        run(&self.of_field, call, &Input::NULL, query).await.map(drop)
    }

    fn collect<'c>(&'c self, arguments: &'c Arguments, due: &mut Vec<(&'c Refiners, &'c Input)>) {
        for argument in arguments {
            match argument.id.and_then(|id| self.of_inputs.get(&id)) {
                Some(refiners) => due.push((refiners, argument.value())),
                None => self.collect_inside(argument.value(), due),
            }
        }
    }

    fn collect_inside<'c>(&'c self, value: &'c Input, due: &mut Vec<(&'c Refiners, &'c Input)>) {
        match value {
            Input::Object(fields) => self.collect(fields, due),
            Input::List(items) => items.iter().for_each(|item| self.collect_inside(item, due)),
            _ => {}
        }
    }
}

async fn run(refiners: &Refiners, call: &Call, value: &Input, query: &mut Query) -> Result<bool> {
    let filters = query.filter_count();
    for refiner in refiners {
        refiner.refine(call, value, query).await?;
    }
    Ok(query.filter_count() > filters)
}
