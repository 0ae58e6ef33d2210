//! Refuses what would crash the parser, or what it would misread without a word.

use std::collections::HashSet;

use super::{
    SyntaxError, excerpt,
    lexer::{Kind, Token, tokens},
    misread_enum_value,
};

/// Checks a schema or an executable document before it is parsed, in linear time.
///
/// It refuses:
///
/// - brackets nested deeper than `max_nesting`, which could overflow the parser's stack;
/// - a string left open: the parser rereads an open `"""` as ordinary strings, and would go on to brackets behind it;
/// - a key that appears twice in an object literal, of which the parser keeps the last;
/// - a literal that the parser splits in two: `[nullable]` into `[null, able]`, and `[01]` into `[0, 1]`.
///
/// Other mistakes are left to the parser.
pub fn check(text: &str, max_nesting: usize) -> Result<(), SyntaxError> {
    let first = tokens(text).next().unwrap_or_default();
    let executable = ["{", "query", "mutation", "subscription", "fragment"].iter().any(|it| first.text.starts_with(it));
    let mut guard = Guard { executable, max_nesting, open: Vec::new(), recent: Default::default() };
    tokens(text).try_for_each(|token| {
        let is_too_deep = token.opens() && guard.open.len() >= max_nesting;
        let refusal = |(offset, message)| SyntaxError { is_too_deep, ..SyntaxError::new(text, offset, message) };
        guard.step(token).map_err(refusal)?;
        guard.recent = [token, guard.recent[0], guard.recent[1]];
        Ok(())
    })
}

/// What an open bracket holds.
enum Frame<'a> {
    /// A selection set, or the body of a definition.
    Body,
    /// The definitions of arguments or variables, or a list type: here a colon is followed by a type.
    Declarations,
    Arguments,
    List,
    Object(HashSet<&'a str>),
}

struct Guard<'a> {
    executable: bool,
    max_nesting: usize,
    open: Vec<Frame<'a>>,
    /// The last three tokens, the latest first.
    recent: [Token<'a>; 3],
}

impl<'a> Guard<'a> {
    fn step(&mut self, token: Token<'a>) -> Result<(), (usize, String)> {
        let refuse = |message: String| Err((token.start, message));
        match token.kind {
            Kind::OpenString => return refuse("this string is never closed".into()),
            Kind::Number if matches!(token.text.trim_start_matches('-').as_bytes(), [b'0', b'0'..=b'9', ..]) => {
                return refuse(format!("the number `{}` cannot start with a zero", excerpt(token.text)));
            }
            Kind::Name if self.expects_value() => return misread_enum_value(token.text).map_or(Ok(()), refuse),
            Kind::Symbol if token.opens() => {
                if self.open.len() >= self.max_nesting {
                    return refuse(format!("brackets are nested more than {} deep", self.max_nesting));
                }
                self.open.push(self.frame(token.text));
            }
            Kind::Symbol if token.closes() => drop(self.open.pop()),
            Kind::Symbol if token.text == ":" => {
                let [key, ..] = self.recent;
                if let Some(Frame::Object(keys)) = self.open.last_mut()
                    && key.kind == Kind::Name
                    && !keys.insert(key.text)
                {
                    return Err((key.start, format!("the key `{}` appears twice in one object", excerpt(key.text))));
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn expects_value(&self) -> bool {
        let previous = self.recent[0].text;
        match self.open.last() {
            // Outside all brackets, `=` starts the members of a union.
            None => false,
            Some(Frame::Body | Frame::Declarations) => previous == "=",
            Some(Frame::Arguments | Frame::Object(_)) => previous == ":",
            Some(Frame::List) => previous != "$",
        }
    }

    fn frame(&self, bracket: &str) -> Frame<'a> {
        let [_, sigil, keyword] = self.recent;
        let top_level = self.open.is_empty();
        let applies_directive = sigil.text == "@" && !(top_level && keyword.text == "directive");
        match bracket {
            "{" if self.expects_value() => Frame::Object(HashSet::new()),
            "{" => Frame::Body,
            "[" if self.expects_value() => Frame::List,
            "(" if applies_directive || (self.executable && !top_level) => Frame::Arguments,
            _ => Frame::Declarations,
        }
    }
}
