//! A person's text as a query for each engine. None of it is ever syntax.

/// More words narrow a search no further in practice, and cost the database a pass each.
const MOST_WORDS: usize = 32;
const MOST_CHARACTERS: usize = 500;

/// InnoDB's default list. It does not index these, so to require one would find nothing.
const INNODB_STOP_WORDS: &str = "a about an are as at be by com de en for from how i in is it la of on or that the \
                                 this to was what when where who will with und www";

/// The start of a text, and the different words in it.
#[derive(Clone, Debug)]
pub(crate) struct Words {
    pub typed: String,
    pub words: Vec<String>,
}

impl Words {
    /// `None` if the text has no word.
    pub(crate) fn of(text: &str) -> Option<Self> {
        let is_accent = |letter: char| ('\u{300}'..='\u{36f}').contains(&letter);
        let printable = text.trim().chars().map(|letter| if letter.is_control() { ' ' } else { letter });
        let mut typed: String = printable.take(MOST_CHARACTERS + 1).collect();
        if typed.chars().count() > MOST_CHARACTERS {
            // Half a word would match nothing.
            typed.truncate(typed.rfind(char::is_whitespace).unwrap_or(typed.len()));
        }
        let mut words = Vec::new();
        for word in typed.split(|letter: char| !letter.is_alphanumeric() && letter != '_' && !is_accent(letter)) {
            if words.len() < MOST_WORDS && word.contains(char::is_alphanumeric) && !words.iter().any(|it| it == word) {
                words.push(word.to_owned());
            }
        }
        (!words.is_empty()).then_some(Self { typed, words })
    }

    /// `"spring" "tides"`
    pub(crate) fn for_fts5(&self) -> String {
        self.words.iter().map(|word| format!("\"{word}\"")).collect::<Vec<_>>().join(" ")
    }

    /// `the +spring +tides`
    pub(crate) fn for_boolean_mode(&self, shortest_word: usize) -> String {
        let is_indexed = |word: &str| {
            word.chars().count() >= shortest_word
                && !INNODB_STOP_WORDS.split(' ').any(|it| it.eq_ignore_ascii_case(word))
        };
        let term = |word: &String| format!("{}{word}", if is_indexed(word) { "+" } else { "" });
        self.words.iter().map(term).collect::<Vec<_>>().join(" ")
    }
}
