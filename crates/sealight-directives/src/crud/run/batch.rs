//! `updateMany` and `deleteMany`. They read the rows and write them by key, so that rules and hooks see each one.

use sealight_core::{Call, Data, Error, Resolver, Result};
use sealight_db::{Changes, Row, Value};

use super::{part, selector::locking};
use crate::{
    reading::Rows,
    writing::{input::RowInput, owner::Known},
};

/// How many whole rows are in memory at once.
const AT_ONCE: u64 = 5_000;

pub(super) struct Batch {
    pub rows: Rows,
    pub deletes: bool,
}

impl Resolver for Batch {
    async fn resolve(&self, call: &Call) -> Result<Vec<Data>> {
        if call.arguments().iter().any(|it| it.name() == "where" && it.lacks_variable()) {
            return Err(Error::bad_input("\"where\" names a variable that was not sent, so nothing was changed."));
        }
        let (model, db, mut changes) = (&self.rows.model, call.db(), Changes::default());
        let data = part(call.arguments(), "data").as_object().into_iter().flatten();
        RowInput::new(call, model, data)?.before(call, None, &Known::default(), &mut changes).await?;

        let (mut query, most) = (locking(model), call.settings().limits.objects.max(1));
        self.rows.narrow(call, &mut query).await?;
        let at_once = AT_ONCE.min(most);
        let first = db.rows(query.clone().limit(at_once)).await?;
        // All keys are read before anything is written, because a write can change which rows match.
        let mut keys = Vec::new();
        query.select(model.key().iter().collect());
        let mut has_more = first.len() as u64 == at_once;
        while has_more {
            let page = db.rows(query.clone().slice(at_once + keys.len() as u64, most)).await?;
            has_more = page.len() as u64 == most;
            keys.extend(page.iter().map(Row::key));
        }
        let count = first.len() + keys.len();
        self.write(call, &first, &changes).await?;
        for chunk in keys.chunks(first.len().max(1)) {
            let chunk: Vec<_> = chunk.iter().flatten().cloned().collect();
            let rows = db.unrestricted().rows_with_keys(&locking(model), model.key(), &chunk).await?;
            self.write(call, &rows, &changes).await?;
        }
        Ok(call.for_all(Data::Record([Value::from(count).into()].into())))
    }
}

impl Batch {
    async fn write(&self, call: &Call, rows: &[Row], changes: &Changes) -> Result<()> {
        match self.deletes {
            true => call.db().delete(rows).await?,
            false => call.db().update_all(rows, self.rows.model.key(), changes).await?,
        };
        Ok(())
    }
}
