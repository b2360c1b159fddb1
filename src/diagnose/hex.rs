//! Bytes typed in hex, with nothing around them but a label.

use crate::input::FileError;
use crate::input::words::printable;

/// Words that label a frame, and are not part of it.
const LABELS: [&str; 10] = [
    "tx", "rx", "send", "sent", "recv", "received", "request", "reply", "response", "->",
];
/// A label is among this many words at the start of a line.
const LABEL_REACH: usize = 4;

pub fn is_separator(c: char) -> bool {
    c.is_whitespace() || ",;:-[]<>{}()\"'，\u{200b}".contains(c)
}

/// The bytes of one word, such as `01`, `1`, `0x01`, `01h` or `0103`.
pub fn word_bytes(word: &str) -> Option<Vec<u8>> {
    let mut digits = Vec::new();
    let mut rest = word.strip_suffix(['h', 'H']).unwrap_or(word).as_bytes();
    while !rest.is_empty() {
        if let [b'0', b'x' | b'X', later @ ..] = rest {
            rest = later;
            continue;
        }
        digits.push(char::from(rest[0]).to_digit(16)? as u8);
        rest = &rest[1..];
    }
    match digits.as_chunks() {
        ([], [digit]) => Some(vec![*digit]),
        ([], _) | (_, [_]) => None,
        (pairs, _) => Some(pairs.iter().map(|[high, low]| high * 16 + low).collect()),
    }
}

/// Why [`word_bytes`] gives nothing for a word.
pub fn complaint(word: &str) -> String {
    let word = word.to_lowercase();
    let shown: String = printable(&word).chars().take(24).collect();
    let digits = word.strip_suffix('h').unwrap_or(&word).replace("0x", "");
    if !digits.is_empty() && digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
        format!("'{shown}' has an odd number of hex digits. Each byte takes two.")
    } else {
        format!("'{shown}' is not hex. Give bytes such as 01 03 or 0x01,0x03.")
    }
}

/// The bytes of text that is all hex and separators, or else a complaint.
pub fn bytes_of(text: &str) -> Result<Vec<u8>, String> {
    let text = text.replace("\\x", " 0x").replace("\\X", " 0x");
    let mut bytes = Vec::new();
    for word in text.split(is_separator) {
        if word.is_empty() {
            continue;
        }
        match word_bytes(word) {
            Some(more) => bytes.extend(more),
            None => return Err(complaint(word)),
        }
    }
    Ok(bytes)
}

/// A line, cut after a label such as `TX:`.
pub struct Labelled<'a> {
    pub before: &'a str,
    pub label: &'static str,
    pub rest: &'a str,
}

pub fn split_label(line: &str) -> Option<Labelled<'_>> {
    let mut rest = line;
    for _ in 0..LABEL_REACH {
        let before = &line[..line.len() - rest.len()];
        let (word, later) = rest.trim_start().split_once(char::is_whitespace)?;
        rest = later;
        let word = word.trim_end_matches(':');
        if let Some(label) = LABELS.iter().find(|label| word.eq_ignore_ascii_case(label)) {
            return Some(Labelled {
                before,
                label,
                rest,
            });
        }
    }
    None
}

pub fn no_hex(name: &str) -> FileError {
    let cause = "there is no hex here. Give a frame, as in `kmb decode 01 03 00 00 00 03 05 CB`.";
    FileError::new(name, None, cause)
}
