//! What the tests of several modules share.

use crate::{Document, Faults, Sources};

/// The document of a text that has no faults.
pub(crate) fn document(sdl: &str) -> Document {
    let (mut sources, mut faults) = (Sources::default(), Faults::default());
    let document = sources.add("schema.graphql", sdl, &mut faults);
    assert!(faults.is_empty(), "{}", faults.into_error(sources));
    document
}

/// The faults of a text and of a check of it, each as `line: fault`.
pub(crate) fn faults_of(sdl: &str, check: impl FnOnce(&mut Document, &mut Faults)) -> Vec<String> {
    let (mut sources, mut faults) = (Sources::default(), Faults::default());
    check(&mut sources.add("schema.graphql", sdl, &mut faults), &mut faults);
    let error = faults.into_error(sources.clone());
    let line = |span| sources.locate(span).map_or(0, |(_, line)| line);
    error.faults().iter().map(|fault| format!("{}: {fault}", line(fault.span()))).collect()
}
