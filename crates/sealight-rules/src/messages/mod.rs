//! Chooses the template for a failure and fills it in.

mod defaults;
mod template;

use std::collections::HashMap;

use serde_json::Value;

pub use defaults::message_keys;
pub(crate) use template::ordinal_suffix;

use crate::host::Host;
use crate::path::{Place, Segment, dotted};
use crate::rules::{Context, Placeholders};
use crate::set::{Entry, RuleSet};
use crate::value::text;

/// Writes the messages of one rule in one check.
pub(crate) struct Writer<'a, H> {
    set: &'a RuleSet,
    entry: &'a Entry,
    context: &'a Context<'a>,
    host: &'a H,
    placeholders: HashMap<&'a [Segment], Placeholders>,
}

impl<'a, H: Host> Writer<'a, H> {
    pub(crate) fn new(set: &'a RuleSet, entry: &'a Entry, context: &'a Context<'a>, host: &'a H) -> Self {
        Self { set, entry, context, host, placeholders: HashMap::new() }
    }

    /// `suggested` is the template that came with the host's verdict.
    pub(crate) fn write(&mut self, place: Place<'a>, suggested: Option<&str>) -> String {
        let (rule, host) = (&self.entry.rule, self.host);
        let value = place.value().unwrap_or(&Value::Null);
        let template = self.entry.message.as_deref().or(suggested).unwrap_or_else(|| self.keyed_template(value));
        let of_rule = self.placeholders.entry(rule.depends_on(place)).or_insert_with(|| {
            rule.placeholders(place, &|other| {
                let path = other.path(place);
                host.attribute_name(&path).unwrap_or_else(|| display_name(&path, host))
            })
        });

        let attribute = self.set.attribute.clone().unwrap_or_else(|| display_name(place.path, host));
        let input = match value {
            Value::Null => Some("empty".into()),
            Value::Bool(flag) => Some(flag.to_string().into()),
            _ => text(value),
        };
        template::fill(template, |name| match name {
            "attribute" => Some(attribute.clone()),
            "input" => input.as_deref().map(str::to_owned),
            _ => match of_rule.iter().find(|(known, _)| *known == name) {
                Some((_, text)) => Some(text.clone()),
                None => template::position(name, place.path),
            },
        })
    }

    fn keyed_template(&self, value: &Value) -> &'a str {
        let key = match self.entry.rule.unit(value, self.context) {
            Some(unit) => format!("{}.{}", self.entry.name, unit.key()),
            None => self.entry.name.clone(),
        };
        let host = self.host;
        let find = |key: &str| host.message(key).or_else(|| defaults::template(key));
        find(&key).or_else(|| find(defaults::CUSTOM)).unwrap_or_default()
    }
}

/// The application's name for the path or for its last key, or else the path in words: `input.first name`.
fn display_name(path: &[Segment], host: &impl Host) -> String {
    let general = path.iter().map(|segment| segment.key().unwrap_or("*")).collect::<Vec<_>>().join(".");
    let last = path.iter().rev().find_map(Segment::key).unwrap_or_default();
    if let Some(name) = [&general, last].iter().find_map(|name| host.message(&format!("attributes.{name}"))) {
        return name.to_owned();
    }
    let mut words = String::new();
    for c in dotted(path).chars() {
        if c.is_ascii_uppercase() && !words.is_empty() {
            words.push(' ');
        }
        words.push(if c == '_' { ' ' } else { c.to_ascii_lowercase() });
    }
    words
}

#[cfg(test)]
mod tests {
    use serde_json::json;

    use crate::testing::{TestHost, messages, parse};

    #[test]
    fn placeholders() {
        let input = json!({"firstName": "é", "pay_by": "card", "pin": "1", "n": 7, "l": [[], [0, {"v": ":min"}]]});
        for (rule, path, template, message) in [
            ("min:3", "firstName", ":attribute, :Attribute, :ATTRIBUTE", "first name, First name, FIRST NAME"),
            ("min:9", "l.1.1.v", ":input is under :min", ":min is under 9"),
            ("min:9", "l.1.1.v", ":attribute :index :second-position :ordinal-position", "l.1.1.v 1 2 2nd"),
            ("min:9", "n", ":max, :index and 10:30 stay; :attributes", ":max, :index and 10:30 stay; ns"),
            ("between:0.5,5", "n", ":min-:max", "0.5-5"),
            ("size:2", "n", ":size", "2"),
            ("digits:4", "n", ":digits", "4"),
            ("decimal:1,2", "n", ":decimal", "1-2"),
            ("multiple_of:5", "n", ":value", "5"),
            ("gt:pay_by", "firstName", ":value :other", "4 pay by"),
            ("in:a,b", "n", ":values", "a, b"),
            ("date_format:Y-m-d", "n", ":format", "Y-m-d"),
            ("after:today", "n", ":date", "today"),
            ("same:pin", "n", ":Other", "Secret number"),
            ("required_if:pay_by,cash,card", "v", ":other is :value, not :input", "pay by is card, not empty"),
            ("required_unless:pay_by,a,b", "v", ":values", "a, b"),
            ("required_with:pay_by,pin", "v", ":values", "pay by / secret number"),
        ] {
            let set = parse(rule).message(rule.split(':').next().unwrap(), template).unwrap();
            assert_eq!(messages(&set, &input, path, &TestHost::default()), [message]);
        }
    }

    #[test]
    fn the_default_depends_on_what_is_measured() {
        let found = messages(&parse("min:2"), &json!({"a": 1, "b": "x", "c": []}), "a b c", &TestHost::default());
        let expected = ["A must be 2 or more.", "B must have a length of 2 or more.", "C must have 2 or more items."];
        assert_eq!(found, expected);
    }

    #[test]
    fn the_most_specific_wording_wins() {
        let host = TestHost::with_messages(&[
            ("min.string", ":Attribute er for kort."),
            ("App\\X", "Nei."),
            ("attributes.name", "navn"),
            ("attributes.pets.*.name", "kallenavn"),
        ]);
        let input = json!({"name": "x", "pets": [{"name": "x"}], "v": ["bad", "explain", "bad"]});
        let found = messages(&parse("min:2"), &input, "name pets.0.name", &host);
        assert_eq!(found, ["Navn er for kort.", "Kallenavn er for kort."]);
        assert_eq!(messages(&parse("min:2").attribute("it".into()), &input, "name", &host), ["It er for kort."]);
        assert_eq!(messages(&parse("App\\X"), &input, "v.0 v.1", &host), ["Nei.", "Not explain."]);
        assert_eq!(messages(&parse("App\\X").message("App\\X", "Own.").unwrap(), &input, "v.1", &host), ["Own."]);
        assert_eq!(messages(&parse("App\\Y"), &input, "v.0", &host), ["V.0 is not valid."]);
    }
}
