use std::{cell::Cell, ops::Range};

use sealight_db::{Column, ColumnSet, Model, Relation, Value};
use sealight_sdl::{Fault, FieldDef, Name, TypeDef};

use super::{
    Binder, Guard, Next, QueryPlan, Resolver, Slot, Validator, Wrapper, deref_to_binder,
    hooks::{DynGuard, DynResolver, DynValidator, DynWrapper},
};
use crate::{
    Arguments, Call, Data, Result, Source, Validation,
    schema::{InputId, Sanitizer},
};

/// An output field, while it is bound to one kind of parent.
///
/// For each request the order is: guards, the arguments' own hooks, wrappers as written, the resolver. A directive
/// that adds a guard, wrapper or resolver gets the whole parent row,
/// unless it says which columns it [`reads`](Self::reads).
pub struct FieldBinder<'b> {
    pub(crate) binder: Binder<'b>,
    pub(crate) parent_type: &'b TypeDef,
    pub(crate) parent: &'b Source,
    pub(crate) definition: &'b FieldDef,
    pub(crate) draft: &'b mut Draft,
    /// What this directive says that it reads.
    pub(crate) reads: Option<ColumnSet>,
    pub(crate) has_hook: bool,
}

/// What the directives have made of a field so far.
#[derive(Default)]
pub(crate) struct Draft {
    pub attribute: Option<Name>,
    pub arguments: Range<InputId>,
    pub provided: Vec<Name>,
    pub guards: Vec<Box<dyn DynGuard>>,
    pub sanitizers: Vec<Box<Sanitizer>>,
    pub validators: Vec<Box<dyn DynValidator>>,
    pub wrappers: Vec<Box<dyn DynWrapper>>,
    /// They follow `wrappers`.
    pub innermost: Vec<Box<dyn DynWrapper>>,
    pub has_query: Cell<bool>,
    /// With the directive that gave it.
    pub resolver: Option<(Name, Source, Box<dyn DynResolver>)>,
    pub events: Option<Box<dyn super::hooks::DynEventSource>>,
    pub cost: Option<Box<crate::schema::Cost>>,
    pub reads: ColumnSet,
    pub reads_pivot: bool,
    pub is_write: bool,
    pub inspects_results: bool,
}

deref_to_binder!(FieldBinder);

impl<'b> FieldBinder<'b> {
    /// The field.
    pub fn definition(&self) -> &'b FieldDef {
        self.definition
    }

    /// The type that has the field.
    pub fn parent_type(&self) -> &'b TypeDef {
        self.parent_type
    }

    /// What the parents are.
    pub fn parent(&self) -> &'b Source {
        self.parent
    }

    /// The model of the parents, for a directive that needs them to be rows.
    pub fn parent_model(&self) -> Result<&'b Model, Fault> {
        let (directive, ty) = (&self.directive().name, &self.parent_type.name);
        self.parent.model().ok_or_else(|| match self.model_of(ty) {
            Err(fault) if *self.parent == Source::values() => fault,
            _ => Fault::new(format!("`@{directive}` needs rows of a model, but here `{ty}` is not made of rows")),
        })
    }

    /// The name of the column, key or part that the field shows unless it gets a resolver.
    pub fn attribute(&self) -> &Name {
        self.draft.attribute.as_ref().unwrap_or(&self.definition.name)
    }

    /// The parent's column of that name.
    pub fn column(&self) -> Option<&'b Column> {
        self.parent.model()?.find_column(self.attribute())
    }

    /// Makes the field show another column, key or part. Dots lead into JSON.
    pub fn rename(&mut self, attribute: &str) {
        self.draft.attribute = Some(Name::new(attribute, self.directive().name.span()));
    }

    /// Adds a check that comes before all else.
    pub fn guard(&mut self, check: impl Fn(&Call) -> Result<()> + Send + Sync + 'static) {
        self.async_guard(check);
    }

    /// Like [`guard`](Self::guard), for a check that has to wait.
    pub fn async_guard(&mut self, guard: impl Guard) {
        self.has_hook = true;
        self.draft.guards.push(Box::new(guard));
    }

    /// Cleans all arguments before they are validated.
    pub fn sanitize(&mut self, sanitize: impl Fn(&mut Arguments) -> Result<()> + Send + Sync + 'static) {
        self.draft.sanitizers.push(Box::new(sanitize));
    }

    /// Validates the arguments as a whole.
    pub fn validate(&mut self, check: impl Fn(&Call, &mut Validation<'_>) -> Result<()> + Send + Sync + 'static) {
        self.async_validate(check);
    }

    /// Like [`validate`](Self::validate), for a check that has to wait.
    pub fn async_validate(&mut self, validator: impl Validator) {
        self.has_hook = true;
        self.draft.validators.push(Box::new(validator));
    }

    /// Adds a wrapper inside those that the field has so far.
    pub fn wrap(&mut self, wrapper: impl Wrapper) {
        self.has_hook = true;
        self.draft.inspects_results = true;
        self.draft.wrappers.push(Box::new(wrapper));
    }

    /// Adds a wrapper inside all that [`wrap`](Self::wrap) adds, for one that follows up on the resolver's work. It
    /// runs when the resolver does, even if that is put off, and not if a check or a cache answers in its place.
    pub fn wrap_resolver(&mut self, wrapper: impl Wrapper) {
        self.has_hook = true;
        self.draft.inspects_results = true;
        self.draft.innermost.push(Box::new(wrapper));
    }

    /// Adds a wrapper that only changes the call, such as its arguments.
    pub fn before(&mut self, change: impl Fn(&mut Call) -> Result<()> + Send + Sync + 'static) {
        self.has_hook = true;
        self.draft.wrappers.push(Box::new(Before(change)));
    }

    /// Adds a wrapper that only replaces each parent's value. Rows in it may have just the columns that the client
    /// needs.
    pub fn after(&mut self, change: impl Fn(&Call, Data) -> Data + Send + Sync + 'static) {
        self.draft.wrappers.push(Box::new(After(change)));
    }

    /// Whether no directive so far could keep the field's value from a client.
    pub fn is_open(&self) -> bool {
        self.draft.guards.is_empty() && !self.draft.inspects_results
    }

    /// Replaces each scalar in the field's value that is not null.
    pub fn map(&mut self, map: impl Fn(Value) -> Result<Value> + Send + Sync + 'static) {
        self.after(move |_, value| value.map_leaves(&map));
    }

    /// Gives the field its resolver, whose objects are as `source` says. Fails if it has one.
    pub fn resolve(&mut self, source: Source, resolver: impl Resolver) -> Result<(), Fault> {
        let (field, directive) = (&self.definition.name, &self.directive().name);
        if let Some((first, ..)) = &self.draft.resolver {
            let message = format!("`{field}` cannot be resolved by both `@{first}` and `@{directive}`");
            return Err(Fault::new(message).note_at(first.span(), "the first resolver"));
        }
        self.has_hook = true;
        self.draft.resolver = Some((directive.clone(), source, Box::new(resolver)));
        Ok(())
    }

    /// Gives a field of the subscription type its events.
    pub fn subscribe(&mut self, events: impl super::EventSource) {
        self.draft.events = Some(Box::new(events));
    }

    /// Sets the field's complexity, from that of its selection and from its arguments as the client sent them. The
    /// first directive to do so decides.
    pub fn cost(&mut self, cost: impl Fn(u64, &Arguments) -> u64 + Send + Sync + 'static) {
        self.draft.cost.get_or_insert(Box::new(cost));
    }

    /// Says which columns of the parent this directive's hooks need, so that no others are selected for them.
    pub fn reads<'c>(&mut self, columns: impl IntoIterator<Item = &'c Column>) {
        self.reads.get_or_insert_default().merge(&columns.into_iter().collect());
    }

    /// Says that the hooks need the pivot row through which the parent was reached.
    pub fn reads_pivot(&mut self) {
        self.draft.reads_pivot = true;
    }

    /// Says that the resolver does nothing but write to the database. It then has a transaction wherever the field
    /// stands, and is run again if that loses against a concurrent one.
    pub fn writes(&mut self) {
        self.draft.is_write = true;
    }

    /// Says that a wrapper [injects](Call::inject) an argument of this name, so that the resolver can check it.
    pub fn provides(&mut self, argument: &str) {
        self.draft.provided.push(Name::new(argument, self.directive().name.span()));
    }

    /// The arguments as the resolver will get them.
    pub fn arguments(&self) -> Vec<Slot<'b>> {
        let mut slots = self.slots(self.draft.arguments.clone());
        slots.extend(self.draft.provided.iter().map(Slot::provided));
        slots
    }

    /// What the directives of the field and of its arguments add to a query of `model`.
    pub fn query(&self, model: &Model) -> QueryPlan {
        QueryPlan::bind(self, model, None)
    }

    /// Like [`query`](Self::query), for the target of a relation.
    pub fn related_query(&self, relation: &Relation) -> QueryPlan {
        QueryPlan::bind(self, relation.target(), Some(relation))
    }
}

struct Before<F>(F);

impl<F: Fn(&mut Call) -> Result<()> + Send + Sync + 'static> Wrapper for Before<F> {
    async fn wrap(&self, mut call: Call, next: Next) -> Result<Vec<Data>> {
        self.0(&mut call)?;
        next.run(call).await
    }
}

struct After<F>(F);

impl<F: Fn(&Call, Data) -> Data + Send + Sync + 'static> Wrapper for After<F> {
    async fn wrap(&self, call: Call, next: Next) -> Result<Vec<Data>> {
        Ok(next.run(call.clone()).await?.into_iter().map(|value| self.0(&call, value)).collect())
    }
}
