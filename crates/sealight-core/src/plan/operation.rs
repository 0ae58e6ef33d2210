//! One operation of a document, with its variables and its plan.

use std::sync::Arc;

use async_graphql_parser::types::{ExecutableDocument, OperationDefinition, OperationType};
use async_graphql_value::Variables;

use super::{ObjectPlan, cache::Prepared, planner::Planner, variables::Variable};
use crate::{Error, response::ResponseError, schema::Schema};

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

impl Schema {
    pub(crate) async fn operation(
        self: &Arc<Self>,
        query: String,
        name: Option<&str>,
        mut variables: Variables,
    ) -> Result<Operation, Vec<ResponseError>> {
        let prepared = self.prepared(query).await?;
        let (position, definition) = choose(&prepared.document, name).map_err(ResponseError::only)?;
        Variable::settle_all(&prepared.variables[position], self, &mut variables).map_err(|error| vec![error])?;
        let root = prepared.plan(self, position, &variables, || {
            let root = match definition.ty {
                OperationType::Query => self.roots.query,
                OperationType::Mutation => self.roots.mutation,
                OperationType::Subscription => self.roots.subscription,
            };
            let root = root.ok_or_else(|| Error::bad_input(format!("No {} is served.", definition.ty)))?;
            let mut planner = Planner::new(self, &prepared.document, &variables);
            Ok((planner.object(root, &[&definition.selection_set.node])?, planner.entries))
        });
        let root = root.map_err(ResponseError::only)?;
        Ok(Operation { ty: definition.ty, prepared, position, root, variables })
    }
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
