//! The disk and an embedded folder behind one interface, so that imports mean the same in both.

use std::{
    borrow::Cow,
    collections::BTreeSet,
    fs, io,
    path::{Component, Path, PathBuf},
};

use glob::{MatchOptions, Pattern};
use include_dir::{Dir, DirEntry};

use crate::Fault;

/// As in a shell, a wildcard skips hidden files, such as those that editors leave beside the real ones.
const MATCHING: MatchOptions =
    MatchOptions { case_sensitive: true, require_literal_separator: true, require_literal_leading_dot: true };

#[derive(Clone, Copy, Debug)]
pub(super) enum Store {
    Disk,
    Embedded(&'static Dir<'static>),
}

/// What all paths to one file have in common.
#[derive(PartialEq, Eq, Hash)]
pub(super) enum Identity {
    Disk(PathBuf),
    Embedded(*const DirEntry<'static>),
}

pub(super) struct Entry {
    pub(super) path: PathBuf,
    /// False for a link to a folder, which could lead `**` in a circle.
    is_real_folder: bool,
}

impl Entry {
    pub(super) fn name(&self) -> Cow<'_, str> {
        self.path.file_name().unwrap_or_default().to_string_lossy()
    }
}

impl Store {
    pub(super) fn identify(self, path: &Path) -> io::Result<Identity> {
        match self {
            Self::Disk => fs::canonicalize(path).map(Identity::Disk),
            Self::Embedded(root) => embedded(root, path).map(|entry| Identity::Embedded(entry)),
        }
    }

    pub(super) fn read(self, path: &Path) -> io::Result<Cow<'static, [u8]>> {
        match self {
            Self::Disk => fs::read(path).map(Cow::Owned),
            Self::Embedded(root) => match embedded(root, path)? {
                DirEntry::File(file) => Ok(Cow::Borrowed(file.contents())),
                DirEntry::Dir(_) => Err(io::ErrorKind::IsADirectory.into()),
            },
        }
    }

    pub(super) fn is_folder(self, path: &Path) -> bool {
        match self {
            Self::Disk => Path::new(".").join(path).is_dir(),
            Self::Embedded(root) => embedded_folder(root, path).is_ok(),
        }
    }

    pub(super) fn list(self, folder: &Path) -> io::Result<Vec<Entry>> {
        match self {
            Self::Disk => fs::read_dir(Path::new(".").join(folder))?
                .map(|entry| {
                    let entry = entry?;
                    Ok(Entry { path: folder.join(entry.file_name()), is_real_folder: entry.file_type()?.is_dir() })
                })
                .collect(),
            Self::Embedded(root) => {
                let entry = |it: &DirEntry<'_>| Entry {
                    path: folder.join(it.path().file_name().unwrap_or_default()),
                    is_real_folder: it.as_dir().is_some(),
                };
                Ok(embedded_folder(root, folder)?.entries().iter().map(entry).collect())
            }
        }
    }

    /// The files that an import names, sorted. A plain path is returned even if nothing is there.
    pub(super) fn find(self, folder: &Path, target: &str) -> Result<Vec<PathBuf>, Fault> {
        let literal = folder.join(target);
        if !is_pattern(target) || self.identify(&literal).is_ok() {
            return Ok(vec![literal]);
        }
        let mut found = BTreeSet::from([folder.to_owned()]);
        for segment in segments(target) {
            let folders = std::mem::take(&mut found).into_iter().filter(|path| self.is_folder(path));
            for folder in folders {
                found.extend(self.matches(&folder, &segment)?);
            }
        }
        Ok(found.into_iter().filter(|path| self.identify(path).is_ok() && !self.is_folder(path)).collect())
    }

    /// What one segment of a pattern matches in one folder.
    fn matches(self, folder: &Path, segment: &str) -> Result<Vec<PathBuf>, Fault> {
        let list = |folder: &Path| {
            self.list(folder).map_err(|error| Fault::new(format!("cannot list `{}`: {error}", tidy(folder).display())))
        };
        if segment == "**" {
            let (mut found, mut pending) = (Vec::new(), vec![folder.to_owned()]);
            while let Some(folder) = pending.pop() {
                let inner = list(&folder)?.into_iter().filter(|it| it.is_real_folder && !it.name().starts_with('.'));
                pending.extend(inner.map(|it| it.path));
                found.push(folder);
            }
            return Ok(found);
        }
        let literal = folder.join(segment);
        if !is_pattern(segment) || self.identify(&literal).is_ok() {
            return Ok(vec![literal]);
        }
        let pattern = Pattern::new(segment)
            .map_err(|error| Fault::new(format!("`{segment}` is neither a file nor a valid pattern: {}", error.msg)))?;
        Ok(list(folder)?
            .into_iter()
            .filter(|it| pattern.matches_with(&it.name(), MATCHING))
            .map(|it| it.path)
            .collect())
    }
}

fn is_pattern(text: &str) -> bool {
    text.contains(['*', '?', '['])
}

/// Splits a pattern at its separators. A final `**` or `**.graphql` is read as `**/*` or `**/*.graphql`.
fn segments(pattern: &str) -> Vec<String> {
    let mut segments: Vec<_> = Path::new(pattern).iter().map(|it| it.to_string_lossy().into_owned()).collect();
    if let Some(last) = segments.pop_if(|last| last.starts_with("**")) {
        segments.extend(["**".to_owned(), last.replacen("**", "*", 1)]);
    }
    segments
}

fn embedded(root: &'static Dir<'static>, path: &Path) -> io::Result<&'static DirEntry<'static>> {
    let path = tidy(path);
    let folder = embedded_folder(root, path.parent().ok_or(io::ErrorKind::NotFound)?)?;
    let entry = folder.entries().iter().find(|entry| entry.path().file_name() == path.file_name());
    Ok(entry.ok_or(io::ErrorKind::NotFound)?)
}

fn embedded_folder(root: &'static Dir<'static>, path: &Path) -> io::Result<&'static Dir<'static>> {
    let inner = |folder: &'static Dir<'static>, name| folder.dirs().find(|it| it.path().file_name() == Some(name));
    Ok(tidy(path).iter().try_fold(root, inner).ok_or(io::ErrorKind::NotFound)?)
}

/// The path without its `.` and `folder/..` steps. The disk is given the untidied path, in case `folder` is a link.
pub(super) fn tidy(path: &Path) -> PathBuf {
    let mut tidy = PathBuf::new();
    for component in path.components() {
        match component {
            Component::CurDir => {}
            Component::ParentDir if tidy.file_name().is_some() => drop(tidy.pop()),
            other => tidy.push(other),
        }
    }
    tidy
}
