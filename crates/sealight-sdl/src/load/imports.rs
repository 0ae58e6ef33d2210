//! Finds the `#import` comments of a text.

use crate::{
    Span,
    syntax::lexer::{Kind, tokens_and_comments},
};

pub(super) struct Import<'a> {
    /// The path or pattern; `None` if it is missing or its quote is never closed.
    pub(super) target: Option<&'a str>,
    pub(super) span: Span,
}

pub(super) fn imports(text: &str, file: u32) -> impl Iterator<Item = Import<'_>> {
    tokens_and_comments(text).filter(|token| token.kind == Kind::Comment).filter_map(move |comment| {
        let written = comment.text.trim_end();
        let rest = written.strip_prefix("#import")?;
        // `#important` is an ordinary comment.
        let is_import = rest.chars().next().is_none_or(|next| next.is_whitespace() || matches!(next, '"' | '\''));
        let span = Span::new(file, comment.start..comment.start + written.len());
        is_import.then(|| Import { target: target(rest).filter(|it| !it.is_empty()), span })
    })
}

fn target(rest: &str) -> Option<&str> {
    let mut chars = rest.trim_start().chars();
    if let quote @ ('"' | '\'') = chars.next()? {
        return chars.as_str().split_once(quote).map(|(path, _)| path);
    }
    // A path may contain spaces, so only a further comment ends it.
    rest.split(" #").next()?.split("\t#").next().map(str::trim)
}
