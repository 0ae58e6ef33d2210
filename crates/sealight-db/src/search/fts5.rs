//! Reads the statement that created an FTS5 table, which is all that SQLite keeps of its options.

pub(super) struct Declaration {
    pub content: String,
    pub rowid: String,
    pub columns: Vec<String>,
}

/// `None` for another kind of table, and for one that names no table as its content.
pub(super) fn parse(sql: &str) -> Option<Declaration> {
    let tokens = tokens(sql);
    let is_start = |it: &[String]| it[0].eq_ignore_ascii_case("using") && it[1].eq_ignore_ascii_case("fts5");
    let arguments = tokens.get(tokens.windows(2).position(is_start)? + 2..)?;
    let mut declared = Declaration { content: String::new(), rowid: "rowid".into(), columns: Vec::new() };
    for argument in arguments.split(|token| token == ",") {
        match argument {
            [option, _, value] if option.eq_ignore_ascii_case("content") => declared.content.clone_from(value),
            [option, _, value] if option.eq_ignore_ascii_case("content_rowid") => declared.rowid.clone_from(value),
            // Anything longer is another option, or a column that is UNINDEXED.
            [column] => declared.columns.push(column.clone()),
            _ => {}
        }
    }
    (!declared.content.is_empty()).then_some(declared)
}

/// Words and quoted names without their quotes, commas and equals signs.
fn tokens(sql: &str) -> Vec<String> {
    let is_word = |letter: &char| letter.is_alphanumeric() || *letter == '_' || !letter.is_ascii();
    let (mut tokens, mut letters) = (Vec::new(), sql.chars().peekable());
    while let Some(first) = letters.next() {
        match first {
            '\'' | '"' | '`' | '[' => {
                let (close, mut name) = (if first == '[' { ']' } else { first }, String::new());
                while let Some(letter) = letters.next().filter(|it| *it != close || letters.next_if_eq(it).is_some()) {
                    name.push(letter);
                }
                tokens.push(name);
            }
            '-' if letters.next_if_eq(&'-').is_some() => _ = letters.find(|letter| *letter == '\n'),
            '/' if letters.next_if_eq(&'*').is_some() => {
                while letters.next().is_some_and(|letter| letter != '*' || letters.next_if_eq(&'/').is_none()) {}
            }
            ',' | '=' => tokens.push(first.into()),
            _ if is_word(&first) => {
                tokens.push([first].into_iter().chain(std::iter::from_fn(|| letters.next_if(is_word))).collect());
            }
            _ => {}
        }
    }
    tokens
}
