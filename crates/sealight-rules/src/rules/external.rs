//! Rules that only the host can answer.

use serde_json::Value;

use super::Rule;
use crate::error::Fault;
use crate::host::Question;
use crate::parse::Parameters;
use crate::path::Place;
use crate::reference::Reference;

/// A rule that the [`Host`](crate::Host) answers.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum External {
    /// `unique` or `exists`.
    Lookup(Lookup),
    /// The value must be the signed-in user's password.
    CurrentPassword {
        /// The guard that knows the user, if not the default one.
        guard: Option<String>,
    },
    /// A rule of the application's own.
    Custom {
        /// As written in the rule.
        name: String,
        /// What follows the colon, split at commas.
        parameters: Vec<String>,
    },
}

/// A search for the value in one column.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Lookup {
    /// Whether a match is wanted.
    pub kind: LookupKind,
    /// As written: a table or a model's class, perhaps after `connection.`.
    pub table: String,
    /// `None` means the column named like the argument.
    pub column: Option<String>,
    /// A row that does not count. Only `unique` has one.
    pub ignore: Option<Ignore>,
    /// Columns and what they must hold for a row to count.
    pub conditions: Vec<(String, Condition)>,
}

/// What a [`Lookup`] must find.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LookupKind {
    /// No row has the value, or any item of a list.
    Unique,
    /// A row has the value, or each item of a list.
    Exists,
}

/// The row that `unique` leaves out.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ignore {
    /// What identifies the row.
    pub value: IgnoreValue,
    /// Where it does so. `None` means the primary key.
    pub column: Option<String>,
}

/// What identifies an ignored row.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum IgnoreValue {
    /// A value written in the rule.
    Literal(String),
    /// The name in `[id]`, without the brackets. Its value arrives as [`Question::ignored`].
    Sibling(String),
}

/// A further demand on a column of a [`Lookup`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Condition {
    /// Written `value`.
    Equals(String),
    /// Written `!value`.
    NotEquals(String),
    /// Written `NULL`.
    Null,
    /// Written `NOT_NULL`.
    NotNull,
}

/// An external rule with the sibling that its questions carry.
#[derive(Clone, Debug)]
pub(crate) struct Delegated {
    pub(crate) external: External,
    pub(super) ignored: Option<Reference>,
}

impl Delegated {
    pub(crate) fn custom(name: String, parameters: Vec<String>) -> Rule {
        Rule::External(Self { external: External::Custom { name, parameters }, ignored: None })
    }

    pub(crate) fn current_password(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        Ok(Rule::External(Self { external: External::CurrentPassword { guard: given(parameters) }, ignored: None }))
    }

    pub(crate) fn exists(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        Self::lookup(parameters, LookupKind::Exists)
    }

    pub(crate) fn unique(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        Self::lookup(parameters, LookupKind::Unique)
    }

    fn lookup(parameters: &mut Parameters<'_>, kind: LookupKind) -> Result<Rule, Fault> {
        let table = parameters.text("a table")?.trim().to_owned();
        let column = given(parameters);
        let ignore = if kind == LookupKind::Unique { ignore(parameters) } else { None };
        let ignored = match &ignore {
            Some(Ignore { value: IgnoreValue::Sibling(name), .. }) => Some(Reference::parse(name)?),
            _ => None,
        };
        let lookup = Lookup { kind, table, column, ignore, conditions: conditions(parameters)? };
        Ok(Rule::External(Self { external: External::Lookup(lookup), ignored }))
    }

    pub(crate) fn is_lookup(&self) -> bool {
        matches!(self.external, External::Lookup(_))
    }

    pub(crate) fn question<'a>(&self, place: Place<'a>) -> Question<'a> {
        let ignored = self.ignored.as_ref().and_then(|other| other.first_value(place)).filter(|value| !value.is_null());
        Question { path: place.path, value: place.value().unwrap_or(&Value::Null), ignored }
    }
}

/// The next parameter, unless it only holds the place for later ones.
fn given(parameters: &mut Parameters<'_>) -> Option<String> {
    let text = parameters.optional()?.trim().to_owned();
    (!text.is_empty() && !text.eq_ignore_ascii_case("null")).then_some(text)
}

fn ignore(parameters: &mut Parameters<'_>) -> Option<Ignore> {
    let (value, column) = (given(parameters), given(parameters));
    let value = value?;
    let value = match value.strip_prefix('[').and_then(|rest| rest.strip_suffix(']')) {
        Some(name) => IgnoreValue::Sibling(name.to_owned()),
        None => IgnoreValue::Literal(value),
    };
    Some(Ignore { value, column })
}

fn conditions(parameters: &mut Parameters<'_>) -> Result<Vec<(String, Condition)>, Fault> {
    let mut conditions = Vec::new();
    while !parameters.is_empty() {
        let column = parameters.text("a column")?.trim().to_owned();
        let value = parameters.optional().ok_or(Fault::Missing("a value for each column"))?;
        let condition = match (value.as_str(), value.strip_prefix('!')) {
            ("NULL", _) => Condition::Null,
            ("NOT_NULL", _) => Condition::NotNull,
            (_, Some(unwanted)) => Condition::NotEquals(unwanted.to_owned()),
            (wanted, None) => Condition::Equals(wanted.to_owned()),
        };
        conditions.push((column, condition));
    }
    Ok(conditions)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::testing::{assert_rules, parse};

    fn external(rule: &str) -> External {
        parse(rule).externals().next().unwrap().1.clone()
    }

    #[test]
    fn parameters() {
        let unique =
            Lookup { kind: LookupKind::Unique, table: "t".into(), column: None, ignore: None, conditions: Vec::new() };
        let ignoring = |value, column| Lookup { ignore: Some(Ignore { value, column }), ..unique.clone() };
        let conditions = vec![
            ("a".into(), Condition::Null),
            ("b".into(), Condition::NotNull),
            ("c".into(), Condition::NotEquals("x".into())),
            ("d".into(), Condition::Equals("1".into())),
        ];
        let filtered = Lookup { column: Some("k".into()), conditions, ..unique.clone() };
        for (rule, lookup) in [
            ("unique:t", unique.clone()),
            ("unique:t,NULL,7,sku", ignoring(IgnoreValue::Literal("7".into()), Some("sku".into()))),
            ("unique:t,NULL,[id]", ignoring(IgnoreValue::Sibling("id".into()), None)),
            ("unique:t,k,NULL,id,a,NULL,b,NOT_NULL,c,!x,d,1", filtered.clone()),
            ("exists:t,k,a,NULL,b,NOT_NULL,c,!x,d,1", Lookup { kind: LookupKind::Exists, ..filtered }),
        ] {
            assert_eq!(external(rule), External::Lookup(lookup));
        }
        assert_eq!(external("current_password:api"), External::CurrentPassword { guard: Some("api".into()) });
        assert_eq!(external("App\\X:1"), External::Custom { name: "App\\X".into(), parameters: vec!["1".into()] });
    }

    #[test]
    fn verdicts() {
        for rule in ["unique:t", "exists:t", "current_password", "App\\X"] {
            assert_rules(&[(rule, r#"["ok"]"#, r#"["bad"]"#)]);
        }
    }
}
