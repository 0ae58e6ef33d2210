//! Splits any text into GraphQL's tokens without failing.
//!
//! Strings and comments must end exactly where the parser ends them, or brackets could hide from the nesting check.

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Kind {
    Name,
    Number,
    String,
    /// A string that lacks its closing quotes.
    OpenString,
    Comment,
    /// Punctuation, or a character that GraphQL does not have.
    Symbol,
    /// What lies before the first token and after the last.
    #[default]
    Edge,
}

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Token<'a> {
    pub(crate) kind: Kind,
    pub(crate) text: &'a str,
    pub(crate) start: usize,
}

impl Token<'_> {
    pub(crate) fn end(&self) -> usize {
        self.start + self.text.len()
    }

    pub(crate) fn opens(&self) -> bool {
        matches!(self.text, "(" | "[" | "{")
    }

    pub(crate) fn closes(&self) -> bool {
        matches!(self.text, ")" | "]" | "}")
    }
}

/// The tokens that the grammar sees.
pub(crate) fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    tokens_and_comments(text).filter(|token| token.kind != Kind::Comment)
}

pub(crate) fn tokens_and_comments(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut rest = text;
    std::iter::from_fn(move || {
        rest = rest.trim_start_matches([' ', ',', '\t', '\n', '\r', '\u{feff}']);
        let start = text.len() - rest.len();
        let bytes = rest.as_bytes();
        let run = |keep: fn(u8) -> bool| bytes.iter().position(|&byte| !keep(byte)).unwrap_or(bytes.len());
        let (kind, length) = match rest.chars().next()? {
            '#' => (Kind::Comment, run(|byte| !matches!(byte, b'\n' | b'\r'))),
            '"' if rest.starts_with(r#"""""#) => block_string(bytes),
            '"' => string(bytes),
            'a'..='z' | 'A'..='Z' | '_' => (Kind::Name, run(|byte| byte.is_ascii_alphanumeric() || byte == b'_')),
            '0'..='9' | '-' => (Kind::Number, run(|byte| byte.is_ascii_alphanumeric() || b"_.+-".contains(&byte))),
            '.' if rest.starts_with("...") => (Kind::Symbol, 3),
            other => (Kind::Symbol, other.len_utf8()),
        };
        let (text, after) = rest.split_at_checked(length)?;
        rest = after;
        Some(Token { kind, text, start })
    })
}

fn string(bytes: &[u8]) -> (Kind, usize) {
    let mut at = 1;
    loop {
        at += match bytes.get(at..).unwrap_or_default() {
            [b'"', ..] => return (Kind::String, at + 1),
            [] | [b'\n' | b'\r', ..] => return (Kind::OpenString, at),
            [b'\\', b'"' | b'\\', ..] => 2,
            _ => 1,
        };
    }
}

fn block_string(bytes: &[u8]) -> (Kind, usize) {
    let mut at = 3;
    loop {
        at += match bytes.get(at..).unwrap_or_default() {
            [b'"', b'"', b'"', ..] => return (Kind::String, at + 3),
            [] => return (Kind::OpenString, at),
            [b'\\', b'"', b'"', b'"', ..] => 4,
            _ => 1,
        };
    }
}
