//! Rewrites PCRE syntax for the Rust engines, where the same text would be refused or mean something else.

use super::{Flags, fixed_regex};

type Failure = &'static str;

const WORD: &str = "0-9A-Za-z_";
const HORIZONTAL_SPACE: &str = r"\t\p{Zs}";
const VERTICAL_SPACE: &str = r"\n-\r\x{85}\x{2028}\x{2029}";

pub(super) struct Translated {
    pub(super) source: String,
    /// Whether it needs look-around, back-references or atomic matching.
    pub(super) backtracks: bool,
}

pub(super) fn translate(body: &str, flags: Flags) -> Result<Translated, Failure> {
    let first = Translator::run(body, flags, false)?;
    // The engines spell an ASCII word boundary differently, so the choice of engine has to come first.
    if first.backtracks { Translator::run(body, flags, true) } else { Ok(first) }
}

struct Translator<'a> {
    rest: &'a str,
    flags: Flags,
    source: String,
    backtracks: bool,
    depth: usize,
}

/// What an escape or a member of a class stands for.
enum Atom {
    Char(char),
    Set(String),
}

impl Atom {
    fn spelling(self) -> String {
        match self {
            Self::Char(c) if c.is_ascii_alphanumeric() => c.to_string(),
            Self::Char(c) => format!(r"\x{{{:x}}}", u32::from(c)),
            Self::Set(set) => set,
        }
    }
}

impl<'a> Translator<'a> {
    fn run(body: &'a str, flags: Flags, backtracks: bool) -> Result<Translated, Failure> {
        let mut this = Self { rest: body, flags, source: String::new(), backtracks, depth: 0 };
        while let Some(c) = this.next() {
            let piece = this.piece(c)?;
            this.source.push_str(&piece);
        }
        Ok(Translated { source: this.source, backtracks: this.backtracks })
    }

    fn next(&mut self) -> Option<char> {
        let mut chars = self.rest.chars();
        let next = chars.next();
        self.rest = chars.as_str();
        next
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest.strip_prefix(prefix).map(|rest| self.rest = rest).is_some()
    }

    fn take(&mut self, pattern: &regex::Regex) -> Option<&'a str> {
        let (taken, rest) = self.rest.split_at_checked(pattern.find(self.rest)?.end())?;
        self.rest = rest;
        Some(taken)
    }

    /// Consumes up to and including `end`, or else everything.
    fn until(&mut self, end: &str) -> &'a str {
        let (taken, rest) = self.rest.split_once(end).unwrap_or((self.rest, ""));
        self.rest = rest;
        taken
    }

    fn piece(&mut self, c: char) -> Result<String, Failure> {
        Ok(match c {
            '\\' => self.escape()?,
            '[' => self.class()?,
            '(' => self.group(),
            ')' => {
                self.depth = self.depth.checked_sub(1).ok_or("a `)` closes no group")?;
                c.to_string()
            }
            '$' if !self.flags.dollar_end_only => r"(?:$|\n\z)".to_owned(),
            '^' | '$' | '.' | '|' => c.to_string(),
            '*' | '+' | '?' => self.quantifier(c.to_string()),
            '{' => match self.take(fixed_regex!(r"^[0-9]+(?:,[0-9]*)?\}")) {
                Some(bounds) => self.quantifier(format!("{{{bounds}")),
                None => Atom::Char(c).spelling(),
            },
            '#' if self.flags.extended => {
                self.until("\n");
                String::new()
            }
            _ if self.flags.extended && c.is_ascii_whitespace() => String::new(),
            _ => Atom::Char(c).spelling(),
        })
    }

    fn quantifier(&mut self, quantifier: String) -> String {
        self.backtracks |= self.rest.starts_with('+');
        quantifier
    }

    fn group(&mut self) -> String {
        if self.eat("?#") {
            self.until(")");
            return String::new();
        }
        self.depth += 1;
        if let Some(opening) = self.take(fixed_regex!(r"^\?(?:<?[=!]|>|P=(?-u:\w)+)")) {
            self.backtracks = true;
            return format!("({opening}");
        }
        if let Some(name) = self.take(fixed_regex!(r"^\?(?:P?<(?-u:\w)+>|'(?-u:\w)+')")) {
            return format!("(?<{}>", name.trim_start_matches("?P").trim_matches(['?', '<', '>', '\'']));
        }
        let Some(options) = self.take(fixed_regex!(r"^\?[imsxU]*(?:-[imsxU]+)?[:)]")) else { return "(".to_owned() };
        // Spacing is dealt with here, so an inline `x` holds to the end of the pattern or the next `-x`.
        if let Some((before, _)) = options.split_once('x') {
            self.flags.extended = !before.contains('-');
        }
        self.depth -= usize::from(options.ends_with(')'));
        format!("({options}")
    }

    fn escape(&mut self) -> Result<String, Failure> {
        if let Some(reference) = self.take(fixed_regex!(r"^(?:[1-9][0-9]?|g[0-9]+|[gk]\{(?-u:\w)+\}|k<(?-u:\w)+>)")) {
            self.backtracks = true;
            let group = reference.strip_prefix(['g', 'k']).unwrap_or(reference).trim_matches(['{', '}', '<', '>']);
            return Ok(if group.parse::<u8>().is_ok() { format!(r"(?:\{group})") } else { format!(r"\k<{group}>") });
        }
        Ok(match self.take(fixed_regex!("^[AzZbBRNQE]")) {
            Some("Z") => r"(?:\n?\z)".to_owned(),
            Some("R") => format!(r"(?:\r\n|[{VERTICAL_SPACE}])"),
            Some("N") => r"[^\n]".to_owned(),
            Some("Q") => self.until(r"\E").chars().map(|c| Atom::Char(c).spelling()).collect(),
            Some("E") => String::new(),
            Some(boundary @ ("b" | "B")) if !self.flags.unicode => self.ascii_boundary(boundary),
            Some(anchor) => format!(r"\{anchor}"),
            None => self.escaped_atom()?.spelling(),
        })
    }

    fn ascii_boundary(&self, letter: &str) -> String {
        if !self.backtracks {
            return format!(r"(?-u:\{letter})");
        }
        let (after_word, after_other) = if letter == "b" { ('!', '=') } else { ('=', '!') };
        format!("(?:(?<=[{WORD}])(?{after_word}[{WORD}])|(?<![{WORD}])(?{after_other}[{WORD}]))")
    }

    /// The escapes that mean the same inside and outside a class.
    fn escaped_atom(&mut self) -> Result<Atom, Failure> {
        let c = self.next().ok_or("it ends in a backslash")?;
        let set = |members: &str| Atom::Set(format!("[{}{members}]", if c.is_ascii_uppercase() { "^" } else { "" }));
        let code = |digits: Option<&str>, radix| {
            let number = u32::from_str_radix(digits.unwrap_or("0").trim_matches(['{', '}']), radix).ok();
            number.and_then(char::from_u32).map(Atom::Char).ok_or("a character code is out of range")
        };
        Ok(match c {
            'd' | 'D' | 'w' | 'W' | 's' | 'S' if self.flags.unicode => Atom::Set(format!(r"\{c}")),
            'd' | 'D' => set("0-9"),
            'w' | 'W' => set(WORD),
            's' | 'S' => set(r"\t-\r\x20"),
            'h' | 'H' => set(HORIZONTAL_SPACE),
            'v' | 'V' => set(VERTICAL_SPACE),
            'p' | 'P' => {
                let name = self.take(fixed_regex!(r"^(?:[A-Z]|\{\^?[A-Za-z_&]+\})")).ok_or("a property has no name")?;
                let negation = if name.contains('^') == (c == 'p') { 'P' } else { 'p' };
                Atom::Set(format!(r"\{negation}{{{}}}", name.trim_matches(['{', '^', '}']).replace("L&", "LC")))
            }
            'x' => code(self.take(fixed_regex!(r"^(?:\{[[:xdigit:]]+\}|[[:xdigit:]]{1,2})")), 16)?,
            '0' => code(self.take(fixed_regex!("^[0-7]{1,2}")), 8)?,
            'a' => Atom::Char('\x07'),
            'b' => Atom::Char('\x08'),
            'e' => Atom::Char('\x1b'),
            'f' => Atom::Char('\x0c'),
            'n' => Atom::Char('\n'),
            'r' => Atom::Char('\r'),
            't' => Atom::Char('\t'),
            _ if c.is_ascii_alphanumeric() => return Err("it has an escape that is not supported"),
            _ => Atom::Char(c),
        })
    }

    /// Spells out every member, since `[`, `&&`, `~~` and `--` are operators in a Rust class.
    fn class(&mut self) -> Result<String, Failure> {
        let mut class = String::from(if self.eat("^") { "[^" } else { "[" });
        loop {
            let member = self.member()?;
            let is_range = matches!(member, Atom::Char(_)) && !self.rest.starts_with("-]") && self.eat("-");
            class.push_str(&member.spelling());
            if is_range {
                let end = self.member()?;
                class.push_str(if matches!(end, Atom::Char(_)) { "-" } else { r"\-" });
                class.push_str(&end.spelling());
            }
            if self.eat("]") {
                return Ok(class + "]");
            }
        }
    }

    fn member(&mut self) -> Result<Atom, Failure> {
        if let Some(named) = self.take(fixed_regex!(r"^\[:\^?[a-z]+:\]")) {
            let unicode = match named {
                "[:alpha:]" => Some(r"\pL"),
                "[:alnum:]" => Some(r"\pL\pN"),
                "[:lower:]" => Some(r"\p{Ll}"),
                "[:upper:]" => Some(r"\p{Lu}"),
                _ => None,
            };
            return Ok(Atom::Set(unicode.filter(|_| self.flags.unicode).unwrap_or(named).to_owned()));
        }
        match self.next().ok_or("a `[` is never closed")? {
            '\\' => self.escaped_atom(),
            c => Ok(Atom::Char(c)),
        }
    }
}
