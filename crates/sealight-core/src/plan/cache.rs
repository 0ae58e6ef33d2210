//! Checked documents and their plans, in caches of bounded weight.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use async_graphql_parser::types::ExecutableDocument;
use async_graphql_value::{ConstValue, Name, Variables};
use quick_cache::{Weighter, sync::Cache};
use smallvec::SmallVec;

use super::{
    ObjectPlan,
    planner::{conditions, is_true},
    variables::Variable,
};
use crate::{
    Error,
    response::ResponseError,
    schema::{InputKind, Schema},
    validation::{Checked, DocumentLimits, RequestFault},
};

/// A longer query takes so long to check that it should not hold up an async thread.
const BYTES_CHECKED_IN_PLACE: usize = 32 << 10;
/// Upper estimates of what a parsed document and a plan take in memory.
const WEIGHT_OF_ITEM: usize = 1024;
const WEIGHT_OF_QUERY_BYTE: usize = 32;
const WEIGHT_OF_ENTRY: usize = 512;

/// The document, the position of the operation, and the values of the document's conditions.
type PlanKey = (u64, usize, SmallVec<[bool; 8]>);

pub(crate) struct Plans {
    documents: Cache<Arc<str>, (Arc<Prepared>, usize), ByWeight>,
    plans: Cache<PlanKey, (Arc<ObjectPlan>, usize), ByWeight>,
    next_id: AtomicU64,
}

#[derive(Clone)]
struct ByWeight;

impl<K, V> Weighter<K, (V, usize)> for ByWeight {
    fn weight(&self, _: &K, (_, weight): &(V, usize)) -> u64 {
        (WEIGHT_OF_ITEM + weight) as u64
    }
}

pub(super) struct Prepared {
    id: u64,
    pub text: Arc<str>,
    pub document: ExecutableDocument,
    /// The variables of each operation, in the document's order.
    pub variables: Vec<Vec<Variable>>,
    conditions: Vec<Name>,
}

impl Prepared {
    /// The plan of one operation. `make` gives a new one, with the number of its entries.
    pub(super) fn plan(
        &self,
        schema: &Schema,
        position: usize,
        variables: &Variables,
        make: impl FnOnce() -> Result<(Arc<ObjectPlan>, usize), Error>,
    ) -> Result<Arc<ObjectPlan>, Error> {
        let key = (self.id, position, self.conditions.iter().map(|it| is_true(variables, it)).collect());
        if let Some((root, _)) = schema.plans.plans.get(&key) {
            return Ok(root);
        }
        let (root, entries) = make()?;
        schema
            .plans
            .plans
            .insert(key, (root.clone(), entries * WEIGHT_OF_ENTRY + self.text.len() * WEIGHT_OF_QUERY_BYTE));
        Ok(root)
    }
}

impl Plans {
    pub(crate) fn new(bytes: u64) -> Self {
        let items = usize::try_from(bytes / 16_384).unwrap_or_default().clamp(1, 1 << 16);
        Self {
            documents: Cache::with_weighter(items, bytes / 2, ByWeight),
            plans: Cache::with_weighter(items, bytes / 2, ByWeight),
            next_id: AtomicU64::new(0),
        }
    }
}

impl Schema {
    pub(super) async fn prepared(self: &Arc<Self>, query: String) -> Result<Arc<Prepared>, Vec<ResponseError>> {
        match self.plans.documents.get(query.as_str()) {
            Some((prepared, _)) => Ok(prepared),
            None if query.len() <= BYTES_CHECKED_IN_PLACE => Box::pin(self.prepare(query)).await,
            None => self.prepare_elsewhere(query).await,
        }
    }

    async fn prepare_elsewhere(self: &Arc<Self>, query: String) -> Result<Arc<Prepared>, Vec<ResponseError>> {
        let (schema, runtime) = (self.clone(), tokio::runtime::Handle::current());
        let checking = tokio::task::spawn_blocking(move || runtime.block_on(schema.prepare(query)));
        checking.await.map_err(|error| ResponseError::only(error.into()))?
    }

    async fn prepare(&self, query: String) -> Result<Arc<Prepared>, Vec<ResponseError>> {
        let limits = &self.settings.limits;
        let limits = DocumentLimits { nesting: limits.nesting, depth: limits.depth, selections: limits.selections };
        let check_scalar = |name: &str, value: &ConstValue| match self.inputs.kinds.get(name) {
            Some(InputKind::Leaf(leaf)) => leaf.parse(value).map(drop),
            _ => Ok(()),
        };
        let Checked { document, selections } = self
            .validator
            .check(&query, limits, &check_scalar)
            .await
            .map_err(|faults| faults.into_iter().map(refusal).collect::<Vec<_>>())?;
        let prepared = Arc::new(Prepared {
            text: query.into(),
            id: self.plans.next_id.fetch_add(1, Ordering::Relaxed),
            variables: document.operations.iter().map(|(_, it)| Variable::all_of(self, &document, &it.node)).collect(),
            conditions: conditions(&document),
            document,
        });
        let weight = prepared.text.len() * WEIGHT_OF_QUERY_BYTE + selections * WEIGHT_OF_ENTRY;
        self.plans.documents.insert(prepared.text.clone(), (prepared.clone(), weight));
        Ok(prepared)
    }
}

fn refusal(fault: RequestFault) -> ResponseError {
    let error = match fault.is_over_limit {
        true => Error::over_limit(fault.message),
        false => Error::new(fault.message).with_code("GRAPHQL_VALIDATION_FAILED"),
    };
    ResponseError::new(error, fault.locations)
}
