//! The application's policies, with their types erased.

use std::{ops::Deref, sync::Arc};

use futures_util::future::BoxFuture;
use sea_orm::{EntityTrait, TryIntoModel};
use sealight_core::{Binder, Call, Input, Registry, Result};
use sealight_db::{Entity, Model, Row};
use sealight_sdl::Fault;
use serde::de::DeserializeOwned;

use super::Decision;

/// What a policy can know. It dereferences to the field's [`Call`], with its arguments, and on to the context.
#[derive(Clone, Debug)]
pub struct PolicyCall {
    pub(super) call: Call,
    pub(super) fixed: Arc<Input>,
}

impl PolicyCall {
    /// The `args` of the directive, which are null if it has none.
    pub fn directive_args<T: DeserializeOwned>(&self) -> Result<T> {
        self.fixed.parse()
    }
}

impl Deref for PolicyCall {
    type Target = Call;

    fn deref(&self) -> &Call {
        &self.call
    }
}

type Judge = dyn Fn(PolicyCall, Option<&Row>) -> BoxFuture<'static, Result<()>> + Send + Sync;

/// One ability on one model.
pub struct Policy {
    table: String,
    ability: String,
    pub(super) needs_row: bool,
    judge: Box<Judge>,
}

impl Policy {
    /// Registers a policy that looks at one row.
    pub fn register<E, Fut>(
        registry: &mut Registry,
        ability: &str,
        judge: impl Fn(PolicyCall, E::Model) -> Fut + Send + Sync + 'static,
    ) where
        E: EntityTrait<ActiveModel: TryIntoModel<E::Model>>,
        Fut: Future<Output: Decision> + Send + 'static,
    {
        Self::insert::<E>(
            registry,
            ability,
            true,
            Box::new(move |call, row| {
                let row = row.ok_or_else(sealight_core::Error::forbidden);
                let decision = row.and_then(|row| Ok(judge(call, row.to_entity()?)));
                Box::pin(async move { decision?.await.into_result() })
            }),
        );
    }

    /// Registers a policy about the model as a whole.
    pub fn register_for_model<E: EntityTrait, Fut: Future<Output: Decision> + Send + 'static>(
        registry: &mut Registry,
        ability: &str,
        judge: impl Fn(PolicyCall) -> Fut + Send + Sync + 'static,
    ) {
        Self::insert::<E>(
            registry,
            ability,
            false,
            Box::new(move |call, _| {
                let decision = judge(call);
                Box::pin(async move { decision.await.into_result() })
            }),
        );
    }

    fn insert<E: EntityTrait>(registry: &mut Registry, ability: &str, needs_row: bool, judge: Box<Judge>) {
        let table = Entity::table_of::<E>();
        registry.insert(format!("{table}:{ability}"), Self { table, ability: ability.into(), needs_row, judge });
    }

    pub(super) fn named(binder: &Binder<'_>, model: &Model, ability: &str) -> Result<Arc<Self>, Fault> {
        let all = binder.registry().names::<Self>().filter_map(|key| binder.registry().get::<Self>(key));
        let own: Vec<_> = all.filter(|policy| binder.catalog().find_table(&policy.table) == Some(model)).collect();
        own.iter().find(|policy| policy.ability == ability).cloned().ok_or_else(|| {
            Fault::new(format!("no policy `{ability}` is registered for the model `{}`", model.name()))
                .for_want_of("policy", format_args!("{}::{ability}", model.name()))
                .suggest(ability, own.iter().map(|policy| &policy.ability))
                .at(binder.directive().span_of("ability"))
        })
    }

    pub(super) async fn check(&self, call: PolicyCall, row: Option<&Row>) -> Result<()> {
        (self.judge)(call, row).await
    }
}
