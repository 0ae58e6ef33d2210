//! The root fields that are about one row.

use sealight_core::{Arguments, Call, Data, Input, Resolver, Result};
use sealight_db::{Changes, Model, Query, Row};

use super::{
    part,
    selector::{Selector, locking},
};
use crate::writing::{
    Operation,
    input::RowInput,
    not_found,
    owner::Known,
    row::{self, Place, refreshed},
};

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Single {
    Find,
    Create,
    Update,
    Upsert,
    Delete,
}

impl Single {
    pub(super) fn of(self, model: &Model) -> impl Resolver {
        OneRow { action: self, model: model.clone() }
    }
}

struct OneRow {
    action: Single,
    model: Model,
}

impl Resolver for OneRow {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        let (model, arguments) = (&self.model, call.arguments());
        let selector = || Selector::new(model, part(arguments, "where"));
        let existing = async || selector()?.find(call, &locking(model)).await?.ok_or_else(|| not_found(model));
        let row = match self.action {
            Single::Find => {
                let mut query = Query::new(model);
                call.select(&mut query);
                selector()?.find(call, &query).await?
            }
            Single::Create => self.save(call, None, part(arguments, "data")).await?,
            Single::Update => self.save(call, Some(existing().await?), part(arguments, "data")).await?,
            Single::Upsert => {
                let stored = selector()?.find_or_reserve(call, &locking(model), false).await?;
                let data = part(arguments, if stored.is_some() { "update" } else { "create" });
                self.save(call, stored, data).await?
            }
            Single::Delete => call.db().delete(&[existing().await?]).await?.pop(),
        };
        Ok(call.for_all(row))
    }
}

impl OneRow {
    async fn save(&self, call: &Call, stored: Option<Row>, data: &Input) -> Result<Option<Row>> {
        let (model, nothing) = (&self.model, Arguments::default());
        let fields = data.as_object().unwrap_or(&nothing);
        let input = RowInput::new(call, model, fields)?;
        let is_flat = input.is_flat();
        let mut rows = match stored {
            Some(stored) => vec![row::update(call, &stored, fields).await?],
            None if is_flat && self.action == Single::Create && call.is_last_step() => {
                let mut changes = Changes::default();
                input.before(call, None, &Known::default(), &mut changes).await?;
                vec![call.db().insert_alone(&sealight_db::Query::new(model), changes).await?]
            }
            None => Place::anywhere(model).write_all(call, &Operation::Create, vec![input]).await?,
        };
        Ok(if is_flat { rows.pop() } else { refreshed(call, rows).await?.pop() })
    }
}
