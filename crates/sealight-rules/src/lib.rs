//! Laravel's string validation rules, checked against JSON. Knows neither GraphQL nor SQL.
//!
//! [`RuleSet::parse`] reads the rules of one argument once, and reports every fault in them. [`RuleSet::check`]
//! applies them to each place where that argument occurs in an input. What takes a database, a signed-in user or the
//! application's own code is an [`External`], which the caller's [`Host`] answers for all places at once.
//!
//! ```
//! use sealight_rules::{Host, Question, RuleSet, Segment, Verdict, dotted};
//! use serde_json::json;
//!
//! struct Accounts;
//!
//! impl Host for Accounts {
//!     type Error = std::convert::Infallible;
//!
//!     async fn ask(&self, _rule: usize, questions: &[Question<'_>]) -> Result<Vec<Verdict>, Self::Error> {
//!         Ok(questions.iter().map(|question| Verdict::from(question.value != "ada@example.com")).collect())
//!     }
//! }
//!
//! # futures_util::FutureExt::now_or_never(async {
//! let rules = RuleSet::parse(&["email".into(), "unique:users,email".into()], &|_| false)
//!     .expect("sound rules")
//!     .attribute("address".into())
//!     .message("unique", ":input is taken.")?;
//!
//! let input = json!({"emails": ["ada@example.com", "bram", "emi@example.org"]});
//! let paths: Vec<_> = (0..3).map(|index| vec![Segment::Key("emails".into()), Segment::Index(index)]).collect();
//! let outcome = rules.check(&input, &paths, &Accounts).await?;
//!
//! let lines: Vec<_> = outcome.failures.iter().map(|it| format!("{}: {}", dotted(&it.path), it.message)).collect();
//! assert_eq!(lines, ["emails.0: ada@example.com is taken.", "emails.1: Address must be an email address."]);
//! # Ok::<_, Box<dyn std::error::Error>>(())
//! # }).unwrap().unwrap();
//! ```

mod check;
mod dates;
mod error;
mod host;
mod messages;
mod parse;
mod path;
mod pattern;
mod reference;
mod rules;
mod set;
mod value;

#[cfg(test)]
mod robustness;
#[cfg(test)]
mod testing;

pub use check::{Failure, Outcome};
pub use error::{NoSuchRule, RuleError};
pub use host::{Host, Question, Verdict};
pub use messages::message_keys;
pub use parse::rule_names;
pub use path::{Path, Segment, dotted};
pub use rules::external::{Condition, External, Ignore, IgnoreValue, Lookup, LookupKind};
pub use set::RuleSet;
