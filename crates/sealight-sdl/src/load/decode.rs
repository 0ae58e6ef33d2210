//! The bytes of a file to clean text, whichever editor saved them.

use std::fmt;

use crate::{Fault, Span};

/// Why some bytes are not text, and on which line.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DecodeError {
    cause: String,
    line: usize,
    /// Where the lossy text has its first replacement character.
    offset: usize,
}

impl DecodeError {
    fn after(readable: &str, cause: impl Into<String>) -> Self {
        let readable = normalise(readable);
        Self { cause: cause.into(), line: readable.matches('\n').count() + 1, offset: readable.len() }
    }

    /// The line of the first bytes that cannot be read, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    pub(super) fn into_fault(self, file: u32) -> Fault {
        let span = Span::new(file, self.offset..self.offset + char::REPLACEMENT_CHARACTER.len_utf8());
        Fault::new(self.cause).at(span).help(ADVICE)
    }
}

const ADVICE: &str = "save the file as UTF-8";

impl fmt::Display for DecodeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}; {ADVICE}", self.line, self.cause)
    }
}

impl std::error::Error for DecodeError {}

/// Reads UTF-8 or UTF-16, with or without a byte order mark, and turns CRLF and CR into LF.
///
/// ```
/// assert_eq!(sealight_sdl::decode_text(b"\xFF\xFEa\0\r\0\n\0").unwrap(), "a\n");
/// ```
pub fn decode_text(bytes: &[u8]) -> Result<String, DecodeError> {
    let (text, flaw) = decode_lossy(bytes);
    flaw.map_or(Ok(text), Err)
}

/// As much of the text as can be read, so that a fault can show the line, and the first flaw in it.
pub(super) fn decode_lossy(bytes: &[u8]) -> (String, Option<DecodeError>) {
    let (text, flaw) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] | [1..0x80, 0, 0, 0, ..] | [0, 0, 0, 1..0x80, ..] => {
            (char::REPLACEMENT_CHARACTER.into(), Some(DecodeError::after("", "the file is in UTF-32")))
        }
        // Schemas and settings start with an ASCII character, whose zero byte gives UTF-16 away.
        [0xFF, 0xFE, ..] | [1..0x80, 0, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] | [0, 1..0x80, ..] => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    };
    (normalise(&text), flaw)
}

fn utf8(bytes: &[u8]) -> (String, Option<DecodeError>) {
    let flaw = bytes.utf8_chunks().next().and_then(|chunk| {
        let byte = chunk.invalid().first()?;
        let cause = format!("the byte 0x{byte:02X} is not UTF-8, so the file may be in Latin-1 or Windows-1252");
        Some(DecodeError::after(chunk.valid(), cause))
    });
    (String::from_utf8_lossy(bytes).into_owned(), flaw)
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> (String, Option<DecodeError>) {
    let (pairs, odd_byte) = bytes.as_chunks();
    let characters = char::decode_utf16(pairs.iter().copied().map(unit)).map(Result::ok);
    let (mut text, mut flaw) = (String::new(), None);
    for character in characters.chain(odd_byte.iter().map(|_| None)) {
        if character.is_none() {
            flaw.get_or_insert_with(|| DecodeError::after(&text, "the file is in UTF-16, but has half a character"));
        }
        text.push(character.unwrap_or(char::REPLACEMENT_CHARACTER));
    }
    (text, flaw)
}

/// The text without a byte order mark, and with LF for every line end.
pub(crate) fn normalise(text: &str) -> String {
    let text = text.trim_start_matches('\u{feff}');
    if text.contains('\r') { text.replace("\r\n", "\n").replace('\r', "\n") } else { text.to_owned() }
}
