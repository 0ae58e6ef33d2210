use sealight_core::{Directive, SchemaBinder};
use sealight_sdl::{DirectiveUse, Document, Fault};

use super::uses;

pub(crate) struct ComposeDirective;

impl Directive for ComposeDirective {
    fn definition(&self) -> &str {
        r#""Federation: passes a directive on to the supergraph. One that the schema defines then needs no code."
        directive @composeDirective("The directive's name, with its `@`." name: String!) repeatable on SCHEMA"#
    }

    fn admits(&self, document: &Document, name: &str) -> bool {
        composed(document).any(|(composed, _)| composed == name)
    }

    fn bind_schema(&self, schema: &mut SchemaBinder<'_>) -> Result<(), Fault> {
        let known = || schema.document().directives.keys().chain(schema.definitions().directives.keys());
        for (name, directive) in composed(schema.document()).filter(|(name, _)| known().all(|it| it != name)) {
            let fault = Fault::new(format!("there is no directive `@{name}` to compose")).suggest(name, known());
            schema.report(fault.at(directive.span_of("name")));
        }
        Ok(())
    }
}

/// The name of each directive that goes into the supergraph, and the use that says so.
pub(super) fn composed(document: &Document) -> impl Iterator<Item = (&str, &DirectiveUse)> {
    uses(&document.schema.directives, "composeDirective")
        .filter_map(|it| Some((it.text("name")?.trim_start_matches('@'), it)))
}
