//! Blanks out what the parser would refuse, and notes what it would lose.
//!
//! Each blanked character becomes one space, so lines and columns stay as they were.

use std::{collections::HashSet, iter, ops::Range};

use async_graphql_parser::types::TypeSystemDefinition;

use crate::syntax::lexer::{Kind, Token, tokens};

const TYPE_KEYWORDS: [&str; 6] = ["type", "interface", "union", "enum", "input", "scalar"];

#[derive(Default)]
pub(super) struct Prepared {
    /// The text for the parser.
    pub(super) text: String,
    /// Where the names of extended types stand. The parser refuses some extensions that it takes as definitions, such
    /// as `extend interface A implements B`, so it never sees their `extend`.
    pub(super) extended: HashSet<usize>,
    /// Where the names of repeatable directives stand. The parser calls them all repeatable.
    pub(super) repeatable: HashSet<usize>,
    /// The description of the `schema` block, for which the grammar has no room.
    pub(super) schema_description: Option<String>,
}

pub(super) fn prepare(text: &str) -> Prepared {
    let outline = outline(text);
    let mut prepared = Prepared::default();
    let mut blanks = Vec::new();
    let mut directive_name = 0;
    let mut previous = Token::default();
    for (index, &token) in outline.iter().enumerate() {
        let ahead = |by: usize| outline.get(index + by).copied().unwrap_or_default();
        let (next, after_next) = (ahead(1), ahead(2));
        // Keywords are not reserved: after these, one is the name of something.
        let is_name =
            matches!(previous.text, "@" | "=" | "|" | "&" | "implements") || TYPE_KEYWORDS.contains(&previous.text);
        match token.text {
            "extend" if !is_name && previous.kind != Kind::String && TYPE_KEYWORDS.contains(&next.text) => {
                prepared.extended.insert(after_next.start);
                blanks.push(token.start..token.end());
            }
            "directive" if next.text == "@" => directive_name = after_next.start,
            "repeatable" if !is_name && next.text == "on" => drop(prepared.repeatable.insert(directive_name)),
            "{" if (previous.kind == Kind::Name || previous.text == ")") && is_empty_body(text, token, next) => {
                blanks.push(token.start..next.end());
            }
            _ if token.kind == Kind::String && next.text == "schema" => {
                if let Some(description) = description(token.text) {
                    prepared.schema_description.get_or_insert(description);
                    blanks.push(token.start..token.end());
                }
            }
            _ => {}
        }
        previous = token;
    }
    prepared.text = blank_out(text, &blanks);
    prepared
}

/// The tokens outside all brackets, and the outermost brackets themselves.
fn outline(text: &str) -> Vec<Token<'_>> {
    let mut depth = 0_usize;
    let outermost = |token: &Token<'_>| {
        depth = depth.saturating_sub(token.closes().into());
        let outside = depth == 0;
        depth += usize::from(token.opens());
        outside
    };
    tokens(text).filter(outermost).collect()
}

fn is_empty_body(text: &str, open: Token<'_>, close: Token<'_>) -> bool {
    close.text == "}" && text.get(open.end()..close.start).is_some_and(|inside| tokens(inside).next().is_none())
}

/// The value of a string literal, read by putting it where the parser allows a description.
fn description(literal: &str) -> Option<String> {
    match async_graphql_parser::parse_schema(format!("{literal} scalar S")).ok()?.definitions.pop()? {
        TypeSystemDefinition::Type(ty) => ty.node.description.map(|it| unescape_block(literal, it.node)),
        _ => None,
    }
}

/// Undoes the one escape of a block string, which the parser leaves in. `source` starts with the literal.
pub(super) fn unescape_block(source: &str, value: String) -> String {
    if source.starts_with(r#"""""#) { value.replace(r#"\""""#, r#"""""#) } else { value }
}

fn blank_out(text: &str, blanks: &[Range<usize>]) -> String {
    let mut result = String::with_capacity(text.len());
    let mut done = 0;
    for blank in blanks.iter().cloned().chain(iter::once(text.len()..text.len())) {
        result += text.get(done..blank.start).unwrap_or_default();
        done = blank.end;
        result.extend(text.get(blank).unwrap_or_default().chars().map(|c| if c == '\n' { c } else { ' ' }));
    }
    result
}
