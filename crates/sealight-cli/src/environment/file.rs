//! The text of a `.env` file, as Laravel reads it. dotenvy would take the `$word` in a password for a variable, and
//! refuses lines that are meant for other programs.

use std::collections::BTreeMap;

/// `outer` gives the variables that are set already. An error names only the line's number, because its text may hold
/// a password.
pub(super) fn parse(text: &str, outer: impl Fn(&str) -> Option<String>) -> Result<BTreeMap<String, String>, String> {
    let (mut variables, mut rest) = (BTreeMap::new(), text.trim_start());
    while !rest.is_empty() {
        let fault =
            |cause: &str| format!("line {}: {cause}", text[..text.len() - rest.len()].matches('\n').count() + 1);
        let mut after = next_line(rest);
        let line = &rest[..rest.len() - after.len()];
        if let Some((name, written)) = line.split_once('=').filter(|_| !line.starts_with('#')) {
            let known = |name: &str| outer(name).or_else(|| variables.get(name).cloned());
            let start = line.len() - written.trim_start_matches(is_space).len();
            let (value, tail) = value(&rest[start..], &known).ok_or_else(|| fault("a quote is not closed"))?;
            if value.contains('\0') || value.starts_with(['‘', '“']) {
                return Err(fault("a value cannot hold a zero byte, or stand in curly quotes"));
            }
            let name = name.strip_prefix("export ").unwrap_or(name).trim_matches(is_space);
            if name.starts_with(|it: char| it.is_ascii_alphabetic() || it == '_') && name.chars().all(is_name) {
                variables.insert(name.to_owned(), value);
            }
            after = next_line(tail);
        }
        rest = after.trim_start();
    }
    Ok(variables)
}

/// The value at the start of `text`, and what follows it.
fn value<'t>(text: &'t str, known: &impl Fn(&str) -> Option<String>) -> Option<(String, &'t str)> {
    if let Some(quoted) = text.strip_prefix('\'') {
        return quoted.split_once('\'').map(|(value, tail)| (value.to_owned(), tail));
    }
    let (mut rest, is_quoted) = text.strip_prefix('"').map_or((text, false), |rest| (rest, true));
    let mut value = String::new();
    loop {
        let reference = rest.strip_prefix("${").and_then(|it| it.split_once('}'));
        if let Some((known, tail)) = reference.and_then(|(name, tail)| Some((known(name)?, tail))) {
            (value, rest) = (value + &known, tail);
            continue;
        }
        let mut letters = rest.chars();
        match (letters.next(), is_quoted) {
            (Some('"'), true) => return Some((value, letters.as_str())),
            (Some('\\'), true) => match letters.next()? {
                'n' => value.push('\n'),
                escaped @ ('\\' | '"' | '$') => value.push(escaped),
                other => value.extend(['\\', other]),
            },
            (None | Some('#' | '\n'), false) => break,
            (letter, _) => value.push(letter?),
        }
        rest = letters.as_str();
    }
    Some((value.trim_end_matches(is_space).to_owned(), rest))
}

fn next_line(text: &str) -> &str {
    text.split_once('\n').unwrap_or_default().1
}

fn is_name(letter: char) -> bool {
    letter.is_ascii_alphanumeric() || letter == '_'
}

fn is_space(letter: char) -> bool {
    (letter.is_whitespace() && letter != '\n') || letter == '\u{200b}'
}

#[cfg(test)]
mod tests {
    use super::parse;

    fn value_of_a(text: &str) -> Result<Option<String>, String> {
        Ok(parse(text, |name| (name == "SET").then(|| "outer".into()))?.remove("A"))
    }

    #[test]
    fn values_are_read_as_laravel_reads_them() {
        for (text, value) in [
            ("A=pa$word#old", "pa$word"),
            ("export A = two words \u{a0}# why", "two words"),
            ("A='${SET} \\n' # why", "${SET} \\n"),
            ("B=b\nSET=inner\nA=\"${B} ${SET} ${UNSET} \\${B}\"", "b outer ${UNSET} ${B}"),
            ("A=\"one\n\\\"two\\\" C:\\data\"\nB=b", "one\n\"two\" C:\\data"),
            ("# A='\n[section]\nmy-name=1\nA=1\nA=2", "2"),
            ("A=\nB=b", ""),
        ] {
            assert_eq!(value_of_a(text), Ok(Some(value.into())), "{text}");
        }
    }

    #[test]
    fn any_text_is_read_or_refused_by_its_line() {
        let pieces = ["A", "=", "\"", "'", "\\", "${", "}", "#", " ", "\n", "é", "\u{a0}", "SET", "export "];
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let text: String = (0..random.usize(..12)).map(|_| pieces[random.usize(..pieces.len())]).collect();
            assert!(value_of_a(&text).err().is_none_or(|fault| fault.starts_with("line ")), "{text}");
        }
    }
}
