//! Checked documents and their plans, in caches of bounded weight.

use std::sync::{
    Arc,
    atomic::{AtomicU64, Ordering},
};

use async_graphql_parser::types::{ExecutableDocument, OperationDefinition, OperationType};
use async_graphql_value::{ConstValue, Name, Variables};
use quick_cache::{Weighter, sync::Cache};
use smallvec::SmallVec;

use super::{
    ObjectPlan,
    planner::{Planner, conditions, is_true},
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

struct Prepared {
    id: u64,
    text: Arc<str>,
    document: ExecutableDocument,
    /// The variables of each operation, in the document's order.
    variables: Vec<Vec<Variable>>,
    conditions: Vec<Name>,
}

/// An operation that is ready to run.
pub(crate) struct Operation {
    prepared: Arc<Prepared>,
    position: usize,
    pub ty: OperationType,
    pub root: Arc<ObjectPlan>,
    pub variables: Variables,
}

impl Operation {
    pub(crate) fn text(&self) -> &str {
        &self.prepared.text
    }

    pub(crate) fn name(&self) -> Option<&str> {
        Some(self.prepared.document.operations.iter().nth(self.position)?.0?)
    }

    pub(crate) fn syntax(&self) -> Option<(&ExecutableDocument, &OperationDefinition)> {
        let document = &self.prepared.document;
        Some((document, &document.operations.iter().nth(self.position)?.1.node))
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
    pub(crate) async fn operation(
        self: &Arc<Self>,
        query: String,
        name: Option<&str>,
        mut variables: Variables,
    ) -> Result<Operation, Vec<ResponseError>> {
        let prepared = match self.plans.documents.get(query.as_str()) {
            Some((prepared, _)) => prepared,
            None if query.len() <= BYTES_CHECKED_IN_PLACE => Box::pin(self.prepare(query.clone())).await?,
            None => self.prepare_elsewhere(query.clone()).await?,
        };
        let (position, definition) = choose(&prepared.document, name).map_err(ResponseError::only)?;
        Variable::settle_all(&prepared.variables[position], self, &mut variables).map_err(|error| vec![error])?;
        let key = (prepared.id, position, prepared.conditions.iter().map(|it| is_true(&variables, it)).collect());
        let root = match self.plans.plans.get(&key) {
            Some((root, _)) => root,
            None => {
                let root = match definition.ty {
                    OperationType::Query => self.roots.query,
                    OperationType::Mutation => self.roots.mutation,
                    OperationType::Subscription => self.roots.subscription,
                };
                let unserved = || ResponseError::only(Error::bad_input(format!("No {} is served.", definition.ty)));
                let mut planner = Planner::new(self, &prepared.document, &variables);
                let root = planner.object(root.ok_or_else(unserved)?, &[&definition.selection_set.node]);
                let root = root.map_err(ResponseError::only)?;
                let weight = planner.entries * WEIGHT_OF_ENTRY + query.len() * WEIGHT_OF_QUERY_BYTE;
                self.plans.plans.insert(key, (root.clone(), weight));
                root
            }
        };
        Ok(Operation { ty: definition.ty, prepared, position, root, variables })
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

fn choose<'d>(document: &'d ExecutableDocument, name: Option<&str>) -> Result<(usize, &'d OperationDefinition), Error> {
    let mut operations = document.operations.iter().enumerate();
    let found = match name.filter(|name| !name.is_empty()) {
        Some(name) => operations.find(|(_, (own, _))| own.is_some_and(|own| own == name)),
        None if operations.len() == 1 => operations.next(),
        None => {
            return Err(Error::bad_input("The document has several operations, so \"operationName\" must name one."));
        }
    };
    let unknown = || Error::bad_input(format!("The document has no operation \"{:.100}\".", name.unwrap_or_default()));
    found.map(|(position, (_, operation))| (position, &operation.node)).ok_or_else(unknown)
}
