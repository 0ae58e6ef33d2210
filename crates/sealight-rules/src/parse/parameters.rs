//! Reads what follows the colon of a rule.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use bigdecimal::BigDecimal;

use crate::dates::DateFormat;
use crate::error::Fault;
use crate::reference::Reference;
use crate::value::{Literal, numeral};

/// The parameters not yet read.
pub(crate) struct Parameters<'a> {
    unsplit: &'a str,
    remaining: VecDeque<String>,
    /// The first `date_format` of the set that the rule is in.
    pub(crate) date_format: Option<&'a DateFormat>,
}

impl<'a> Parameters<'a> {
    pub(super) fn new(text: &'a str, date_format: Option<&'a DateFormat>) -> Self {
        Self { unsplit: text, remaining: split(text), date_format }
    }

    pub(super) fn finish(mut self) -> Result<(), Fault> {
        self.optional().map_or(Ok(()), |surplus| Err(Fault::Surplus(surplus)))
    }

    /// Everything, commas included.
    pub(crate) fn unsplit(&mut self) -> &'a str {
        self.remaining.clear();
        self.unsplit
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.remaining.is_empty()
    }

    pub(crate) fn optional(&mut self) -> Option<String> {
        self.remaining.pop_front()
    }

    pub(crate) fn rest(&mut self) -> Vec<String> {
        self.remaining.drain(..).collect()
    }

    pub(crate) fn text(&mut self, what: &'static str) -> Result<String, Fault> {
        self.optional().filter(|text| !text.trim().is_empty()).ok_or(Fault::Missing(what))
    }

    /// One or more values.
    pub(crate) fn texts(&mut self) -> Result<Vec<String>, Fault> {
        if self.is_empty() { Err(Fault::Missing("at least one value")) } else { Ok(self.rest()) }
    }

    pub(crate) fn literals(&mut self) -> Result<Vec<Literal>, Fault> {
        Ok(self.texts()?.iter().map(|text| Literal::new(text)).collect())
    }

    /// Whether the rule's only option is given. `quoted` is that word in backticks, as a fault shows it.
    pub(crate) fn option(&mut self, quoted: &'static str) -> Result<bool, Fault> {
        match self.optional() {
            Some(word) if word.trim() != quoted.trim_matches('`') => Err(Fault::expected(quoted, word)),
            word => Ok(word.is_some()),
        }
    }

    pub(crate) fn number(&mut self) -> Result<BigDecimal, Fault> {
        let text = self.text("a number")?;
        numeral(&text).ok_or_else(|| Fault::expected("a number", text))
    }

    pub(crate) fn count(&mut self) -> Result<usize, Fault> {
        let text = self.text("a count")?;
        text.trim().parse().map_err(|_| Fault::expected("a count", text))
    }

    pub(crate) fn range<T: Ord>(
        &mut self,
        read: fn(&mut Self) -> Result<T, Fault>,
    ) -> Result<RangeInclusive<T>, Fault> {
        let (min, max) = (read(self)?, read(self)?);
        if min > max { Err(Fault::EmptyRange) } else { Ok(min..=max) }
    }

    pub(crate) fn len(&self) -> usize {
        self.remaining.len()
    }

    pub(crate) fn reference(&mut self) -> Result<Reference, Fault> {
        Reference::parse(&self.text("the name of another argument")?)
    }

    /// One or more names.
    pub(crate) fn references(&mut self) -> Result<Vec<Reference>, Fault> {
        (0..self.len().max(1)).map(|_| self.reference()).collect()
    }
}

/// Splits at commas as PHP's `str_getcsv` does: quotes protect a comma, and a doubled quote is a quote.
fn split(text: &str) -> VecDeque<String> {
    let mut fields = VecDeque::new();
    if text.is_empty() {
        return fields;
    }
    let (mut field, mut quoted, mut at_start) = (String::new(), false, true);
    let mut chars = text.chars().peekable();
    while let Some(c) = chars.next() {
        match c {
            '"' if quoted && chars.next_if_eq(&'"').is_some() => field.push('"'),
            '"' if quoted => quoted = false,
            '"' if at_start => {
                field.clear();
                quoted = true;
            }
            '\\' if quoted => field.extend([c].into_iter().chain(chars.next())),
            ',' if !quoted => {
                fields.push_back(std::mem::take(&mut field));
                at_start = true;
                continue;
            }
            _ => field.push(c),
        }
        at_start &= c == ' ';
    }
    fields.push_back(field);
    fields
}
