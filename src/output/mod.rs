//! Results as tables, JSON, CSV and metrics. Results go to stdout, and everything else to stderr.

mod exit;
pub mod json;
pub mod metrics;
pub mod points;
pub mod readings;
pub mod records;
pub mod status;
mod table;
pub mod traffic;
pub mod writes;

use std::io::{self, IsTerminal, Write};
use std::str::FromStr;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

use jiff::ZonedDateTime;

pub use exit::Exit;
pub use table::Table;

use crate::input::{Invalid, words};
use crate::map::Point;

#[derive(Debug, Clone, Copy, PartialEq, Eq, Default)]
pub enum Lang {
    #[default]
    En,
    Zh,
}

impl Lang {
    /// From an English and a Chinese title.
    fn choose(self, titles: [&str; 2]) -> String {
        titles[usize::from(self == Self::Zh)].to_owned()
    }

    pub fn label(self, point: &Point) -> &str {
        point
            .zh
            .as_deref()
            .filter(|_| self == Self::Zh)
            .unwrap_or(&point.label)
    }
}

impl FromStr for Lang {
    type Err = Invalid;

    fn from_str(text: &str) -> Result<Self, Invalid> {
        words::one_of("a language", text, &[("en", Self::En), ("zh", Self::Zh)])
    }
}

static IS_PIPE_CLOSED: AtomicBool = AtomicBool::new(false);

/// Writes to stdout. A closed pipe is no error: it must not hide how a write went.
pub fn print(text: &str) -> io::Result<()> {
    let mut stdout = io::stdout().lock();
    match stdout
        .write_all(text.as_bytes())
        .and_then(|()| stdout.flush())
    {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {
            IS_PIPE_CLOSED.store(true, Ordering::Relaxed);
            Ok(())
        }
        result => result.map_err(|error| {
            io::Error::new(
                error.kind(),
                format!("cannot write the output: {error}.\nCheck the free space where it goes."),
            )
        }),
    }
}

/// Prints one paragraph, wrapped on a terminal.
pub fn say(text: &str) -> io::Result<()> {
    print(&wrapped(text, width_of(&io::stdout())))
}

/// Whether whoever read the output has gone, so that a stream can end.
pub fn is_pipe_closed() -> bool {
    IS_PIPE_CLOSED.load(Ordering::Relaxed)
}

/// Writes to stderr, where a failure has nobody to be told to.
pub fn note(text: &str) {
    let _ = io::stderr().write_all(wrapped(text, width_of(&io::stderr())).as_bytes());
}

pub fn width_of(stream: &impl IsTerminal) -> Option<u16> {
    stream.is_terminal().then(|| {
        ratatui::crossterm::terminal::size()
            .ok()
            .map(|size| size.0)
            .filter(|&width| width >= 20)
            .unwrap_or(80)
    })
}

/// Each line made printable, wrapped under its own indent, and ended.
pub fn wrapped(text: &str, width: Option<u16>) -> String {
    let mut result = String::new();
    for line in text.split('\n').map(words::printable) {
        let indent = " ".repeat(line.len() - line.trim_start_matches([' ', '-']).len());
        let options = textwrap::Options::new(width.map_or(usize::MAX, usize::from))
            .subsequent_indent(&indent);
        // Options and paths must stay whole, to be copied.
        result += &textwrap::fill(
            &line,
            options
                .break_words(false)
                .word_splitter(textwrap::WordSplitter::NoHyphenation),
        );
        result.push('\n');
    }
    result
}

pub fn timestamp(time: &ZonedDateTime) -> String {
    time.strftime("%Y-%m-%dT%H:%M:%S%.3f%:z").to_string()
}

pub fn milliseconds(time: Duration) -> rust_decimal::Decimal {
    rust_decimal::Decimal::new(i64::try_from(time.as_micros() / 100).unwrap_or(i64::MAX), 1)
}

/// One CSV record. A cell that a spreadsheet would run as a formula gets a leading apostrophe.
pub fn csv_line<T: AsRef<str>>(cells: impl IntoIterator<Item = T>) -> String {
    let as_text = |cell: T| {
        let cell = cell.as_ref();
        let is_formula = cell.trim_start().starts_with(['=', '+', '-', '@'])
            && cell.parse::<rust_decimal::Decimal>().is_err();
        format!("{}{cell}", if is_formula { "'" } else { "" })
    };
    let mut writer = csv::WriterBuilder::new()
        .buffer_capacity(512)
        .from_writer(Vec::new());
    let bytes = writer
        .write_record(cells.into_iter().map(as_text))
        .ok()
        .and_then(|()| writer.into_inner().ok());
    String::from_utf8_lossy(&bytes.unwrap_or_default()).into_owned()
}

#[cfg(test)]
mod tests;
