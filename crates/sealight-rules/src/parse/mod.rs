//! From the text of a rule to a [`Rule`].

mod built_ins;
mod parameters;

pub(crate) use parameters::Parameters;

use self::built_ins::{BUILT_INS, BuiltIn, UNSUPPORTED};
use crate::error::{Fault, RuleError};
use crate::rules::Rule;
use crate::rules::date::DateRule;
use crate::rules::external::Delegated;
use crate::set::Entry;

/// The names of all built-in rules.
pub fn rule_names() -> impl Iterator<Item = &'static str> {
    BUILT_INS.iter().map(|(name, _)| *name)
}

pub(crate) fn usual_name(name: &str) -> Option<&'static str> {
    built_in(name).map(|(name, _)| *name)
}

pub(crate) fn entries(rules: &[String], is_custom: &dyn Fn(&str) -> bool) -> Result<Vec<Entry>, Vec<RuleError>> {
    // `after:01/02/2021` is read in the set's `date_format`, wherever that stands.
    let date_format = rules.iter().find_map(|text| {
        let (name, parameters) = split(text);
        let applies = usual_name(name) == Some("date_format") && !is_custom(name);
        applies.then(|| DateRule::first_format(&mut Parameters::new(parameters, None))).flatten()
    });

    let (mut entries, mut errors) = (Vec::new(), Vec::new());
    for (index, text) in rules.iter().enumerate() {
        let (name, parameters) = split(text);
        match rule(name, Parameters::new(parameters, date_format.as_ref()), is_custom) {
            Ok((name, rule)) => entries.push(Entry { index, name, rule, message: None }),
            Err(fault) => errors.push(RuleError { index, rule: text.clone(), fault }),
        }
    }
    if errors.is_empty() { Ok(entries) } else { Err(errors) }
}

fn split(text: &str) -> (&str, &str) {
    let (name, parameters) = text.split_once(':').unwrap_or((text, ""));
    (name.trim(), parameters)
}

fn rule(name: &str, mut parameters: Parameters<'_>, is_custom: &dyn Fn(&str) -> bool) -> Result<(String, Rule), Fault> {
    let mut name = name.to_owned();
    // Lighthouse's wrapper makes the names among a rule's parameters relative, which here they are anyway.
    if same_name(&name, "with_reference") && !is_custom(&name) {
        name = parameters.text("the name of a rule")?;
        parameters.text("the positions of the references")?;
    }
    if is_custom(&name) {
        return Ok((name.clone(), Delegated::custom(name, parameters.rest())));
    }
    let Some((name, read)) = built_in(&name) else { return Err(not_built_in(name)) };
    let rule = read(&mut parameters)?;
    parameters.finish()?;
    Ok(((*name).to_owned(), rule))
}

fn built_in(name: &str) -> Option<&'static BuiltIn> {
    let aliases = [("int", "integer"), ("bool", "boolean")];
    let name = aliases.iter().find(|(alias, _)| same_name(name, alias)).map_or(name, |(_, name)| name);
    BUILT_INS.iter().find(|(known, _)| same_name(name, known))
}

fn not_built_in(name: String) -> Fault {
    match UNSUPPORTED.iter().find(|(known, _)| same_name(&name, known)) {
        Some((_, reason)) => Fault::Unsupported(reason),
        None if name.contains('|') => Fault::Piped,
        None => Fault::Unknown(name),
    }
}

/// Laravel turns a name into a PHP method's, so `requiredIf` and `required-if` work too.
fn same_name(left: &str, right: &str) -> bool {
    fn letters(name: &str) -> impl Iterator<Item = u8> {
        name.bytes().filter(|byte| !b"_- ".contains(byte)).map(|byte| byte.to_ascii_lowercase())
    }
    letters(left).eq(letters(right))
}

#[cfg(test)]
mod tests {
    use crate::RuleSet;
    use crate::testing::{assert_rules, parse};

    #[test]
    fn faults_say_what_is_wrong() {
        for (rule, fault) in [
            ("requird", "is unknown"),
            ("required|email", "list each one by itself"),
            ("required:x", "a parameter too many: `x`"),
            ("min", "lacks a parameter: a number"),
            ("min:three", "needs a number, not `three`"),
            ("max:1e999999999", "needs a number"),
            ("between:5,1", "lower bound above"),
            ("digits:-1", "needs a count"),
            ("multiple_of:0", "other than zero"),
            ("required_if:kind", "lacks a parameter"),
            ("same:1", "the name of another argument"),
            ("alpha:latin", "needs `ascii`"),
            ("after:2021-02-30", "a date or the name"),
            ("date_format:Y-W", "not `W`"),
            ("regex:abc", "delimiter"),
            ("regex:/a", "delimiter"),
            ("regex:/a/g", "flag `g`"),
            ("regex:/(/", "unusable pattern"),
            ("exists:posts,id,status", "a value for each column"),
            ("uuid:9", "version"),
            ("active_url", "not supported: it needs the network"),
            ("email:rfc,dns", "not supported"),
            ("timezone:per_country,NO", "not supported"),
            ("mimes:png", "not supported"),
            ("enum", "not supported"),
        ] {
            let errors = RuleSet::parse(&[rule.to_owned()], &|_| false).unwrap_err();
            assert!(errors[0].to_string().contains(fault), "{}", errors[0]);
        }
    }

    #[test]
    fn all_faults_are_reported_with_their_position() {
        let errors = RuleSet::parse(&["maks:3".into(), "email".into(), "min".into()], &|_| false).unwrap_err();
        let found: Vec<_> = errors.iter().map(|error| (error.index(), error.unknown_name())).collect();
        assert_eq!(found, [(0, Some("maks")), (2, None)]);
    }

    #[test]
    fn a_custom_rule_wins_over_a_built_in() {
        assert_eq!(RuleSet::parse(&["email:x".into()], &|name| name == "email").unwrap().externals().count(), 1);
    }

    #[test]
    fn other_spellings() {
        assert_rules(&[
            ("Bool", "[true]", "[2]"),
            ("startsWith:a", r#"["ab"]"#, r#"["ba"]"#),
            (r#"in:"a,b","say ""hi""",c"#, r#"["a,b", "say \"hi\"", "c"]"#, r#"["a"]"#),
        ]);
        assert_eq!(parse("with_reference:same,0,old").references().collect::<Vec<_>>(), [(0, "old")]);
    }
}
