//! Which rows a request may read, and which writes it may make, wherever a model is used.

use foldhash::{HashMap, HashSet};
use futures_util::future::BoxFuture;
use sealight_db::{Db, DbError, Filter, Model, Query, RowRules, Trashed, Write};

use crate::{Context, Error, Result};

type Condition = dyn Fn(&Context) -> Filter + Send + Sync;
/// A condition with a name can be lifted.
type RowRule = (Option<String>, Box<Condition>);
pub(crate) type WriteRule = dyn for<'w> Fn(&'w Context, Write<'w>) -> BoxFuture<'w, Result<()>> + Send + Sync;

#[derive(Default)]
pub(crate) struct Rules {
    pub rows: HashMap<Model, Vec<RowRule>>,
    pub writes: HashMap<Model, Vec<Box<WriteRule>>>,
}

impl Rules {
    pub(crate) fn is_empty(&self) -> bool {
        self.rows.is_empty() && self.writes.is_empty()
    }

    fn hides_rows_of(&self, model: &Model) -> bool {
        self.rows.get(model).is_some_and(|rules| rules.iter().any(|(name, _)| name.is_none()))
    }
}

/// The rules for one request. Its context's database is free of them, so that a rule can look at any row.
pub(crate) struct RequestRules(pub Context);

impl RowRules for RequestRules {
    fn filter(&self, model: &Model, lifted: &[String]) -> Filter {
        let rules = self.0.schema().rules.rows.get(model).into_iter().flatten();
        let is_lifted = |name: &String| lifted.iter().any(|it| it == name || it == "*");
        let in_force = rules.filter(|(name, _)| !name.as_ref().is_some_and(is_lifted));
        Filter::all(in_force.map(|(_, filter)| filter(&self.0)))
    }

    fn judges_writes(&self) -> bool {
        let rules = &self.0.schema().rules;
        !rules.writes.is_empty() || rules.rows.keys().any(|model| rules.hides_rows_of(model))
    }

    fn permit<'p>(
        &'p self,
        db: &'p Db,
        model: &'p Model,
        writes: &'p [Write<'p>],
    ) -> BoxFuture<'p, Result<(), DbError>> {
        Box::pin(async move { self.judge(db, model, writes).await.map_err(|error| DbError::Refused(Box::new(error))) })
    }
}

impl RequestRules {
    async fn judge(&self, db: &Db, model: &Model, writes: &[Write<'_>]) -> Result<()> {
        let context = self.0.with_db(db.unrestricted());
        for rule in self.0.schema().rules.writes.get(model).map_or(&[][..], Vec::as_slice) {
            for write in writes {
                rule(&context, *write).await?;
            }
        }
        self.check_links(db, model, writes).await
    }

    /// A foreign key that is written as a plain column must not lead to a hidden row either.
    async fn check_links<'w>(&self, db: &Db, model: &Model, writes: &[Write<'w>]) -> Result<()> {
        let rules = &self.0.schema().rules;
        for reference in self.0.catalog().references(model) {
            if !rules.hides_rows_of(reference.target()) {
                continue;
            }
            let link = |row| reference.is_set_in(row).then(|| reference.key_in(row));
            let new_link = |write: &Write<'w>| {
                link(write.after()?).filter(|key| write.before().and_then(link).as_ref() != Some(key))
            };
            let keys: HashSet<_> = writes.iter().filter_map(new_link).collect();
            let (mut query, columns) = (Query::new(reference.target()), reference.target_columns());
            query.trashed(Trashed::With).without_global_scopes().select(columns.iter().collect());
            if db.find_each(&query, columns, keys.into_iter().collect()).await?.iter().any(Option::is_none) {
                // The same as for a row that does not exist, so that a client cannot tell the two apart.
                let missing = Error::new(sealight_db::Violation::ForeignKey.to_string());
                return Err(missing.with_code("FOREIGN_KEY_VIOLATION"));
            }
        }
        Ok(())
    }
}
