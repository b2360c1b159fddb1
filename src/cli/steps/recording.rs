//! Shows a person that a log is being written, since its records are not on the screen.

use std::io::{self, IsTerminal};
use std::path::Path;

use indicatif::ProgressBar;
use tokio::time::Instant;

use crate::cli::output_file::unless_stdout;
use crate::input::words::{counted, printable};
use crate::monitor::Sample;
use crate::output::{self, clock_time};

/// It says nothing off a terminal, where cron would mail every word.
pub struct Recording {
    /// The log's name, if there is a file and a person to tell of it.
    name: Option<String>,
    line: ProgressBar,
    started: Instant,
    records: usize,
    unread: usize,
}

impl Recording {
    pub fn new(path: Option<&Path>) -> Self {
        let mut recording = Self {
            name: None,
            line: ProgressBar::hidden(),
            started: Instant::now(),
            records: 0,
            unread: 0,
        };
        if let Some(path) = unless_stdout(path)
            && io::stderr().is_terminal()
        {
            let name = printable(&path.display().to_string());
            output::note(&format!("Recording to {name}. Ctrl-C stops it."));
            recording.name = Some(name);
            recording.line = output::progress_bar(0, "{wide_msg}");
        }
        recording
    }

    /// Runs something that may print, with the progress line out of its way.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        self.line.suspend(print)
    }

    /// Counts the records that one cycle wrote.
    pub fn count(&mut self, written: &[&Sample]) {
        for sample in written {
            self.records += 1;
            if !sample.is_up() {
                self.unread += 1;
            }
        }
        self.line.set_message(self.tally());
    }

    fn tally(&self) -> String {
        let records = counted(self.records, "record");
        let mut tally = format!("{records} in {}", clock_time(self.started.elapsed()));
        if self.unread > 0 {
            tally += &format!(" ({} unread)", self.unread);
        }
        tally
    }

    /// What to say once the log has ended.
    pub fn summary(&self) -> Option<String> {
        let name = self.name.as_ref()?;
        Some(format!("Added {} to {name}.", self.tally()))
    }
}

impl Drop for Recording {
    fn drop(&mut self) {
        self.line.finish_and_clear();
    }
}
