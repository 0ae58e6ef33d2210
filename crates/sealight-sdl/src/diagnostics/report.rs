//! The report of all faults, with their source lines.

use std::fmt;

use annotate_snippets::{AnnotationKind, Group, Level, Origin, Renderer, Snippet};

use super::sources::Line;
use crate::{Fault, Sources, Span};

/// A line of more bytes than this is cut down to the stretch around the fault.
const LONGEST_LINE: usize = 240;
/// The bytes that a cut line keeps on each side of the place.
const CONTEXT: usize = 40;

/// Everything that is wrong with a schema.
///
/// `Debug` shows the same report as `Display`, so that it stays readable when `main` returns it.
#[derive(Clone)]
pub struct SchemaError {
    faults: Vec<Fault>,
    sources: Sources,
}

impl SchemaError {
    pub(super) fn new(mut faults: Vec<Fault>, sources: Sources) -> Self {
        faults.sort_by_key(|fault| (fault.span() == Span::default(), fault.span()));
        Self { faults, sources }
    }

    /// The faults, sorted by place; those without one come last.
    pub fn faults(&self) -> &[Fault] {
        &self.faults
    }

    /// The file and the line of one of the faults, if it has a place.
    pub fn locate(&self, fault: &Fault) -> Option<(&str, usize)> {
        self.sources.locate(fault.span())
    }

    /// The report, in colour for a terminal or else plain.
    pub fn render(&self, colour: bool) -> String {
        let renderer = if colour { Renderer::styled() } else { Renderer::plain() };
        // Wide enough for a line of tabs, so that the renderer never cuts a line itself.
        let renderer = renderer.term_width(LONGEST_LINE * 8);
        let mut report = String::new();
        for fault in &self.faults {
            report += &renderer.render(&[self.group(fault)]);
            report += "\n\n";
        }
        let count = self.faults.len();
        report + &format!("the schema has {count} {}", if count == 1 { "fault" } else { "faults" })
    }

    fn group<'a>(&'a self, fault: &'a Fault) -> Group<'a> {
        let mut group = Group::with_title(Level::ERROR.primary_title(fault.message()));
        if let Some(line) = self.sources.line(fault.span()) {
            group = show(group, &line, AnnotationKind::Primary, None);
        }
        for (span, text) in &fault.notes {
            group = match self.sources.line(*span) {
                Some(line) => show(group, &line, AnnotationKind::Context, Some(text)),
                None => group.element(Level::NOTE.message(text)),
            };
        }
        group.elements(fault.helps.iter().map(|help| Level::HELP.message(help)))
    }
}

fn show<'a>(group: Group<'a>, line: &Line<'a>, kind: AnnotationKind, label: Option<&'a str>) -> Group<'a> {
    let Line { file, number, text, ref marked } = *line;
    if text.len() <= LONGEST_LINE {
        let mark = kind.span(marked.clone()).label(label);
        return group.element(Snippet::source(text).path(file).line_start(number).annotation(mark));
    }
    // A snippet of the stretch would get the wrong column, so it is quoted in a note.
    let from = text.floor_char_boundary(marked.start.saturating_sub(CONTEXT));
    let stretch = text.get(from..text.floor_char_boundary(marked.start + CONTEXT)).unwrap_or_default();
    let column = text.get(..marked.start).map_or(0, |before| before.chars().count()) + 1;
    let label = label.map(|label| format!("{label}, ")).unwrap_or_default();
    group
        .element(Origin::path(file).line(number).char_column(column))
        .element(Level::NOTE.message(format!("{label}near `{stretch}`")))
}

impl fmt::Display for SchemaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.render(false))
    }
}

impl fmt::Debug for SchemaError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

impl std::error::Error for SchemaError {}
