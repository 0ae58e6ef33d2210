use std::future::ready;

use sea_orm::{EntityTrait, TryIntoModel};
use sealight_core::Context;
use sealight_db::Filter;
use sealight_directives::{Change, Decision, GlobalScope, Policy, PolicyCall, WriteRule};

use super::Builder;

/// # Authorization
///
/// Policies and write rules answer with a `bool`, or with a `Result` whose error the client gets.
impl Builder {
    /// Names a policy about one row, for `@canFind` and its siblings.
    pub fn policy<E: EntityTrait<ActiveModel: TryIntoModel<E::Model>>, D: Decision>(
        self,
        entity: E,
        ability: &str,
        judge: impl Fn(&PolicyCall, &E::Model) -> D + Send + Sync + 'static,
    ) -> Self {
        self.async_policy(entity, ability, move |call, row| ready(judge(&call, &row)))
    }

    /// Like [`policy`](Self::policy), for one that has to wait.
    pub fn async_policy<
        E: EntityTrait<ActiveModel: TryIntoModel<E::Model>>,
        Fut: Future<Output: Decision> + Send + 'static,
    >(
        mut self,
        _entity: E,
        ability: &str,
        judge: impl Fn(PolicyCall, E::Model) -> Fut + Send + Sync + 'static,
    ) -> Self {
        Policy::register::<E, _>(&mut self.blueprint.registry, ability, judge);
        self
    }

    /// Names a policy that needs no row, for `@canModel`.
    pub fn model_policy<E: EntityTrait, D: Decision>(
        self,
        entity: E,
        ability: &str,
        judge: impl Fn(&PolicyCall) -> D + Send + Sync + 'static,
    ) -> Self {
        self.async_model_policy(entity, ability, move |call| ready(judge(&call)))
    }

    /// Like [`model_policy`](Self::model_policy), for one that has to wait.
    pub fn async_model_policy<E: EntityTrait, Fut: Future<Output: Decision> + Send + 'static>(
        mut self,
        _entity: E,
        ability: &str,
        judge: impl Fn(PolicyCall) -> Fut + Send + Sync + 'static,
    ) -> Self {
        Policy::register_for_model::<E, _>(&mut self.blueprint.registry, ability, judge);
        self
    }

    /// Adds a condition to the SQL wherever Sealight reads the model. A row that fails it cannot be seen, counted,
    /// changed or linked to, and nothing lifts it. A resolver's own SeaORM statements are not covered.
    pub fn row_rule<E: EntityTrait, F: Into<Filter>>(
        mut self,
        _entity: E,
        condition: impl Fn(&Context) -> F + Send + Sync + 'static,
    ) -> Self {
        GlobalScope::register::<E, _>(&mut self.blueprint.registry, None, condition);
        self
    }

    /// Has `judge` asked about each row of the model that any directive creates, updates or deletes, at any depth. A
    /// refusal undoes the whole field.
    pub fn write_rule<E: EntityTrait<ActiveModel: TryIntoModel<E::Model>>, D: Decision>(
        self,
        entity: E,
        judge: impl Fn(&Context, &Change<E::Model>) -> D + Send + Sync + 'static,
    ) -> Self {
        self.async_write_rule(entity, move |context, change| ready(judge(&context, &change)))
    }

    /// Like [`write_rule`](Self::write_rule), for one that has to wait. Its context's database is the transaction.
    pub fn async_write_rule<
        E: EntityTrait<ActiveModel: TryIntoModel<E::Model>>,
        Fut: Future<Output: Decision> + Send + 'static,
    >(
        mut self,
        _entity: E,
        judge: impl Fn(Context, Change<E::Model>) -> Fut + Send + Sync + 'static,
    ) -> Self {
        WriteRule::register::<E, _>(&mut self.blueprint.registry, judge);
        self
    }
}
