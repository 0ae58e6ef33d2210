//! PHP's regular expressions: delimiters, flags and bounded matching.

mod translate;

use std::borrow::Cow;
use std::time::{Duration, Instant};

use self::translate::translate;
use crate::error::Fault;

/// PHP's default `pcre.backtrack_limit`.
const BACKTRACK_LIMIT: usize = 1_000_000;
/// A look-around may scan the whole text from each position without counting as backtracking.
const MAX_BACKTRACKED_LENGTH: usize = 16 * 1024;
/// For all values of one check, so that a long list does not multiply the other two limits.
const BACKTRACKING_TIME: Duration = Duration::from_secs(1);

/// A constant pattern, compiled on first use.
macro_rules! fixed_regex {
    ($pattern:literal) => {{
        static REGEX: std::sync::LazyLock<regex::Regex> =
            std::sync::LazyLock::new(|| regex::Regex::new($pattern).expect("a constant pattern"));
        &*REGEX
    }};
}
pub(crate) use fixed_regex;

#[derive(Clone, Debug)]
pub(crate) struct Pattern {
    engine: Engine,
    unicode: bool,
}

#[derive(Clone, Debug)]
enum Engine {
    Linear(regex::Regex),
    Backtracking(Box<fancy_regex::Regex>),
}

#[derive(Clone, Copy, Default)]
struct Flags {
    unicode: bool,
    extended: bool,
    dollar_end_only: bool,
}

impl Pattern {
    /// Reads `/body/flags`, with any delimiter that PHP allows.
    pub(crate) fn parse(text: &str) -> Result<Self, Fault> {
        let (body, letters) = undelimit(text).ok_or(Fault::Pattern("it needs delimiters, as in `/^a+$/i`".into()))?;
        let (mut flags, mut source) = (Flags::default(), String::new());
        for letter in letters.chars() {
            match letter {
                'i' | 'm' | 's' | 'U' => source.push_str(&format!("(?{letter})")),
                'A' => source.push_str(r"\A"),
                'u' => flags.unicode = true,
                'x' => flags.extended = true,
                'D' => flags.dollar_end_only = true,
                'S' | 'X' | ' ' | '\n' | '\r' => {}
                _ => return Err(Fault::Pattern(format!("the flag `{letter}` is not supported"))),
            }
        }
        let translated = translate(&units(body, flags.unicode), flags).map_err(|why| Fault::Pattern(why.into()))?;
        source.extend(["(?:", &translated.source, ")"]);

        let engine = if translated.backtracks {
            let built = fancy_regex::RegexBuilder::new(&source).backtrack_limit(BACKTRACK_LIMIT).build();
            Engine::Backtracking(Box::new(built.map_err(unusable)?))
        } else {
            Engine::Linear(regex::Regex::new(&source).map_err(unusable)?)
        };
        Ok(Self { engine, unicode: flags.unicode })
    }

    pub(crate) fn matcher(&self) -> Matcher<'_> {
        Matcher { pattern: self, time_left: BACKTRACKING_TIME }
    }
}

/// Matches the values of one check.
pub(crate) struct Matcher<'a> {
    pattern: &'a Pattern,
    time_left: Duration,
}

impl Matcher<'_> {
    /// `None` if a limit was reached first.
    pub(crate) fn is_match(&mut self, text: &str) -> Option<bool> {
        let subject = units(text, self.pattern.unicode);
        match &self.pattern.engine {
            Engine::Linear(regex) => Some(regex.is_match(&subject)),
            Engine::Backtracking(_) if text.len() > MAX_BACKTRACKED_LENGTH || self.time_left.is_zero() => None,
            Engine::Backtracking(regex) => {
                let start = Instant::now();
                let matches = regex.is_match(&*subject).ok();
                self.time_left = self.time_left.saturating_sub(start.elapsed());
                matches
            }
        }
    }
}

/// Keeps an engine's last line, since the others quote the translation and not what the user wrote.
fn unusable(error: impl ToString) -> Fault {
    Fault::Pattern(error.to_string().lines().last().unwrap_or_default().trim_start_matches("error: ").to_owned())
}

/// Without the `u` flag PHP sees bytes, so each byte becomes the character with its number.
fn units(text: &str, unicode: bool) -> Cow<'_, str> {
    if unicode || text.is_ascii() { text.into() } else { text.bytes().map(char::from).collect() }
}

fn undelimit(text: &str) -> Option<(&str, &str)> {
    let text = text.trim_start();
    let open = text.chars().next().filter(|c| c.is_ascii_punctuation() && *c != '\\')?;
    let close = [('(', ')'), ('[', ']'), ('{', '}'), ('<', '>')].iter().find(|it| it.0 == open).map_or(open, |it| it.1);
    let rest = text.strip_prefix(open)?;
    let (mut chars, mut depth) = (rest.char_indices(), 0_usize);
    while let Some((at, c)) = chars.next() {
        match c {
            '\\' => _ = chars.next(),
            _ if c == close && depth == 0 => return Some((rest.get(..at)?, rest.get(at + 1..)?)),
            _ if c == close => depth -= 1,
            _ if c == open => depth += 1,
            _ => {}
        }
    }
    None
}

#[cfg(test)]
mod tests {
    use super::{Engine, Pattern};
    use crate::testing::assert_rules;

    #[test]
    fn patterns_mean_what_they_mean_in_php() {
        for (pattern, matching, other) in [
            (r"/^a\/b{1,2}$/", "a/bb", "ab"),
            (r"~^#[a-z]+$~i", "#Sea", "#\u{212a}"),
            (r"{^a{2}$}", "aa", "a"),
            (r"/^a.b$/s", "a\nb", "aéb"),
            (r"/^a.b$/u", "aéb", "a\nb"),
            (r"/^end$/m", "a\nend\nb", "the end"),
            (r"/^end$/", "end\n", "end\n\n"),
            (r"/^end$/D", "end", "end\n"),
            (r"/b|c/A", "c", "ac"),
            ("/^ a [ #] \\  b # [note\n $/x", "a# b", "a#b"),
            (r"/^\w\d\s\W$/", "a1 -", "é1 -"),
            (r"/^\w\d\p{Lu}\pL$/u", "é４Éé", "é４éé"),
            (r"/\bcat\b/", "écat", "cats"),
            (r"/^[\w-.]+$/", "a-.", "a,"),
            (r"/^[][&&~~+--]+$/", "][&~,", "a"),
            (r"/^[^\D[:alpha:]]$/", "1", "a"),
            (r"/^\<a{b}\>\Q.*\E(?#note)\h\x9\e\0$/", "<a{b}>.* \t\x1b\0", "<a{b}>ab \t\x1b\0"),
            (r"/^[\x{4e00}-\x{9fa5}]\R\z/u", "灯\r\n", "a\n"),
            (r"/^(?=.*\d)(?!.*\s).{4,}$/", "abc1", "ab 1"),
            (r"/(?<!a)\bb/", "éb", "cb"),
            (r"/(.)\1\g{1}/", "abbb", "aabb"),
            (r"/(?<c>.)\k<c>(?P=c)/", "bbb", "abb"),
            (r"/^a++[ab]/", "aab", "aaa"),
            (r"/^(?i)a(?-i:b)/", "Ab", "AB"),
        ] {
            let parsed = Pattern::parse(pattern).unwrap_or_else(|fault| panic!("{pattern} {fault}"));
            assert_eq!(parsed.matcher().is_match(matching), Some(true), "{pattern}");
            assert_eq!(parsed.matcher().is_match(other), Some(false), "{pattern}");
        }
    }

    #[test]
    fn only_patterns_that_need_it_backtrack() {
        assert!(matches!(Pattern::parse(r"/^(?<a>a+)+\b[(?=]\++$/").unwrap().engine, Engine::Linear(_)));
    }

    #[test]
    fn a_value_that_reaches_a_limit_fails_either_way() {
        let long = format!("[\"{}\"]", "ab".repeat(10_000));
        assert_rules(&[
            ("regex:/^(am|pm),20$|^7/", r#"["pm,20", 71]"#, r#"["xm,20", null]"#),
            (r"regex:/(?=a)/", r#"["a"]"#, &long),
            (r"not_regex:/(.)\1/", r#"["ab"]"#, &long),
            (r"not_regex:/^(a|a\1?|aa)+(?=c)\1/", r#"["b"]"#, &format!("[\"{}bc\"]", "a".repeat(60))),
        ]);
    }
}
