use std::{
    ops::{Deref, Range},
    sync::Arc,
};

use sea_orm::{EntityTrait, ModelTrait, TryIntoModel};
use sealight_db::{ColumnSet, Query, Row, Value};
use serde::de::DeserializeOwned;

use super::{follow_up::FollowUps, related::Loads};
use crate::{Arguments, Context, Data, Error, Input, Result, arguments::prepare, plan::FieldPlan, schema::Field};

/// One field of one request, for a batch of parents. Cheap to clone, and dereferences to the [`Context`].
#[derive(Clone)]
pub struct Call {
    pub(super) context: Context,
    pub(crate) plan: Arc<FieldPlan>,
    selects_everything: bool,
    pub(super) is_retry: bool,
    arguments: Arc<Arguments>,
    pub(super) parents: Arc<Vec<Data>>,
    pub(super) follow_ups: Option<FollowUps>,
    pub(super) loads: Option<Arc<Loads>>,
    pub(super) range: Range<usize>,
}

impl Call {
    pub(super) fn new(
        context: Context,
        plan: Arc<FieldPlan>,
        parents: Arc<Vec<Data>>,
        follow_ups: Option<FollowUps>,
    ) -> Self {
        Self {
            context,
            plan,
            arguments: Arc::default(),
            range: 0..parents.len(),
            parents,
            loads: None,
            selects_everything: false,
            is_retry: false,
            follow_ups,
        }
    }

    /// The request.
    pub fn context(&self) -> &Context {
        &self.context
    }

    /// The field's name in the schema.
    pub fn field_name(&self) -> &str {
        &self.field().name
    }

    /// The name of the type that has the field.
    pub fn parent_type(&self) -> &str {
        &self.field().parent_type
    }

    /// One argument as a Rust value. An absent one reads as null, so ask for an `Option`.
    pub fn arg<T: DeserializeOwned>(&self, name: &str) -> Result<T> {
        let value = self.arguments.get(name).unwrap_or(&Input::NULL);
        value.parse().map_err(|error| match self.knows_argument(name) {
            true => Error::bad_input(format!("Argument \"{name}\": {error}")),
            false => Error::internal(format!("`{}` has no argument `{name}`", self.field_name())),
        })
    }

    /// The rows that a directive has bound to an argument, as an entity's models: none for null, and several for a list.
    pub fn bound<M>(&self, name: &str) -> Result<Vec<M>>
    where
        M: ModelTrait<Entity: EntityTrait<Model = M, ActiveModel: TryIntoModel<M>>>,
    {
        let model = |item: &Input| {
            Ok(item.as_row().ok_or_else(|| Error::internal(format!("no row is bound to `{name}`")))?.to_entity()?)
        };
        self.arguments.get(name).map_or(&[][..], Input::items).iter().map(model).collect()
    }

    /// All arguments as a Rust struct.
    pub fn args<T: DeserializeOwned>(&self) -> Result<T> {
        Input::Object(self.arguments().clone()).parse()
    }

    /// The arguments. A guard sees none yet, and a validator sees them under the client's names.
    pub fn arguments(&self) -> &Arguments {
        &self.arguments
    }

    /// The arguments, for a wrapper to change.
    pub fn arguments_mut(&mut self) -> &mut Arguments {
        Arc::make_mut(&mut self.arguments)
    }

    /// Sets an argument so that nothing the client sends can override it. The path leads through input objects, and
    /// a `*` in it through every item of a list.
    pub fn inject(&mut self, path: &[&str], value: &Value) {
        let (inputs, ids) = (&self.context.schema().inputs, self.plan.field.arguments.clone());
        prepare::inject(inputs, ids, Arc::make_mut(&mut self.arguments), path, value);
    }

    /// The objects for which the field is resolved. A root field has one, which is empty.
    pub fn parents(&self) -> &[Data] {
        &self.parents[self.range.clone()]
    }

    /// The parents, which must be rows.
    pub fn rows(&self) -> Result<Vec<&Row>> {
        let not_a_row = || Error::internal(format!("the parent of `{}` is not a row", self.field_name()));
        self.parents().iter().map(|parent| parent.as_row().ok_or_else(not_a_row)).collect()
    }

    /// The parent as an entity's model. Where a call has several, ask [`each`](Self::each) of them.
    pub fn parent<M>(&self) -> Result<M>
    where
        M: ModelTrait<Entity: EntityTrait<Model = M, ActiveModel: TryIntoModel<M>>>,
    {
        let row = self.only_parent()?.as_row();
        Ok(row
            .ok_or_else(|| Error::internal(format!("the parent of `{}` is not a row", self.field_name())))?
            .to_entity()?)
    }

    /// The parent as a `serde` type, where the field above gave [`Json`](crate::Json).
    pub fn parent_json<T: DeserializeOwned>(&self) -> Result<T> {
        match self.only_parent()? {
            Data::Value(Value::Json(json)) => Ok(T::deserialize(&**json)?),
            _ => Err(Error::internal(format!("the parent of `{}` is not JSON", self.field_name()))),
        }
    }

    /// One call for each parent.
    pub fn each(&self) -> impl ExactSizeIterator<Item = Self> {
        let loads = self.loads.clone().unwrap_or_default();
        self.range.clone().map(move |at| Self { range: at..at + 1, loads: Some(loads.clone()), ..self.clone() })
    }

    /// The same call for other parents.
    #[must_use]
    pub fn with_parents(self, parents: Vec<Data>) -> Self {
        let loads = self.loads.map(|loads| Arc::new(loads.for_other_parents()));
        Self { range: 0..parents.len(), parents: parents.into(), loads, ..self }
    }

    /// The same value for every parent, as a resolver returns it.
    pub fn for_all(&self, value: impl Into<Data>) -> Vec<Data> {
        vec![value.into(); self.range.len()]
    }

    /// Whether the client selects this path of fields below this one, under any alias or fragment.
    pub fn selects(&self, path: &[&str]) -> bool {
        self.selects_everything || self.plan.selects(path)
    }

    /// Makes the resolver give all that any client could select, for a wrapper that keeps its values.
    pub fn select_everything(&mut self) {
        self.selects_everything = true;
    }

    /// Starts to note whether the steps after this one look at who sent the request.
    pub fn watch_reads(&mut self) -> crate::Reads {
        self.context.watch_reads()
    }

    /// Makes the steps after this one read from the primary, also in a query that a replica answers.
    pub fn read_from_primary(&mut self) {
        self.context.read_from_primary();
    }

    /// Makes `query` select just the columns that the fields below this one need. That is all of them
    /// where a directive [wraps](crate::FieldBinder::wrap) the resolver, because it may look at any.
    pub fn select(&self, query: &mut Query) {
        let needs = &self.plan.needs;
        if !self.field().inspects_results && !needs.is_open_ended {
            let columns = needs.columns.iter().find(|(model, _)| model == query.model());
            query.select(columns.map_or_else(ColumnSet::all, |(_, columns)| columns.clone()));
        }
        if needs.pivot || self.selects_everything {
            query.select_pivot(&ColumnSet::all());
        }
    }

    /// Whether the field is being run again, because its transaction lost against a concurrent one.
    pub fn is_retry(&self) -> bool {
        self.is_retry
    }

    /// Whether nothing that could fail will run between this call's resolver and the commit.
    #[doc(hidden)]
    pub fn is_last_step(&self) -> bool {
        self.field().wrappers.is_empty() && self.parents.len() == 1
    }

    fn knows_argument(&self, name: &str) -> bool {
        let (inputs, ids) = (&self.schema().inputs, self.field().arguments.clone());
        let mut names = inputs
            .placed(ids.clone())
            .into_iter()
            .map(|(_, name)| name)
            .chain(inputs.all[ids].iter().map(|it| &it.name));
        self.arguments.get(name).is_some() || names.any(|own| **own == *name)
    }

    fn only_parent(&self) -> Result<&Data> {
        match self.parents() {
            [only] => Ok(only),
            _ => Err(Error::internal(format!(
                "`{}` is resolved for several parents at once; use `Call::each`",
                self.field_name()
            ))),
        }
    }

    pub(crate) fn field(&self) -> &Field {
        &self.plan.field
    }

    pub(crate) fn set_arguments(&mut self, arguments: Arguments) {
        match Arc::get_mut(&mut self.arguments) {
            Some(own) => *own = arguments,
            None => self.arguments = arguments.into(),
        }
    }
}

impl Deref for Call {
    type Target = Context;

    fn deref(&self) -> &Context {
        &self.context
    }
}

impl std::fmt::Debug for Call {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "Call({}.{})", self.parent_type(), self.field_name())
    }
}
