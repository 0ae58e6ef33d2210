//! async-graphql's validator, and all that knows its dynamic schema.
//!
//! It judges a document's structure: fields, leaves, argument names, required arguments, fragments and directives.
//! Its rules for values, variables and merging accept invalid documents, refuse valid ones, and can panic (on a default
//! for a list of an unknown type). So it is shown outlines of the schema and the document, in which those rules find
//! nothing to judge.

mod document;
mod schema;

use std::sync::Arc;

use async_graphql::{
    Request, ServerError, ValidationResult,
    extensions::{Extension, ExtensionContext, ExtensionFactory, NextValidation},
};
use async_graphql_parser::types::ExecutableDocument;
use sealight_sdl::Document;

use super::{RequestFault, fault::Faults};

/// The one field of the outline's subscription root; its type is the real root. No document can spell the name.
///
/// async-graphql's subscription type cannot implement an interface or be the type of a field, as an object can.
const SUBSCRIPTION_ROOT: &str = "subscription root";

/// Checks the structure of documents.
pub(super) struct Structure(async_graphql::dynamic::Schema);

impl Structure {
    pub(super) fn new(schema: &Document) -> Result<Self, String> {
        let builder = schema::outline(schema)
            .extension(StopAfterValidation)
            // Nesting has been bounded before a document gets here.
            .limit_recursive_depth(usize::MAX)
            // Each unknown name would be compared with every field of its type, which a request can make take minutes.
            .disable_suggestions();
        builder.finish().map(Self).map_err(|error| error.to_string())
    }

    /// Takes a document that has been measured.
    pub(super) async fn check(&self, document: &ExecutableDocument) -> Result<(), Vec<RequestFault>> {
        let mut request = Request::new("");
        request.set_parsed_query(document::outline(document));
        let mut errors = self.0.execute(request).await.errors;
        errors.sort_by_key(|error| error.locations.first().copied());

        let mut faults = Faults::default();
        for error in errors {
            faults.add(error.message, error.locations);
        }
        faults.finish()
    }
}

/// Ends a valid request with an empty list of errors, before an operation is chosen.
struct StopAfterValidation;

impl ExtensionFactory for StopAfterValidation {
    fn create(&self) -> Arc<dyn Extension> {
        Arc::new(Self)
    }
}

#[async_trait::async_trait]
impl Extension for StopAfterValidation {
    async fn validation(
        &self,
        ctx: &ExtensionContext<'_>,
        next: NextValidation<'_>,
    ) -> Result<ValidationResult, Vec<ServerError>> {
        next.run(ctx).await?;
        Err(Vec::new())
    }
}
