//! The rules of one argument.

use crate::error::{NoSuchRule, RuleError};
use crate::parse;
use crate::rules::comparison::Comparison;
use crate::rules::external::External;
use crate::rules::kind::Kind;
use crate::rules::{Modifier, Rule};

/// The parsed rules of one argument, with its display name and messages.
#[derive(Clone, Debug)]
pub struct RuleSet {
    pub(crate) entries: Vec<Entry>,
    pub(crate) attribute: Option<String>,
}

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    /// The position among the rules as given.
    pub(crate) index: usize,
    /// The usual spelling of a built-in rule, or a custom rule's name as written.
    pub(crate) name: String,
    pub(crate) rule: Rule,
    pub(crate) message: Option<String>,
}

impl RuleSet {
    /// Parses rules such as `required` and `between:2,40`, one in each string.
    ///
    /// A name for which `is_custom` holds becomes an [`External::Custom`], even if a built-in rule has it too.
    ///
    /// # Errors
    ///
    /// One for each rule that is unknown or unsupported, or whose parameters are wrong.
    pub fn parse(rules: &[String], is_custom: &dyn Fn(&str) -> bool) -> Result<Self, Vec<RuleError>> {
        Ok(Self { entries: parse::entries(rules, is_custom)?, attribute: None })
    }

    /// Makes these the rules of a whole list: unless `array` is among them, it is checked first. No rule index changes.
    #[must_use]
    pub fn for_list(mut self) -> Self {
        if !self.has(|rule| matches!(rule, Rule::Kind(Kind::Array { .. }))) {
            let rule = Rule::Kind(Kind::Array { allowed: Vec::new() });
            self.entries.insert(0, Entry { index: 0, name: "array".to_owned(), rule, message: None });
        }
        self
    }

    /// Sets what `:attribute` stands for in messages.
    #[must_use]
    pub fn attribute(mut self, name: String) -> Self {
        self.attribute = Some(name);
        self
    }

    /// Replaces the message of the rule with this name.
    ///
    /// # Errors
    ///
    /// If the set has no such rule.
    pub fn message(mut self, rule: &str, template: impl Into<String>) -> Result<Self, NoSuchRule> {
        let template = template.into();
        let usual = parse::usual_name(rule);
        let mut found = false;
        for entry in self.entries.iter_mut().filter(|entry| entry.name == rule || Some(&*entry.name) == usual) {
            entry.message = Some(template.clone());
            found = true;
        }
        if found { Ok(self) } else { Err(NoSuchRule(rule.to_owned())) }
    }

    /// The rules that a [`Host`](crate::Host) will be asked about, each with its rule index.
    pub fn externals(&self) -> impl Iterator<Item = (usize, &External)> {
        self.entries.iter().filter_map(|entry| match &entry.rule {
            Rule::External(delegated) => Some((entry.index, &delegated.external)),
            _ => None,
        })
    }

    /// The siblings that the rules name, each with its rule index. Of a dotted name, this is the first part.
    pub fn references(&self) -> impl Iterator<Item = (usize, &str)> {
        self.entries.iter().flat_map(|entry| entry.rule.references().iter().map(|other| (entry.index, other.name())))
    }

    /// Whether a bare `confirmed` needs the sibling `<name>_confirmation`, which [`Self::references`] cannot name.
    pub fn needs_confirmation(&self) -> bool {
        self.has(|rule| matches!(rule, Rule::Comparison(Comparison::Confirmed)))
    }

    pub(crate) fn has(&self, predicate: impl Fn(&Rule) -> bool) -> bool {
        self.entries.iter().any(|entry| predicate(&entry.rule))
    }

    pub(crate) fn has_modifier(&self, modifier: Modifier) -> bool {
        self.has(|rule| matches!(rule, Rule::Modifier(own) if *own == modifier))
    }
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::testing::{TestHost, messages, parse};

    #[test]
    fn references_are_names_and_never_numbers_or_dates() {
        let set = parse("gt:5 | lt:top | after:today | before:end.at | required_with:a,b | unique:users,email,[id]");
        assert_eq!(set.references().collect::<Vec<_>>(), [(1, "top"), (3, "end"), (4, "a"), (4, "b"), (5, "id")]);
        assert!(!set.needs_confirmation());
        assert!(parse("confirmed").needs_confirmation());
    }

    #[test]
    fn a_message_needs_its_rule() {
        assert!(parse("int").message("integer", "x").is_ok());
        assert!(parse("App\\Even").message("App\\Even", "x").is_ok());
        let error = parse("min:3").message("max", "x").unwrap_err();
        assert_eq!(error.to_string(), "there is a message for `max`, which is not among the rules");
    }

    #[test]
    fn a_list_implies_array_and_keeps_its_indices() {
        let set = parse("max:3 | exists:roles,id").for_list();
        assert_eq!(set.externals().map(|(index, _)| index).collect::<Vec<_>>(), [1]);
        assert_eq!(messages(&set, &json!({"v": null}), "v", &TestHost::default()), ["V must be a list or an object."]);
    }
}
