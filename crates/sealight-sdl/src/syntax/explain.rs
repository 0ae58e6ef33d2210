//! Turns the parser's errors, which name its grammar rules, into messages about the text.

use async_graphql_parser::{Error, Pos};

use super::{
    SyntaxError, excerpt,
    lexer::{Kind, Token, tokens},
    misread_enum_value,
};

/// Grammar rules that start with a name and a colon; `string` is the description that may come before them. The parser
/// blames the name when the colon is missing.
const PAIRS: [&str; 7] = [
    "argument",
    "const_argument",
    "object_field",
    "const_object_field",
    "input_value_definition",
    "operation_type_definition",
    "string",
];

/// Words for what a grammar rule stands for; the first that the parser expected is shown.
const EXPECTATIONS: [(&str, &str); 18] = [
    ("type_", "a type"),
    ("value", "a value"),
    ("const_value", "a constant value"),
    ("directive_location", "a directive location"),
    ("directive_locations", "a directive location"),
    ("selection", "a field or a fragment"),
    ("field_definition", "a field"),
    ("enum_value_definition", "an enum value"),
    ("variable_definition", "a variable"),
    ("variable", "a variable"),
    ("operation_type", "`query`, `mutation` or `subscription`"),
    ("executable_definition", "an operation or a fragment"),
    ("type_system_definition", "a definition"),
    ("EOI", "a definition"),
    ("selection_set", "`{`"),
    ("type_condition", "`on` and a type"),
    ("input_value_definition", "a name"),
    ("name", "a name"),
];

/// Says in one line what the parser found wrong with `text`. Where valid GraphQL meets a limit of the parser, it says
/// what to write instead.
pub fn explain(text: &str, error: &Error) -> SyntaxError {
    let message = match error {
        Error::Syntax { message, start, .. } => {
            let site = Site::new(text, offset_of(text, *start), message);
            let (offset, message) = site
                .known_limit()
                .or_else(|| site.unnamed_argument())
                .or_else(|| site.missing_colon())
                .unwrap_or_else(|| site.other());
            return SyntaxError::new(text, offset, message);
        }
        Error::MultipleRoots { root, .. } => format!("the `schema` block names two {root} roots"),
        Error::MissingQueryRoot { .. } => "the `schema` block must name a `query` root".into(),
        Error::MultipleOperations { .. } => "an operation without a name must be the only one in its document".into(),
        Error::OperationDuplicated { operation, .. } => format!("the operation `{operation}` is defined twice"),
        Error::FragmentDuplicated { fragment, .. } => format!("the fragment `{fragment}` is defined twice"),
        Error::MissingOperation => "the document has no operation".into(),
        Error::RecursionLimitExceeded => "selections are nested more than 64 deep".into(),
        other => other.to_string(),
    };
    let Pos { line, column } = error.positions().next().unwrap_or(Pos { line: 1, column: 1 });
    SyntaxError { message, line, column, is_too_deep: false }
}

fn offset_of(text: &str, pos: Pos) -> usize {
    let start = text.split_inclusive('\n').take(pos.line.saturating_sub(1)).map(str::len).sum();
    let rest = text.get(start..).unwrap_or_default();
    start + rest.chars().take(pos.column.saturating_sub(1)).map(char::len_utf8).sum::<usize>()
}

/// The surroundings of the place where the parser gave up.
struct Site<'a> {
    text: &'a str,
    /// The last line of the parser's message.
    complaint: &'a str,
    open: Vec<Token<'a>>,
    previous: Token<'a>,
    found: Token<'a>,
    next: Token<'a>,
}

type Finding = (usize, String);

impl<'a> Site<'a> {
    fn new(text: &'a str, offset: usize, message: &'a str) -> Self {
        let mut tokens = tokens(text).peekable();
        let (mut open, mut previous) = (Vec::new(), Token::default());
        while let Some(token) = tokens.next_if(|token| token.end() <= offset) {
            if token.opens() {
                open.push(token);
            } else if token.closes() {
                open.pop();
            }
            previous = token;
        }
        let edge = Token { start: previous.end(), ..Token::default() };
        let (found, next) = (tokens.next().unwrap_or(edge), tokens.next().unwrap_or(edge));
        Self { text, complaint: message.lines().last().unwrap_or_default(), open, previous, found, next }
    }

    fn expected(&self, rule: &str) -> bool {
        self.complaint.split([' ', ',']).any(|word| word == rule)
    }

    fn known_limit(&self) -> Option<Finding> {
        let Self { previous, found, next, .. } = self;
        let message = match (found.kind, found.text) {
            (Kind::String, _) if next.text == "extend" => EXTENSION_DESCRIPTION.into(),
            (Kind::Name, "extend") if previous.kind == Kind::String => EXTENSION_DESCRIPTION.into(),
            (Kind::String, text) => bad_escape(text)?,
            (Kind::OpenString, _) => "this string is never closed".into(),
            (Kind::Number, text) if self.complaint.starts_with("invalid number") => {
                format!("the number `{}` is out of range", excerpt(text))
            }
            (Kind::Name, text) if next.text != ":" => misread_enum_value(text)?,
            (_, "[") if self.expected("type_") => self.list_type(),
            (_, "!") if previous.end() < found.start && (previous.kind == Kind::Name || previous.text == "]") => {
                "a type cannot contain spaces: write `!` directly after it".into()
            }
            (_, "@") if self.open.len() == 1 && previous.text != "(" && self.expected("variable") => {
                "a variable's directives must come before its default value".into()
            }
            (_, "'") => "strings take double quotes".into(),
            _ => return None,
        };
        Some((found.start, message))
    }

    fn list_type(&self) -> String {
        let mut compact = String::new();
        let mut named = false;
        for token in tokens(self.text.get(self.found.start..).unwrap_or_default()) {
            match (named, token.kind, token.text) {
                (false, Kind::Name, _) => named = true,
                (false, _, "[") | (true, _, "]" | "!") => {}
                _ => break,
            }
            compact += token.text;
        }
        if named && compact.matches('[').count() == compact.matches(']').count() && !compact.contains("!!") {
            format!("a type cannot contain spaces: write `{}`", excerpt(&compact))
        } else {
            "a list type is one type between brackets, such as `[Int!]`".into()
        }
    }

    /// A string in place of a directive's arguments, as in `@field("…")`.
    fn unnamed_argument(&self) -> Option<Finding> {
        let before: Vec<_> = tokens(self.text.get(..self.found.start)?).map(|token| token.text).collect();
        let ([.., "@", directive, "("], Kind::String) = (&before[..], self.found.kind) else { return None };
        let (name, value) = (if *directive == "field" { "resolver" } else { "NAME" }, excerpt(self.found.text));
        Some((
            self.found.start,
            format!("an argument needs its name: write `@{}({name}: {value})`", excerpt(directive)),
        ))
    }

    fn missing_colon(&self) -> Option<Finding> {
        self.open.last()?;
        let (name, found) = if self.expected("arguments_definition") {
            (self.previous, self.found)
        } else if PAIRS.iter().any(|rule| self.expected(rule)) {
            (self.found, self.next)
        } else {
            return None;
        };
        let message = match (excerpt(name.text), found.text) {
            (name, "@" | "}") if self.expected("arguments_definition") => {
                format!("the field `{name}` needs a type: write `{name}: TYPE`")
            }
            (name, _) => format!("expected `:` after `{name}`, found {}", describe(found)),
        };
        (name.kind == Kind::Name && found.text != ":").then_some((name.start, message))
    }

    fn other(&self) -> Finding {
        if let (Kind::Edge, Some(bracket)) = (self.found.kind, self.open.last()) {
            return (bracket.start, format!("this `{}` is never closed", bracket.text));
        }
        let found = describe(self.found);
        let message = match EXPECTATIONS.iter().find(|(rule, _)| self.expected(rule)) {
            Some((_, expected)) => format!("expected {expected}, found {found}"),
            None => format!("did not expect {found} here"),
        };
        (self.found.start, message)
    }
}

const EXTENSION_DESCRIPTION: &str = "an extension cannot have a description: use a `#` comment";

fn describe(token: Token<'_>) -> String {
    match (token.kind, token.text.chars().next()) {
        (Kind::Edge, _) => "the end of the text".into(),
        (Kind::String, _) => "a string".into(),
        // It may be invisible, or look like a character that is allowed.
        (Kind::Symbol, Some(symbol)) if !symbol.is_ascii_graphic() => format!("the character U+{:04X}", symbol as u32),
        _ => format!("`{}`", excerpt(token.text)),
    }
}

/// The complaint about the first escape in a string that the parser does not take.
fn bad_escape(literal: &str) -> Option<String> {
    if literal.starts_with(r#"""""#) {
        return None;
    }
    let mut rest = literal;
    loop {
        let mut chars = rest.split_once('\\')?.1.chars();
        let escape = chars.next()?;
        rest = chars.as_str();
        let digits = rest.get(..4).filter(|it| it.bytes().all(|byte| byte.is_ascii_hexdigit()));
        return Some(match (escape, digits.and_then(|it| u32::from_str_radix(it, 16).ok())) {
            ('"' | '\\' | '/' | 'b' | 'f' | 'n' | 'r' | 't', _) | ('u', Some(..0xD800 | 0xE000..)) => continue,
            ('u', Some(_)) => "surrogate-pair escapes are not supported: write the character itself".into(),
            ('u', None) => r"`\u` takes exactly four hexadecimal digits: write those, or the character itself".into(),
            _ => format!(r"`\{escape}` is not an escape: write `\\` for a backslash"),
        });
    }
}
