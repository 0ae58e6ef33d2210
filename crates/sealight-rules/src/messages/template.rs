//! Substitutes placeholders.

use crate::path::Segment;

/// The length of `seventh-ordinal-position`.
const LONGEST_NAME: usize = 24;
const NESTING: [&str; 10] =
    ["first", "second", "third", "fourth", "fifth", "sixth", "seventh", "eighth", "ninth", "tenth"];

/// Replaces each `:name` that `lookup` knows. It goes through the template once, so what it inserts stays as it is.
pub(super) fn fill(template: &str, lookup: impl Fn(&str) -> Option<String>) -> String {
    let mut pieces = template.split(':');
    let mut message = pieces.next().unwrap_or_default().to_owned();
    for piece in pieces {
        let word = piece.bytes().take(LONGEST_NAME).take_while(|byte| byte.is_ascii_alphabetic() || *byte == b'-');
        // The longest known name wins: `:values` before `:value`, but `:min` in `:min-:max`.
        let replaced = (1..=word.count()).rev().find_map(|length| {
            let (name, rest) = piece.split_at_checked(length)?;
            Some((in_case_of(name, lookup(&name.to_ascii_lowercase())?), rest))
        });
        match replaced {
            Some((text, rest)) => message.extend([&text, rest]),
            None => message.extend([":", piece]),
        }
    }
    message
}

/// `:NAME` asks for capitals, and `:Name` for a first one.
fn in_case_of(name: &str, text: String) -> String {
    if !name.contains(char::is_lowercase) {
        text.to_uppercase()
    } else if name.starts_with(char::is_uppercase) {
        let mut chars = text.chars();
        chars.next().into_iter().flat_map(char::to_uppercase).chain(chars).collect()
    } else {
        text
    }
}

/// The text of `index`, `position` and `ordinal-position`, for the outermost list or for the one named, as in
/// `second-index`.
pub(super) fn position(name: &str, path: &[Segment]) -> Option<String> {
    let nested = |(depth, word): (usize, &&str)| Some((depth, name.strip_prefix(word)?.strip_prefix('-')?));
    let (depth, name) = NESTING.iter().enumerate().find_map(nested).unwrap_or((0, name));
    let index = path.iter().filter_map(Segment::index).nth(depth)?;
    let position = index.saturating_add(1);
    match name {
        "index" => Some(index.to_string()),
        "position" => Some(position.to_string()),
        "ordinal-position" => Some(format!("{position}{}", ordinal_suffix(position))),
        _ => None,
    }
}

pub(crate) fn ordinal_suffix(number: usize) -> &'static str {
    match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    }
}
