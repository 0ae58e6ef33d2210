//! The texts that spans point into.

use std::{iter, ops::Range};

use crate::Span;

/// The texts that spans point into.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Sources {
    files: Vec<File>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
struct File {
    name: String,
    text: String,
    line_starts: Vec<usize>,
}

/// The line on which a span starts.
pub(super) struct Line<'a> {
    pub(super) file: &'a str,
    pub(super) number: usize,
    pub(super) text: &'a str,
    /// The span's bytes within `text`, on character boundaries.
    pub(super) marked: Range<usize>,
}

impl Sources {
    /// The name of the file and the number of the line, counted from 1, where a span starts.
    pub fn locate(&self, span: Span) -> Option<(&str, usize)> {
        self.line(span).map(|line| (line.file, line.number))
    }

    /// Keeps a text whose line ends are normalised, and returns the number that its spans carry.
    pub(crate) fn keep(&mut self, name: &str, text: &str) -> u32 {
        let line_starts = iter::once(0).chain(text.match_indices('\n').map(|(at, _)| at + 1)).collect();
        self.files.push(File { name: name.to_owned(), text: text.to_owned(), line_starts });
        u32::try_from(self.files.len()).unwrap_or(0)
    }

    pub(super) fn line(&self, span: Span) -> Option<Line<'_>> {
        let file = self.files.get((span.file as usize).checked_sub(1)?)?;
        let number = file.line_starts.partition_point(|&start| start <= span.start as usize);
        let start = *file.line_starts.get(number.checked_sub(1)?)?;
        let end = file.line_starts.get(number).map_or(file.text.len(), |next| next - 1);
        let text = file.text.get(start..end)?;
        let within = |offset: u32| text.floor_char_boundary((offset as usize).saturating_sub(start));
        Some(Line { file: &file.name, number, text, marked: within(span.start)..within(span.end.max(span.start)) })
    }
}
