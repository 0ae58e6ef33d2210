//! Rules that are asked about every row of a model that is written.

use futures_util::future::BoxFuture;
use sea_orm::{EntityTrait, TryIntoModel};
use sealight_core::{Context, Registry, Result, SchemaBinder};
use sealight_db::{Entity, Write};
use sealight_sdl::Fault;

use super::Decision;

/// What happens to one row, as a write rule sees it.
#[derive(Clone, Debug)]
pub enum Change<M> {
    /// The row is new. It has its key and its defaults.
    Create(M),
    /// The row changes, which includes being connected, disconnected or restored.
    Update {
        /// The row as it was.
        before: M,
        /// The row as it will be.
        after: M,
    },
    /// The row is deleted, softly or for good.
    Delete(M),
}

impl<M> Change<M> {
    /// The row in each state that it has, which is two for an update.
    pub fn rows(&self) -> impl Iterator<Item = &M> {
        match self {
            Self::Create(row) | Self::Delete(row) => [Some(row), None],
            Self::Update { before, after } => [Some(before), Some(after)],
        }
        .into_iter()
        .flatten()
    }
}

type Judge = dyn Fn(&Context, Write<'_>) -> BoxFuture<'static, Result<()>> + Send + Sync;

/// A write rule of one model.
pub struct WriteRule {
    table: String,
    judge: Box<Judge>,
}

impl WriteRule {
    /// Registers a rule for the entity `E`, beside any others.
    pub fn register<E, Fut>(
        registry: &mut Registry,
        judge: impl Fn(Context, Change<E::Model>) -> Fut + Send + Sync + 'static,
    ) where
        E: EntityTrait<ActiveModel: TryIntoModel<E::Model>>,
        Fut: Future<Output: Decision> + Send + 'static,
    {
        let change = |write: Write<'_>| -> Result<_> {
            Ok(match write {
                Write::Create(row) => Change::Create(row.to_entity()?),
                Write::Update(before, after) => {
                    Change::Update { before: before.to_entity()?, after: after.to_entity()? }
                }
                Write::Delete(row) => Change::Delete(row.to_entity()?),
            })
        };
        let judge: Box<Judge> = Box::new(move |context, write| {
            let decision = change(write).map(|change| judge(context.clone(), change));
            Box::pin(async move { decision?.await.into_result() })
        });
        registry.insert(registry.names::<Self>().count().to_string(), Self { table: Entity::table_of::<E>(), judge });
    }

    pub(crate) fn bind_all(schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        let registry = schema.registry();
        for rule in registry.names::<Self>().filter_map(|key| registry.get::<Self>(key)) {
            let model = schema.catalog().table(&rule.table)?;
            schema.add_write_rule(model, move |context, write| (rule.judge)(context, write));
        }
        Ok(())
    }
}
