//! GraphQL names for tables and columns, whose own names may hold any character.

use std::collections::HashSet;

use sealight_db::Column;
use sealight_sdl::quote;

/// The names that are taken in one type, or among the types. Letter case does not count, as in some file systems.
#[derive(Default)]
pub(super) struct Names(HashSet<String>);

impl Names {
    /// The first of the candidates that is free, or else the last of them with a number.
    pub(super) fn take(&mut self, candidates: &[&str]) -> String {
        let last = valid(candidates.last().unwrap_or(&""));
        let numbered = (2_u32..).map(|number| format!("{last}{number}"));
        let mut names = candidates.iter().map(|name| valid(name)).chain(numbered);
        names.find(|name| self.0.insert(name.to_lowercase())).unwrap_or_default()
    }
}

fn valid(name: &str) -> String {
    let name = name.replace(|letter: char| !letter.is_ascii_alphanumeric(), "_");
    match name.trim_start_matches('_') {
        "" => "unnamed".into(),
        rest if rest.starts_with(|letter: char| letter.is_ascii_digit()) || rest != name => format!("_{rest}"),
        _ => name,
    }
}

/// The directive that ties a field or an argument to its column, if its name does not.
pub(super) fn rename(name: &str, column: &Column) -> String {
    if name == column.name() { String::new() } else { format!(" @rename(attribute: {})", quote(column.name())) }
}

/// A line break would end the comment.
pub(super) fn for_comment(name: &str) -> String {
    name.replace(char::is_control, " ")
}
