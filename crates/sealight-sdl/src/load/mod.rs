//! Schema files to one document: decoding, `#import` and `extend`.

mod decode;
mod imports;
mod loader;
mod merge;
mod store;
#[cfg(test)]
mod tests;

use std::path::PathBuf;

pub(crate) use decode::normalise;
pub use decode::{DecodeError, decode_text};
use include_dir::Dir;
use loader::Loader;
use store::Store;

use crate::{Document, Faults, Sources};

/// Where a schema, or a part of one, comes from.
#[derive(Clone, Debug)]
pub struct SchemaSource(Origin);

#[derive(Clone, Debug)]
enum Origin {
    File(Store, PathBuf),
    Text(String),
}

impl SchemaSource {
    /// A file on disk, with everything that it imports.
    pub fn file(path: impl Into<PathBuf>) -> Self {
        Self(Origin::File(Store::Disk, path.into()))
    }

    /// A text, which faults call `schema.graphql`. It has no folder, so it cannot `#import`.
    pub fn text(text: impl Into<String>) -> Self {
        Self(Origin::Text(text.into()))
    }

    /// The file `root` of a folder embedded with `include_dir!`, with everything that it imports from that folder.
    pub fn embedded(folder: &'static Dir<'static>, root: impl Into<PathBuf>) -> Self {
        Self(Origin::File(Store::Embedded(folder), root.into()))
    }
}

/// Reads the sources and their imports, each file once, and merges extensions into their types.
///
/// Returns `None` if a file cannot be read or parsed, once the faults of all files are reported. A definition that
/// repeats another, or an extension that fits nothing, is reported and left out of the document.
pub fn load(sources_of_schema: &[SchemaSource], sources: &mut Sources, faults: &mut Faults) -> Option<Document> {
    let mut loader = Loader::new(sources, faults);
    for SchemaSource(origin) in sources_of_schema {
        match origin {
            Origin::File(store, path) => loader.file(*store, path),
            Origin::Text(text) => loader.text("schema.graphql", text),
        }
    }
    loader.finish()
}

impl Sources {
    /// Parses and merges one free-standing text. If it does not parse, the document is empty.
    pub fn add(&mut self, name: &str, text: &str, faults: &mut Faults) -> Document {
        let mut loader = Loader::new(self, faults);
        loader.text(name, text);
        loader.finish().unwrap_or_default()
    }
}
