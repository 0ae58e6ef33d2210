//! Follows imports, and lines up the definitions of all files.

use std::{
    collections::HashSet,
    io,
    path::{Path, PathBuf},
};

use super::{
    decode::{decode_lossy, normalise},
    imports::{Import, imports},
    merge::merge,
    store::{Identity, Store, tidy},
};
use crate::{
    Document, Fault, Faults, Sources, Span,
    parse::{Definition, Places, parse},
};

pub(super) struct Loader<'a> {
    sources: &'a mut Sources,
    faults: &'a mut Faults,
    seen: HashSet<Identity>,
    definitions: Vec<Definition>,
    failed: bool,
}

enum Step {
    Define(Box<Definition>),
    /// A file, and the import that asks for it.
    Read(PathBuf, Span),
}

impl<'a> Loader<'a> {
    pub(super) fn new(sources: &'a mut Sources, faults: &'a mut Faults) -> Self {
        Self { sources, faults, seen: HashSet::new(), definitions: Vec::new(), failed: false }
    }

    pub(super) fn text(&mut self, name: &str, text: &str) {
        let text = normalise(text);
        let file = self.sources.keep(name, &text);
        for import in imports(&text, file) {
            let fault = Fault::new("a schema given as text has no folder to `#import` from").at(import.span);
            self.fail(fault.help("load the schema from a file, or from an embedded folder"));
        }
        let definitions = self.parse(&text, file);
        self.definitions.extend(definitions);
    }

    pub(super) fn file(&mut self, store: Store, root: &Path) {
        // A stack of its own, because a chain of imports may be longer than the call stack is deep.
        let mut pending = vec![Step::Read(root.to_owned(), Span::default())];
        while let Some(step) = pending.pop() {
            match step {
                Step::Define(definition) => self.definitions.push(*definition),
                Step::Read(path, import) => match self.read(store, &path) {
                    Ok(steps) => pending.extend(steps.into_iter().rev()),
                    Err(error) => self.fail(unreadable(store, &path, &error).at(import)),
                },
            }
        }
    }

    pub(super) fn finish(self) -> Option<Document> {
        (!self.failed).then(|| merge(self.definitions, self.faults))
    }

    /// A file's definitions and imports in the order written; nothing if it has been read before.
    fn read(&mut self, store: Store, path: &Path) -> io::Result<Vec<Step>> {
        let identity = store.identify(path)?;
        if self.seen.contains(&identity) {
            return Ok(Vec::new());
        }
        let (text, flaw) = decode_lossy(&store.read(path)?);
        self.seen.insert(identity);
        let file = self.sources.keep(&tidy(path).to_string_lossy(), &text);
        let definitions = match flaw {
            None => self.parse(&text, file),
            Some(flaw) => {
                self.fail(flaw.into_fault(file));
                Vec::new()
            }
        };
        let mut steps: Vec<_> = definitions.into_iter().map(|it| (it.span(), Step::Define(Box::new(it)))).collect();
        for import in imports(&text, file) {
            match resolve(store, path, &import) {
                Ok(paths) => steps.extend(paths.into_iter().map(|path| (import.span, Step::Read(path, import.span)))),
                Err(fault) => self.fail(fault.at(import.span)),
            }
        }
        steps.sort_by_key(|(span, _)| *span);
        Ok(steps.into_iter().map(|(_, step)| step).collect())
    }

    fn parse(&mut self, text: &str, file: u32) -> Vec<Definition> {
        parse(text, &Places::in_file(text, file)).unwrap_or_else(|fault| {
            self.fail(fault);
            Vec::new()
        })
    }

    fn fail(&mut self, fault: Fault) {
        self.failed = true;
        self.faults.push(fault);
    }
}

fn resolve(store: Store, importer: &Path, import: &Import<'_>) -> Result<Vec<PathBuf>, Fault> {
    let Some(target) = import.target else {
        return Err(Fault::new("`#import` needs one path").help("write `#import user.graphql`, with or without quotes"));
    };
    store.find(importer.parent().unwrap_or(Path::new("")), target)
}

fn unreadable(store: Store, path: &Path, error: &io::Error) -> Fault {
    let shown = tidy(path);
    let fault = |reason: &str| Fault::new(format!("cannot read `{}`: {reason}", shown.display()));
    if store.is_folder(path) {
        fault("it is a folder").help("name a file in it; an `#import` can name them all with `/*.graphql`")
    } else if error.kind() == io::ErrorKind::NotFound {
        let neighbours = path.parent().and_then(|folder| store.list(folder).ok()).unwrap_or_default();
        // Without extensions, which would make any two short names look alike.
        let stem = |path: &Path| path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
        let alike = neighbours.iter().filter(|it| strsim::osa_distance(&stem(&it.path), &stem(path)) <= 2);
        let name = path.file_name().unwrap_or_default().to_string_lossy();
        fault("there is no such file").suggest(&name, alike.map(|entry| entry.name()))
    } else {
        fault(&error.to_string())
    }
}
