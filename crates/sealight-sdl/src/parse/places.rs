//! Turns the parser's lines and columns into spans.

use std::ops::Range;

use crate::Span;

/// An index of one text, so that even on a single huge line a look-up costs one binary search.
pub(crate) struct Places {
    /// For each line, the number of characters before it.
    lines: Vec<usize>,
    /// For each character of several bytes: its index, and the surplus of bytes over characters once past it.
    wide: Vec<(usize, usize)>,
    origin: Origin,
}

enum Origin {
    File(u32),
    Generated(Span),
}

impl Places {
    /// For a text that [`Sources`](crate::Sources) keeps under that number.
    pub(crate) fn in_file(text: &str, file: u32) -> Self {
        Self::new(text, Origin::File(file))
    }

    /// For generated text, all of which stands at one span.
    pub(crate) fn all_at(text: &str, span: Span) -> Self {
        Self::new(text, Origin::Generated(span))
    }

    fn new(text: &str, origin: Origin) -> Self {
        let (mut lines, mut wide, mut surplus) = (vec![0], Vec::new(), 0);
        for (index, character) in text.chars().enumerate() {
            if character == '\n' {
                lines.push(index + 1);
            } else if !character.is_ascii() {
                surplus += character.len_utf8() - 1;
                wide.push((index, surplus));
            }
        }
        Self { lines, wide, origin }
    }

    pub(super) fn offset(&self, line: usize, column: usize) -> usize {
        let index = self.lines.get(line.saturating_sub(1)).unwrap_or(&0) + column.saturating_sub(1);
        let last_wide = self.wide.partition_point(|&(at, _)| at < index).checked_sub(1);
        index + last_wide.and_then(|it| self.wide.get(it)).map_or(0, |&(_, surplus)| surplus)
    }

    pub(super) fn span(&self, bytes: Range<usize>) -> Span {
        match self.origin {
            Origin::File(file) => Span::new(file, bytes),
            Origin::Generated(span) => span,
        }
    }
}
