//! The table of contents: each rule's name, and how its parameters are read.

use super::Parameters;
use crate::error::Fault;
use crate::pattern::Pattern;
use crate::rules::collection::Collection;
use crate::rules::comparison::{Comparison, Order};
use crate::rules::date::DateRule;
use crate::rules::digits::Digits;
use crate::rules::external::Delegated;
use crate::rules::format::Format;
use crate::rules::kind::Kind;
use crate::rules::presence::Demand::{Accepted, Declined, Excluded, Filled, Missing, Present, Prohibited, Required};
use crate::rules::size::Size;
use crate::rules::text::{Alphabet, Text};
use crate::rules::when::{Quantity, State, When};
use crate::rules::{Modifier, Rule};

pub(super) type BuiltIn = (&'static str, fn(&mut Parameters<'_>) -> Result<Rule, Fault>);

pub(super) const BUILT_INS: &[BuiltIn] = &[
    ("bail", |_| Ok(Rule::Modifier(Modifier::Bail))),
    ("nullable", |_| Ok(Rule::Modifier(Modifier::Nullable))),
    ("sometimes", |_| Ok(Rule::Modifier(Modifier::Sometimes))),
    // Presence
    ("filled", |_| Filled.when(When::Always)),
    ("required", |_| Required.when(When::Always)),
    ("required_if", |p| Required.when(When::is_sent_as(p)?)),
    ("required_unless", |p| Required.when(When::is_not(p)?)),
    ("required_if_accepted", |p| Required.when(When::other(p, State::Accepted)?)),
    ("required_if_declined", |p| Required.when(When::other(p, State::Declined)?)),
    ("required_with", |p| Required.when(When::others(p, Quantity::Any, State::Filled)?)),
    ("required_with_all", |p| Required.when(When::others(p, Quantity::All, State::Filled)?)),
    ("required_without", |p| Required.when(When::others(p, Quantity::Any, State::Empty)?)),
    ("required_without_all", |p| Required.when(When::others(p, Quantity::All, State::Empty)?)),
    ("present", |_| Present.when(When::Always)),
    ("present_if", |p| Present.when(When::is(p)?)),
    ("present_unless", |p| Present.when(When::is_not(p)?)),
    ("present_with", |p| Present.when(When::others(p, Quantity::Any, State::Sent)?)),
    ("present_with_all", |p| Present.when(When::others(p, Quantity::All, State::Sent)?)),
    ("missing", |_| Missing.when(When::Always)),
    ("missing_if", |p| Missing.when(When::is(p)?)),
    ("missing_unless", |p| Missing.when(When::is_not(p)?)),
    ("missing_with", |p| Missing.when(When::others(p, Quantity::Any, State::Sent)?)),
    ("missing_with_all", |p| Missing.when(When::others(p, Quantity::All, State::Sent)?)),
    ("prohibited", |_| Prohibited.when(When::Always)),
    ("prohibited_if", |p| Prohibited.when(When::is(p)?)),
    ("prohibited_unless", |p| Prohibited.when(When::is_not(p)?)),
    ("prohibited_if_accepted", |p| Prohibited.when(When::other(p, State::Accepted)?)),
    ("prohibited_if_declined", |p| Prohibited.when(When::other(p, State::Declined)?)),
    ("prohibits", |p| Prohibited.when(When::others(p, Quantity::Any, State::Filled)?)),
    ("accepted", |_| Accepted.when(When::Always)),
    ("accepted_if", |p| Accepted.when(When::is(p)?)),
    ("declined", |_| Declined.when(When::Always)),
    ("declined_if", |p| Declined.when(When::is(p)?)),
    ("exclude", |_| Excluded.when(When::Always)),
    ("exclude_if", |p| Excluded.when(When::is_sent_as(p)?)),
    ("exclude_unless", |p| Excluded.when(When::is_not(p)?)),
    ("exclude_with", |p| Excluded.when(When::others(p, Quantity::Any, State::Sent)?)),
    ("exclude_without", |p| Excluded.when(When::others(p, Quantity::Any, State::Empty)?)),
    // Types
    ("array", |p| Ok(Rule::Kind(Kind::Array { allowed: p.rest() }))),
    ("boolean", |p| Ok(Rule::Kind(Kind::Boolean { strict: p.option("`strict`")? }))),
    ("integer", |p| Ok(Rule::Kind(Kind::Integer { strict: p.option("`strict`")? }))),
    ("list", |_| Ok(Rule::Kind(Kind::List))),
    ("numeric", |p| Ok(Rule::Kind(Kind::Numeric { strict: p.option("`strict`")? }))),
    ("string", |_| Ok(Rule::Kind(Kind::String))),
    // Sizes and digits
    ("between", |p| Ok(Rule::Size(Size::Between(p.range(Parameters::number)?)))),
    ("max", |p| Ok(Rule::Size(Size::Max(p.number()?)))),
    ("min", |p| Ok(Rule::Size(Size::Min(p.number()?)))),
    ("size", |p| Ok(Rule::Size(Size::Exactly(p.number()?)))),
    ("decimal", Digits::decimal),
    ("digits", |p| Ok(Rule::Digits(Digits::Exactly(p.count()?)))),
    ("digits_between", |p| Ok(Rule::Digits(Digits::Between(p.range(Parameters::count)?)))),
    ("max_digits", |p| Ok(Rule::Digits(Digits::Max(p.count()?)))),
    ("min_digits", |p| Ok(Rule::Digits(Digits::Min(p.count()?)))),
    ("multiple_of", Digits::multiple_of),
    // Comparisons
    ("confirmed", Comparison::confirmed),
    ("different", |p| Ok(Rule::Comparison(Comparison::Different(p.references()?)))),
    ("same", |p| Ok(Rule::Comparison(Comparison::Same(p.reference()?)))),
    ("gt", |p| Comparison::ordered(p, Order::Greater)),
    ("gte", |p| Comparison::ordered(p, Order::GreaterOrEqual)),
    ("lt", |p| Comparison::ordered(p, Order::Less)),
    ("lte", |p| Comparison::ordered(p, Order::LessOrEqual)),
    // Choices and collections
    ("in", |p| Ok(Rule::Collection(Collection::In(p.literals()?)))),
    ("not_in", |p| Ok(Rule::Collection(Collection::NotIn(p.literals()?)))),
    ("in_array", |p| Ok(Rule::Collection(Collection::InArray(p.reference()?)))),
    ("contains", |p| Ok(Rule::Collection(Collection::Contains(p.literals()?)))),
    ("doesnt_contain", |p| Ok(Rule::Collection(Collection::DoesntContain(p.literals()?)))),
    ("in_array_keys", |p| Ok(Rule::Collection(Collection::AnyKey(p.texts()?)))),
    ("required_array_keys", |p| Ok(Rule::Collection(Collection::AllKeys(p.texts()?)))),
    ("distinct", Collection::distinct),
    // Text
    ("alpha", |p| Text::alphabet(p, Alphabet::Letters)),
    ("alpha_dash", |p| Text::alphabet(p, Alphabet::Slug)),
    ("alpha_num", |p| Text::alphabet(p, Alphabet::LettersAndDigits)),
    ("ascii", |_| Ok(Rule::Text(Text::Ascii))),
    ("encoding", Text::encoding),
    ("lowercase", |_| Ok(Rule::Text(Text::Lowercase))),
    ("uppercase", |_| Ok(Rule::Text(Text::Uppercase))),
    ("starts_with", |p| Ok(Rule::Text(Text::Prefix { any_of: p.texts()?, wanted: true }))),
    ("doesnt_start_with", |p| Ok(Rule::Text(Text::Prefix { any_of: p.texts()?, wanted: false }))),
    ("ends_with", |p| Ok(Rule::Text(Text::Suffix { any_of: p.texts()?, wanted: true }))),
    ("doesnt_end_with", |p| Ok(Rule::Text(Text::Suffix { any_of: p.texts()?, wanted: false }))),
    ("regex", |p| Ok(Rule::Pattern { pattern: Pattern::parse(p.unsplit())?, wanted: true })),
    ("not_regex", |p| Ok(Rule::Pattern { pattern: Pattern::parse(p.unsplit())?, wanted: false })),
    // Formats
    ("email", Format::email),
    ("hex_color", |_| Ok(Rule::Format(Format::HexColor))),
    ("ip", |_| Ok(Rule::Format(Format::Ip))),
    ("ipv4", |_| Ok(Rule::Format(Format::Ipv4))),
    ("ipv6", |_| Ok(Rule::Format(Format::Ipv6))),
    ("json", |_| Ok(Rule::Format(Format::Json))),
    ("mac_address", |_| Ok(Rule::Format(Format::MacAddress))),
    ("timezone", Format::timezone),
    ("ulid", |_| Ok(Rule::Format(Format::Ulid))),
    ("url", |p| Ok(Rule::Format(Format::Url { schemes: p.rest() }))),
    ("uuid", Format::uuid),
    // Dates
    ("date", |_| Ok(Rule::Date(DateRule::Date))),
    ("date_format", DateRule::formats),
    ("date_equals", |p| DateRule::compared(p, Order::Equal)),
    ("after", |p| DateRule::compared(p, Order::Greater)),
    ("after_or_equal", |p| DateRule::compared(p, Order::GreaterOrEqual)),
    ("before", |p| DateRule::compared(p, Order::Less)),
    ("before_or_equal", |p| DateRule::compared(p, Order::LessOrEqual)),
    // Answered by the host
    ("current_password", Delegated::current_password),
    ("exists", Delegated::exists),
    ("unique", Delegated::unique),
];

const NEEDS_FILE: &str = "it needs an uploaded file";

/// Laravel's other rules, each with the reason it is not here.
pub(super) const UNSUPPORTED: &[(&str, &str)] = &[
    ("active_url", "it needs the network"),
    ("dimensions", NEEDS_FILE),
    ("enum", "it needs a PHP class; use an enum type or `in`"),
    ("extensions", NEEDS_FILE),
    ("file", NEEDS_FILE),
    ("image", NEEDS_FILE),
    ("mimes", NEEDS_FILE),
    ("mimetypes", NEEDS_FILE),
];
