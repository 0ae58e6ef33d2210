//! One text to its definitions, through async-graphql's parser.

mod generated;
mod lower;
mod places;
mod prepare;
#[cfg(test)]
mod tests;

pub use generated::{parse_directive_use, parse_field, parse_input, parse_type_ref, parse_types};
use lower::Lowering;
pub(crate) use places::Places;

use crate::{
    DirectiveDef, Fault, SchemaDef, Span, TypeDef,
    syntax::{self, SyntaxError, lexer},
};

const MAX_NESTING: usize = 64;

/// One top-level block of a text.
#[derive(Debug)]
pub(crate) enum Definition {
    Schema { schema: SchemaDef, span: Span, extends: bool },
    Type { ty: TypeDef, extends: bool },
    Directive(DirectiveDef),
}

impl Definition {
    pub(crate) fn span(&self) -> Span {
        match self {
            Self::Schema { span, .. } => *span,
            Self::Type { ty, .. } => ty.name.span(),
            Self::Directive(directive) => directive.name.span(),
        }
    }
}

/// Parses a text whose line ends are normalised.
pub(crate) fn parse(text: &str, places: &Places) -> Result<Vec<Definition>, Fault> {
    let fault = |error: SyntaxError| {
        let start = places.offset(error.line, error.column);
        let length = text.get(start..).and_then(|rest| lexer::tokens(rest).next()).map_or(0, |it| it.text.len());
        Fault::new(error.message).at(places.span(start..start + length))
    };
    syntax::check(text, MAX_NESTING).map_err(fault)?;
    if lexer::tokens(text).next().is_none() {
        return Ok(Vec::new());
    }
    let prepared = prepare::prepare(text);
    let document = async_graphql_parser::parse_schema(&prepared.text)
        .map_err(|error| fault(syntax::explain(&prepared.text, &error)))?;
    let lowering = Lowering { text, places, prepared: &prepared };
    Ok(document.definitions.into_iter().map(|definition| lowering.definition(definition)).collect())
}
