//! Relations for the application's own resolvers, read once for all parents however many of them ask.

use std::sync::Arc;

use foldhash::HashMap;
use sea_orm::{EntityTrait, ModelTrait, TryIntoModel};
use sealight_db::{Filter, Query, Row};
use tokio::sync::Mutex;

use super::Call;
use crate::{Error, Result};

/// The rows of each parent of the whole batch.
type Loaded = Arc<Vec<Vec<Row>>>;

#[derive(Default)]
pub(super) struct Loads {
    filters: Vec<(String, Filter)>,
    loaded: Mutex<HashMap<String, Result<Loaded>>>,
}

impl Loads {
    pub(super) fn for_other_parents(&self) -> Self {
        Self { filters: self.filters.clone(), loaded: Mutex::default() }
    }
}

impl Call {
    /// The rows of the parent's relation, as an entity's models. Dots lead through several relations.
    ///
    /// The first parent that asks has the relation read for all the field's parents, in one statement for each step.
    pub async fn related<M>(&self, relation: &str) -> Result<Vec<M>>
    where
        M: ModelTrait<Entity: EntityTrait<Model = M, ActiveModel: TryIntoModel<M>>>,
    {
        self.related_rows(relation).await?.iter().map(|row| Ok(row.to_entity()?)).collect()
    }

    /// Like [`related`](Self::related), for a model that has no entity.
    pub async fn related_rows(&self, relation: &str) -> Result<Vec<Row>> {
        let loads = self.loads.clone().unwrap_or_default();
        let mut known = loads.loaded.lock().await;
        let loaded = match known.get(relation) {
            Some(loaded) => loaded.clone(),
            None => {
                let loaded = self.load(relation, &loads).await;
                known.entry(relation.to_owned()).or_insert(loaded).clone()
            }
        };
        Ok(loaded?[self.range.clone()].concat())
    }

    /// Narrows what [`related`](Self::related) finds for this relation.
    pub fn filter_related(&mut self, relation: &str, filter: Filter) {
        let mut loads = self.loads.as_deref().map(Loads::for_other_parents).unwrap_or_default();
        loads.filters.push((relation.to_owned(), filter));
        self.loads = Some(Arc::new(loads));
    }

    async fn load(&self, path: &str, loads: &Loads) -> Result<Loaded> {
        let own = |parent: &crate::Data| Some(vec![parent.as_row()?.clone()]);
        let parents = self.parents.iter().map(own).collect::<Option<Vec<_>>>();
        let mut reached = parents.ok_or_else(|| Error::internal(format!("only a row has a relation `{path}`")))?;
        let mut steps = path.split('.').peekable();
        while let Some(name) = steps.next() {
            let rows: Vec<_> = reached.iter().flatten().collect();
            let Some(first) = rows.first() else { break };
            let relation = self.catalog().plain_relation(first.model(), name)?;
            if let Some(unread) = relation.parent_columns().iter().find(|column| first.get(column).is_none()) {
                let (column, field) = (unread.name(), self.field_name());
                return Err(Error::internal(format!(
                    "`{name}` needs the column `{column}`, which `{field}` does not read"
                )));
            }
            let mut query = Query::new(relation.target());
            for (_, filter) in loads.filters.iter().filter(|(own, _)| own == path && steps.peek().is_none()) {
                query.filter(filter.clone());
            }
            let mut related = self.db().related(&relation, &rows, &query).await?.for_parents(Arc::new).into_iter();
            let mut below =
                |rows: &Vec<Row>| related.by_ref().take(rows.len()).flat_map(Arc::unwrap_or_clone).collect();
            reached = reached.iter().map(&mut below).collect();
        }
        Ok(Arc::new(reached))
    }
}
