//! Decides whether a request's document may run, and answers its introspection fields.
//!
//! Each step of [`Validator::check`] relies on those before it: `size` makes recursion and expansion safe, `dynamic`
//! has async-graphql check the document's structure, and `rules` adds what async-graphql lacks or gets wrong.

mod dynamic;
mod expand;
mod fault;
mod introspection;
mod rules;
mod schema;
mod size;
#[cfg(test)]
mod tests;

use std::sync::Arc;

use async_graphql::Variables;
use async_graphql_parser::{
    Pos, Positioned,
    types::{ExecutableDocument, Field, OperationDefinition},
};
use async_graphql_value::ConstValue;
use sealight_sdl::{Document, syntax};

pub(crate) use self::fault::RequestFault;
use self::{dynamic::Structure, schema::Schema};

/// Every walk over a document recurses once for each level, so no setting may raise the nesting beyond this.
pub(crate) const NESTING_CEILING: usize = 128;

/// How large a document may be.
#[derive(Clone, Copy, Debug)]
pub(crate) struct DocumentLimits {
    /// Brackets inside one another, and selection sets inside one another with fragments expanded.
    pub nesting: usize,
    /// Fields inside one another.
    pub depth: usize,
    /// Fields, spreads and inline fragments in the whole document, with fragments expanded.
    pub selections: usize,
}

/// A document that is valid and within the limits.
#[derive(Debug)]
pub(crate) struct Checked {
    /// The document as the client wrote it.
    pub document: ExecutableDocument,
    /// The selections of all its operations, with fragments expanded.
    pub selections: usize,
}

/// Judges a literal for the named custom scalar.
type ScalarCheck<'a> = dyn Fn(&str, &ConstValue) -> Result<(), String> + Sync + 'a;

/// Validation and introspection for one schema.
pub(crate) struct Validator {
    schema: Schema,
    structure: Structure,
}

impl Validator {
    /// Takes a schema that has passed the type-system checks.
    pub(crate) fn new(schema: Arc<Document>) -> Result<Self, String> {
        Ok(Self { structure: Structure::new(&schema)?, schema: Schema::new(schema) })
    }

    /// Parses `query` and validates all its operations. `scalars` sees each literal of a custom scalar that is not
    /// null and holds no variable.
    pub(crate) async fn check(
        &self,
        query: &str,
        limits: DocumentLimits,
        scalars: &ScalarCheck<'_>,
    ) -> Result<Checked, Vec<RequestFault>> {
        let limits = DocumentLimits { nesting: limits.nesting.min(NESTING_CEILING), ..limits };
        let document = parse(query, limits.nesting).map_err(|error| {
            let fault = RequestFault::new(error.message, [Pos { line: error.line, column: error.column }]);
            vec![RequestFault { is_over_limit: error.is_too_deep, ..fault }]
        })?;
        let selections = size::measure(&self.schema, &document, query.len(), limits).map_err(|fault| vec![fault])?;
        self.structure.check(&document).await?;
        rules::check(&self.schema, &document, limits, scalars)?;
        Ok(Checked { document, selections })
    }

    /// The value of one response key that selects `__schema` or `__type` at the root of a checked operation. `fields`
    /// are the occurrences of that key that are not skipped.
    pub(crate) fn introspect(
        &self,
        document: &ExecutableDocument,
        operation: &OperationDefinition,
        fields: &[Positioned<Field>],
        variables: &Variables,
    ) -> Result<ConstValue, Vec<RequestFault>> {
        introspection::answer(&self.schema, document, operation, fields, variables).map_err(|fault| vec![fault])
    }
}

fn parse(query: &str, nesting: usize) -> Result<ExecutableDocument, syntax::SyntaxError> {
    syntax::check(query, nesting)?;
    async_graphql_parser::parse_query(query).map_err(|error| syntax::explain(query, &error))
}
