//! What goes before and after async-graphql's parser, for schemas and requests alike.
//!
//! Run [`check`] on a text before the parser sees it, and pass the parser's error through [`explain`].
//!
//! ```
//! use sealight_sdl::syntax;
//!
//! let error = syntax::check("{ posts(where: { id: 1, id: 2 }) { id } }", 64).unwrap_err();
//! assert_eq!(error.to_string(), "1:25: the key `id` appears twice in one object");
//! ```

mod explain;
mod guard;
pub(crate) mod lexer;
#[cfg(test)]
mod tests;

use std::fmt;

pub use explain::explain;
pub use guard::check;

/// Why a text is not valid GraphQL, and where.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SyntaxError {
    /// What is wrong, in one line.
    pub message: String,
    /// The line, counted from 1.
    pub line: usize,
    /// The column in characters, counted from 1.
    pub column: usize,
    /// Whether it is only the limit on nesting that refuses the text.
    pub is_too_deep: bool,
}

impl SyntaxError {
    fn new(text: &str, offset: usize, message: impl Into<String>) -> Self {
        let before = text.get(..offset).unwrap_or(text);
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let column = 1 + before.chars().rev().take_while(|c| !matches!(c, '\n' | '\r')).count();
        Self { message: message.into(), line, column, is_too_deep: false }
    }
}

impl fmt::Display for SyntaxError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}:{}: {}", self.line, self.column, self.message)
    }
}

impl std::error::Error for SyntaxError {}

/// The start of a text, short enough to quote in a message.
pub(crate) fn excerpt(text: &str) -> String {
    let line = text.lines().next().unwrap_or_default();
    let start = line.get(..line.floor_char_boundary(60)).unwrap_or_default();
    if start.len() < text.len() { format!("{start}...") } else { start.to_owned() }
}

/// The complaint about an enum value that the parser would take for a keyword followed by another name.
fn misread_enum_value(name: &str) -> Option<String> {
    let keyword = ["true", "false", "null"].into_iter().find(|it| name.starts_with(it) && name != *it)?;
    let name = excerpt(name);
    Some(format!(
        "an enum value cannot start with `{keyword}`: rename `{name}`, for example to `{}`",
        name.to_uppercase()
    ))
}
