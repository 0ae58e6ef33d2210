//! One thing that is wrong with a schema, and the list that collects them.

use std::fmt;

use indexmap::IndexSet;

use crate::{SchemaError, Sources, Span};

/// One thing that is wrong with a schema.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Fault {
    message: String,
    span: Span,
    pub(super) notes: Vec<(Span, String)>,
    pub(super) helps: Vec<String>,
    listed: Listed,
    missing_code: Option<Box<str>>,
}

/// When a fault is worth a place in the report.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Listed {
    Always,
    Once,
    IfAlone,
}

impl Fault {
    /// A fault that has no place yet.
    pub fn new(message: impl Into<String>) -> Self {
        let (notes, helps) = (Vec::new(), Vec::new());
        let message = message.into();
        Self { message, span: Span::default(), notes, helps, listed: Listed::Always, missing_code: None }
    }

    /// Reports the fault only at the first place where it is met, because one change mends all of them.
    #[must_use]
    pub fn once(self) -> Self {
        Self { listed: Listed::Once, ..self }
    }

    /// Marks the fault as the consequence of one that has been reported, so that it is left out.
    #[must_use]
    #[doc(hidden)]
    pub fn follow_up(self) -> Self {
        Self { listed: Listed::IfAlone, ..self }
    }

    /// Places the fault.
    #[must_use]
    pub fn at(self, span: Span) -> Self {
        Self { span, ..self }
    }

    /// Places the fault unless it has a place already.
    #[must_use]
    pub fn or_at(self, span: Span) -> Self {
        if self.span == Span::default() { self.at(span) } else { self }
    }

    /// Adds another place, with a label.
    #[must_use]
    pub fn note_at(mut self, span: Span, text: impl Into<String>) -> Self {
        self.notes.push((span, text.into()));
        self
    }

    /// Adds advice on how to mend the fault.
    #[must_use]
    pub fn help(mut self, text: impl Into<String>) -> Self {
        self.helps.push(text.into());
        self
    }

    /// Marks the fault as one that the application's code would mend. `noun` says what kind, as in "resolver".
    #[must_use]
    pub fn for_want_of(self, noun: &str, name: impl fmt::Display) -> Self {
        Self { missing_code: Some(format!("the {noun} {name}").into()), ..self }
    }

    /// The code that would mend the fault, such as "the resolver Blog@visible".
    pub fn missing_code(&self) -> Option<&str> {
        self.missing_code.as_deref()
    }

    /// Asks "did you mean" if a candidate is a near miss for what was written, whatever the case of either.
    #[must_use]
    pub fn suggest(self, written: &str, candidates: impl IntoIterator<Item = impl AsRef<str>>) -> Self {
        let lower = written.to_lowercase();
        let length = lower.chars().count();
        // Any one-letter name is a single edit from any other.
        let tolerance = if length < 2 { 0 } else { (length / 3).clamp(1, 4) };
        let nearest = candidates
            .into_iter()
            .filter(|it| it.as_ref() != written && it.as_ref().chars().count().abs_diff(length) <= tolerance)
            .map(|it| (strsim::osa_distance(&lower, &it.as_ref().to_lowercase()), it))
            .filter(|(distance, _)| *distance <= tolerance)
            // The name breaks ties, so that the order of a hash map cannot change the report.
            .min_by(|a, b| (a.0, a.1.as_ref()).cmp(&(b.0, b.1.as_ref())));
        match nearest {
            Some((_, name)) => self.help(format!("did you mean `{}`?", name.as_ref())),
            None => self,
        }
    }

    /// Puts what the fault is about in front of its message.
    pub(crate) fn within(self, subject: &str) -> Self {
        Self { message: format!("{subject}: {}", self.message), ..self }
    }

    /// What is wrong, without notes or advice.
    pub fn message(&self) -> &str {
        &self.message
    }

    /// Where it is wrong; the default span if nowhere in particular.
    pub fn span(&self) -> Span {
        self.span
    }
}

/// The message, then each piece of advice in parentheses.
impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)?;
        self.helps.iter().try_for_each(|help| write!(f, " ({help})"))
    }
}

impl std::error::Error for Fault {}

/// The faults found so far.
#[derive(Debug, Default)]
pub struct Faults(IndexSet<Fault>);

impl Faults {
    /// Adds a fault, unless it would say nothing new.
    pub fn push(&mut self, fault: Fault) {
        let is_news = match fault.listed {
            Listed::Always => true,
            Listed::Once => self.0.iter().all(|known| known.message != fault.message),
            Listed::IfAlone => self.0.is_empty(),
        };
        if is_news {
            self.0.insert(fault);
        }
    }

    /// Whether nothing is wrong so far.
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// The number of distinct faults.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Joins the faults to the texts that they point into.
    pub fn into_error(self, sources: Sources) -> SchemaError {
        SchemaError::new(self.0.into_iter().collect(), sources)
    }
}

impl Extend<Fault> for Faults {
    fn extend<I: IntoIterator<Item = Fault>>(&mut self, faults: I) {
        faults.into_iter().for_each(|fault| self.push(fault));
    }
}
