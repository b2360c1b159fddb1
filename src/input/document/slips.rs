//! The slips that people make in TOML: some are forgiven, and the rest are named.

use super::place::Place;
use crate::input::error::{FileError, Invalid, invalid};
use crate::input::toml_text::{self, Part};
use crate::input::words::printable;

const SMART_QUOTES: [char; 5] = ['“', '”', '‘', '’', '„'];
const ODD_SPACES: [char; 3] = ['\u{a0}', '\u{3000}', '\u{200b}'];
const FULL_WIDTH_MARKS: [char; 6] = ['，', '＝', '［', '］', '｛', '｝'];
/// How much of a line an error quotes, in characters.
const QUOTED: usize = 60;

/// Lowers `TRUE`, `False` and `0X`, which TOML would refuse. Strings and offsets stay the same.
pub fn with_lower_case_code(text: &str) -> String {
    let parts = toml_text::parts(text.as_bytes());
    let mut lowered = String::with_capacity(text.len());
    for (index, character) in text.char_indices() {
        match parts[index] {
            Part::Code => lowered.push(character.to_ascii_lowercase()),
            Part::String | Part::Comment => lowered.push(character),
        }
    }
    lowered
}

/// The line on which the parser stopped.
struct Line {
    /// As typed, without its comment.
    typed: String,
    /// Without the strings either, since anything may stand in those.
    code: String,
    /// The part of `code` from where the parser stopped.
    rest: String,
}

impl Line {
    fn around(text: &str, offset: usize) -> Self {
        let parts = toml_text::parts(text.as_bytes());
        let mut typed = String::new();
        let mut code = String::new();
        let mut rest = String::new();
        for (index, character) in text.char_indices() {
            if character == '\n' && index >= offset {
                break;
            } else if character == '\n' {
                typed.clear();
                code.clear();
            } else if parts[index] != Part::Comment {
                typed.push(character);
                let shown = if parts[index] == Part::Code {
                    character
                } else {
                    '"'
                };
                code.push(shown);
                if index >= offset {
                    rest.push(shown);
                }
            }
        }
        Self { typed, code, rest }
    }

    /// Whether a value is a number with a comma in it. In a list, commas belong between digits.
    fn has_comma_in_number(&self) -> bool {
        for value in self.code.split('=').skip(1) {
            let Some((whole, after)) = value.trim_start().split_once(',') else {
                continue;
            };
            let is_number = whole.parse::<f64>().is_ok();
            if is_number && after.starts_with(|next: char| next.is_ascii_digit()) {
                return true;
            }
        }
        false
    }

    /// The value at which the parser stopped, if it is a word with no quotes.
    fn bare_word(&self) -> Option<&str> {
        let before = self.code.strip_suffix(&self.rest)?;
        if !before.trim_end().ends_with('=') {
            return None;
        }
        let word = self.rest.split([',', '}']).next()?.trim();
        let is_other = |first: char| first.is_ascii_digit() || "+-.[{\"=".contains(first);
        if word.is_empty() || word.starts_with(is_other) || word.contains(['"', '\\']) {
            return None;
        }
        Some(word)
    }
}

fn quoted(text: &str) -> String {
    let start: String = text.trim().chars().take(QUOTED).collect();
    printable(&start)
}

pub fn explain(start: &Place, error: &toml::de::Error) -> FileError {
    let offset = error.span().unwrap_or_default().start;
    let text = start.text();
    let line = Line::around(&text, offset);
    start.at(offset).invalid(slip(&line, error.message()))
}

fn slip(line: &Line, message: &str) -> Invalid {
    // A smart quote in place of the closing one leaves the string open.
    let is_open = line.typed.matches('"').count() % 2 == 1;
    if line.code.contains(SMART_QUOTES) || (is_open && line.typed.contains(SMART_QUOTES)) {
        return invalid!("smart quotes").advise("Type plain \" quotes instead.");
    }
    if line.code.contains(ODD_SPACES) {
        return invalid!("a no-break or other unusual space").advise("Type a plain space instead.");
    }
    if line.code.contains(FULL_WIDTH_MARKS) {
        return invalid!("full-width punctuation").advise("Type plain , = [ ] { } instead.");
    }
    if line.has_comma_in_number() {
        return invalid!("a comma in a number")
            .advise("Use a point for decimals (1.5) and nothing between thousands (1500).");
    }
    if line.typed.contains('\\') && message.contains("escape") {
        return invalid!("a backslash in \"double quotes\"")
            .advise("Put a Windows path in 'single quotes'.");
    }
    if let Some(word) = line.bare_word() {
        let word = quoted(word);
        return invalid!("text without quotes: {word}").advise(format!("Write \"{word}\"."));
    }
    invalid!(
        "not valid TOML ({}): {}",
        message.trim(),
        quoted(&line.typed)
    )
}
