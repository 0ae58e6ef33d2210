//! The specification's own schema directives, which every schema has and clients may see.

use std::sync::LazyLock;

use crate::{Document, Faults, Sources, quote};

/// The reason of a `@deprecated` that gives none.
pub(crate) const DEFAULT_REASON: &str = "No longer supported";

pub(crate) static STANDARD: LazyLock<Document> = LazyLock::new(|| {
    let sdl = format!(
        "directive @deprecated(reason: String = {}) on FIELD_DEFINITION | ARGUMENT_DEFINITION | INPUT_FIELD_DEFINITION | ENUM_VALUE
         directive @specifiedBy(url: String!) on SCALAR
         directive @oneOf on INPUT_OBJECT",
        quote(DEFAULT_REASON)
    );
    // The text is thrown away, so no fault may point into these definitions.
    Sources::default().add("standard.graphql", &sdl, &mut Faults::default())
});
