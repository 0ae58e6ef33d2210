//! Rules on the characters of a string.

use serde_json::Value;

use super::{Placeholders, Rule};
use crate::error::Fault;
use crate::parse::Parameters;
use crate::pattern::fixed_regex;
use crate::value::{cast, text};

#[derive(Clone, Debug)]
pub(crate) enum Text {
    Alphabet { alphabet: Alphabet, ascii: bool },
    Ascii,
    Encoding { name: String, ascii: bool },
    Lowercase,
    Uppercase,
    Prefix { any_of: Vec<String>, wanted: bool },
    Suffix { any_of: Vec<String>, wanted: bool },
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Alphabet {
    Letters,
    LettersAndDigits,
    /// Letters, digits, `-` and `_`.
    Slug,
}

impl Text {
    pub(crate) fn alphabet(parameters: &mut Parameters<'_>, alphabet: Alphabet) -> Result<Rule, Fault> {
        Ok(Rule::Text(Self::Alphabet { alphabet, ascii: parameters.option("`ascii`")? }))
    }

    pub(crate) fn encoding(parameters: &mut Parameters<'_>) -> Result<Rule, Fault> {
        let name = parameters.text("an encoding")?;
        match name.trim().to_ascii_lowercase().as_str() {
            known @ ("utf-8" | "ascii") => Ok(Rule::Text(Self::Encoding { ascii: known == "ascii", name })),
            _ => Err(Fault::Unsupported("strings are always UTF-8, so only `UTF-8` and `ASCII` can be checked")),
        }
    }

    pub(super) fn passes(&self, value: &Value) -> bool {
        match self {
            Self::Alphabet { alphabet, ascii } => {
                text(value).is_some_and(|text| (!ascii || text.is_ascii()) && alphabet.spells(&text))
            }
            Self::Ascii => cast(value).is_some_and(|text| text.is_ascii()),
            Self::Encoding { ascii, .. } => cast(value).is_some_and(|text| !ascii || text.is_ascii()),
            Self::Lowercase => cast(value).is_some_and(|text| text.to_lowercase() == text),
            Self::Uppercase => cast(value).is_some_and(|text| text.to_uppercase() == text),
            Self::Prefix { any_of, wanted } => {
                has_affix(value, any_of, |text, it| text.starts_with(it)) == Some(*wanted)
            }
            Self::Suffix { any_of, wanted } => has_affix(value, any_of, |text, it| text.ends_with(it)) == Some(*wanted),
        }
    }

    pub(super) fn placeholders(&self) -> Placeholders {
        match self {
            Self::Prefix { any_of, .. } | Self::Suffix { any_of, .. } => vec![("values", any_of.join(", "))],
            Self::Encoding { name, .. } => vec![("encoding", name.clone())],
            _ => Vec::new(),
        }
    }
}

impl Alphabet {
    fn spells(self, text: &str) -> bool {
        match self {
            Self::Letters => fixed_regex!(r"^[\pL\pM]+$").is_match(text),
            Self::LettersAndDigits => fixed_regex!(r"^[\pL\pM\pN]+$").is_match(text),
            Self::Slug => fixed_regex!(r"^[\pL\pM\pN_-]+$").is_match(text),
        }
    }
}

fn has_affix(value: &Value, affixes: &[String], has: fn(&str, &str) -> bool) -> Option<bool> {
    text(value).map(|text| affixes.iter().any(|affix| !affix.is_empty() && has(&text, affix)))
}

#[cfg(test)]
mod tests {
    use crate::testing::assert_rules;

    #[test]
    fn characters() {
        assert_rules(&[
            ("alpha", r#"["Chloé", "灯台", "e\u0301"]"#, r#"["a b", "a1", "a\n", 1, null]"#),
            ("alpha:ascii", r#"["Lamp"]"#, r#"["Chloé"]"#),
            ("alpha_num", r#"["øy7", 42]"#, r#"["a_b", 4.2]"#),
            ("alpha_num:ascii", r#"["a7"]"#, r#"["øy7"]"#),
            ("alpha_dash", r#"["é-_2", -1]"#, r#"["a.b"]"#),
            ("alpha_dash:ascii", r#"["a-_2"]"#, r#"["é-é"]"#),
            ("ascii", r#"["100% ~"]"#, r#"["café", []]"#),
            ("encoding:UTF-8", r#"["café"]"#, "[[]]"),
            ("encoding:ascii", r#"["cafe"]"#, r#"["café"]"#),
            ("lowercase", r#"["été 2!"]"#, r#"["éÉ"]"#),
            ("uppercase", r#"["ÉTÉ 2!"]"#, r#"["Éé"]"#),
            ("starts_with:https://,1,", r#"["https://a", 12]"#, r#"["HTTPS://a", null]"#),
            ("ends_with:.png,.jpg", r#"["a.jpg"]"#, r#"["a.png.exe"]"#),
            ("doesnt_start_with:_,tmp", r#"["a_"]"#, r#"["tmp1", []]"#),
            ("doesnt_end_with:.exe", r#"["a.exe.txt"]"#, r#"["a.exe"]"#),
        ]);
    }
}
