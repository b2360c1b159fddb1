//! Notes on stderr, and fitting text to a terminal.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::streams::write_to_stderr;
use crate::input::words;

const USUAL_WIDTH: u16 = 80;
/// A terminal that reports less than this does not know its size.
const LEAST_WIDTH: u16 = 20;

static HELD_NOTES: Mutex<Option<String>> = Mutex::new(None);

/// Writes a paragraph to stderr.
pub fn note(text: &str) {
    let paragraph = wrapped(text, width_of(&io::stderr()));
    match &mut *held_notes() {
        Some(held) => held.push_str(&paragraph),
        None => write_to_stderr(&paragraph),
    }
}

/// Keeps notes back until [`release_notes`], so that a result comes before them.
pub fn hold_notes() {
    *held_notes() = Some(String::new());
}

pub fn release_notes() {
    let held = held_notes().take();
    write_to_stderr(&held.unwrap_or_default());
}

fn held_notes() -> MutexGuard<'static, Option<String>> {
    HELD_NOTES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// `None` for a file or a pipe, where nothing is wrapped.
pub fn width_of(stream: &impl IsTerminal) -> Option<u16> {
    if !stream.is_terminal() {
        return None;
    }
    match ratatui::crossterm::terminal::size() {
        Ok((width, _)) if width >= LEAST_WIDTH => Some(width),
        _ => Some(USUAL_WIDTH),
    }
}

/// Each line made printable, wrapped under its own indent, and ended.
pub fn wrapped(text: &str, width: Option<u16>) -> String {
    let width = match width {
        Some(width) => usize::from(width),
        None => usize::MAX,
    };
    let mut result = String::new();
    for line in text.split('\n') {
        let line = words::printable(line);
        let content = line.trim_start_matches([' ', '-']);
        let indent = " ".repeat(line.len() - content.len());
        // Options and paths must stay whole, so that they can be copied.
        let options = textwrap::Options::new(width)
            .subsequent_indent(&indent)
            .break_words(false)
            .word_splitter(textwrap::WordSplitter::NoHyphenation);
        result += &textwrap::fill(&line, options);
        result.push('\n');
    }
    result
}
