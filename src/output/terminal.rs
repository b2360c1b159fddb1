//! stdout and stderr, and fitting text to them.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};

use indicatif::{ProgressBar, ProgressStyle};

use crate::input::{Problem, words};

const USUAL_WIDTH: u16 = 80;
/// A terminal that reports less than this does not know its size.
const LEAST_WIDTH: u16 = 20;

static IS_PIPE_CLOSED: AtomicBool = AtomicBool::new(false);
static HELD_NOTES: Mutex<Option<String>> = Mutex::new(None);

/// Writes to stdout. A closed pipe is no error: it must not hide how a write went.
pub fn print(text: &str) -> Result<(), Problem> {
    let mut stdout = io::stdout().lock();
    let written = stdout.write_all(text.as_bytes());
    match written.and_then(|()| stdout.flush()) {
        Ok(()) => Ok(()),
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            IS_PIPE_CLOSED.store(true, Ordering::Relaxed);
            Ok(())
        }
        Err(error) => Err(Problem::new(
            format!("cannot write the output: {error}"),
            "Check the free space where it goes.",
        )),
    }
}

/// Whether whoever read the output has gone, so that a stream can end.
pub fn is_pipe_closed() -> bool {
    IS_PIPE_CLOSED.load(Ordering::Relaxed)
}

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

/// If it fails, there is nowhere left to say so.
fn write_to_stderr(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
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

/// A bar on stderr, in indicatif's template syntax. Off a terminal or under NO_COLOR it is hidden.
pub fn progress_bar(length: usize, template: &str) -> ProgressBar {
    let no_color = std::env::var_os("NO_COLOR").unwrap_or_default();
    if !io::stderr().is_terminal() || !no_color.is_empty() {
        return ProgressBar::hidden();
    }
    let bar = ProgressBar::new(length as u64);
    if let Ok(style) = ProgressStyle::with_template(template) {
        bar.set_style(style.progress_chars("=> "));
    }
    bar
}
