//! Turns a stream of text into runs of bytes, a line at a time.

use std::collections::VecDeque;
use std::io::Read;

use super::dump::Dump;
use super::line::{Content, LineReader};
use super::lines::{Line, Lines};
use crate::diagnose::decode::Run;
use crate::diagnose::hex;
use crate::input::words::printable;
use crate::input::{FileError, Problem};

/// A longer run is handed out in parts, so that few frames are in memory at once.
const LONGEST_RUN: usize = 4096;
/// How much of a refused line is shown.
const SHOWN_CHARACTERS: usize = 60;

pub struct Paste<R> {
    name: String,
    lines: Lines<R>,
    dump: Dump,
    reader: LineReader,
    ready: VecDeque<Run>,
    is_ended: bool,
    has_bytes: bool,
    is_within_line: bool,
    skipped_lines: usize,
    /// What is wrong with the first skipped line, in case no line has bytes.
    first_complaint: Option<FileError>,
}

impl<R: Read> Paste<R> {
    pub fn new(name: &str, source: R) -> Self {
        Self {
            name: name.to_owned(),
            lines: Lines::new(source),
            dump: Dump::default(),
            reader: LineReader::default(),
            ready: VecDeque::new(),
            is_ended: false,
            has_bytes: false,
            is_within_line: false,
            skipped_lines: 0,
            first_complaint: None,
        }
    }

    /// Takes lists of numbers as decimal, without waiting for a CRC to prove it.
    pub fn assume_decimal(&mut self) {
        self.reader.is_decimal = true;
    }

    /// How many lines so far had text, but no bytes.
    pub fn skipped_lines(&self) -> usize {
        self.skipped_lines
    }

    /// `None` at the end. It is an error if there were no bytes at all.
    pub fn next_run(&mut self) -> Result<Option<Run>, FileError> {
        while self.ready.is_empty() && !self.is_ended {
            self.read_line()?;
        }
        if !self.has_bytes {
            return Err(self
                .first_complaint
                .take()
                .unwrap_or(hex::no_hex(&self.name)));
        }
        Ok(self.ready.pop_front())
    }

    fn read_line(&mut self) -> Result<(), FileError> {
        let mut runs = Vec::new();
        match self.lines.next_line() {
            Ok(Some(line)) => {
                if let Err(problem) = self.find_runs(&line, &mut runs) {
                    return Err(self.error(Some(&line), problem));
                }
            }
            Ok(None) => {
                self.is_ended = true;
                if let Err(problem) = self.dump.finish(&mut runs) {
                    return Err(self.error(None, problem));
                }
            }
            Err(problem) => return Err(self.error(None, problem)),
        }
        for run in runs {
            self.queue(&run);
        }
        Ok(())
    }

    fn find_runs(&mut self, line: &Line, runs: &mut Vec<Run>) -> Result<(), Problem> {
        // Only plain hex can be read without seeing the whole line.
        if line.is_cut || self.is_within_line {
            self.dump.finish(runs)?;
            self.is_within_line = line.is_cut;
            let bytes = hex::bytes_of(&line.text).map_err(Problem::without_advice)?;
            let mut run = Run::new(bytes);
            run.is_continued = line.is_cut;
            runs.push(run);
            return Ok(());
        }
        if line.text.trim().is_empty() || self.dump.take(&line.text, runs)? {
            return Ok(());
        }
        self.dump.finish(runs)?;
        match self.reader.read(&line.text)? {
            Content::Runs(found) => runs.extend(found),
            Content::Nothing => {}
            Content::Text => self.skip(line),
        }
        Ok(())
    }

    fn skip(&mut self, line: &Line) {
        self.skipped_lines += 1;
        if self.first_complaint.is_none()
            && let Err(complaint) = hex::bytes_of(&line.text)
        {
            self.first_complaint = Some(FileError::new(&self.name, Some(line.number), complaint));
        }
    }

    fn queue(&mut self, run: &Run) {
        let mut parts = run.bytes.chunks(LONGEST_RUN).peekable();
        while let Some(bytes) = parts.next() {
            self.has_bytes = true;
            self.ready.push_back(Run {
                bytes: bytes.to_vec(),
                side: run.side,
                is_continued: run.is_continued || parts.peek().is_some(),
            });
        }
    }

    /// A complaint about one word quotes that word. Any other quotes the line.
    fn error(&self, line: Option<&Line>, problem: Problem) -> FileError {
        let number = line.map(|line| line.number);
        let Some(advice) = problem.advice else {
            return FileError::new(&self.name, number, problem.cause);
        };
        let cause = match line {
            Some(line) => format!("{}: '{}'", problem.cause, excerpt(&line.text)),
            None => problem.cause,
        };
        FileError::new(&self.name, number, cause).advise(advice)
    }
}

fn excerpt(line: &str) -> String {
    let line = line.trim().replace('\t', " ");
    let mut shown: String = line.chars().take(SHOWN_CHARACTERS).collect();
    if shown.len() < line.len() {
        shown.push_str("...");
    }
    printable(&shown)
}
