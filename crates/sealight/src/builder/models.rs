use sea_orm::{EntityTrait, IntoActiveModel, Select, TryIntoModel};
use sealight_core::{Call, Context, Input, Result};
use sealight_db::{Entity, Filter};
use sealight_directives::{GlobalScope, QueryBuilder, Scope};
use serde::de::{DeserializeOwned, IgnoredAny};

use super::Builder;

/// # Models
impl Builder {
    /// Describes a table by its entity: its columns, relations and `ActiveModelBehavior` hooks, which see each row that
    /// is written. A table without an entity is described by the database.
    pub fn entity<E>(mut self, _entity: E) -> Self
    where
        E: EntityTrait<
                Model: IntoActiveModel<E::ActiveModel> + Sync,
                ActiveModel: TryIntoModel<E::Model> + Send + Sync,
            >,
    {
        self.blueprint.entities.push(Entity::new::<E>());
        self
    }

    /// Like [`entity`](Self::entity), for one that has no hooks, so that many rows can be written in one statement.
    pub fn entity_without_hooks<E: EntityTrait>(mut self, _entity: E) -> Self {
        self.blueprint.entities.push(Entity::without_hooks::<E>());
        self
    }

    /// Names a condition for `scopes:` and `@scope`. It is a SeaORM expression or condition, or a [`Filter`].
    pub fn scope<E: EntityTrait, F: Into<Filter>>(
        self,
        entity: E,
        name: &str,
        condition: impl Fn(&Context) -> F + Send + Sync + 'static,
    ) -> Self {
        self.scope_with(entity, name, move |context, _: IgnoredAny| condition(context))
    }

    /// Like [`scope`](Self::scope), for one that gets the value of `@scope`'s argument.
    pub fn scope_with<E: EntityTrait, T: DeserializeOwned, F: Into<Filter>>(
        mut self,
        _entity: E,
        name: &str,
        condition: impl Fn(&Context, T) -> F + Send + Sync + 'static,
    ) -> Self {
        Scope::register::<E, _, _>(&mut self.blueprint.registry, name, condition);
        self
    }

    /// Adds a condition wherever the model is read, unless `@withoutGlobalScopes` lifts it by this name.
    pub fn global_scope<E: EntityTrait, F: Into<Filter>>(
        mut self,
        _entity: E,
        name: &str,
        condition: impl Fn(&Context) -> F + Send + Sync + 'static,
    ) -> Self {
        GlobalScope::register::<E, _>(&mut self.blueprint.registry, Some(name), condition);
        self
    }

    /// Names code for `@builder` and `builder:` that shapes a query. It gets the value of `@builder`'s argument, or
    /// else null.
    pub fn query_builder<E: EntityTrait>(
        self,
        _entity: E,
        name: &str,
        build: impl Fn(Select<E>, &Call, &Input) -> Result<Select<E>> + Send + Sync + 'static,
    ) -> Self {
        self.register(name, QueryBuilder::new(build))
    }
}
