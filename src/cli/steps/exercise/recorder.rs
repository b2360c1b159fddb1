//! Writes a test run's log from a thread of its own.

use std::path::Path;
use std::sync::mpsc::{self, SyncSender, TrySendError};
use std::sync::{Arc, OnceLock};
use std::thread::{self, JoinHandle};

use anyhow::Result;

use crate::cli::options::Format;
use crate::cli::output_file::extension_of;
use crate::cli::steps::log_sink::Sink;
use crate::input::Problem;
use crate::monitor::Sample;
use crate::output::{Failure, Page};

/// With this many records waiting, the disk counts as failed.
const BACKLOG: usize = 300;
const ADVICE: &str = "The earlier records are intact. Check the disk and its free space.";

pub struct Recorder {
    /// `None` once it is closed.
    samples: Option<SyncSender<Sample>>,
    failure: Arc<OnceLock<Problem>>,
    thread: JoinHandle<()>,
}

impl Recorder {
    /// Writes the first record before it returns, so that a bad file starts no engine.
    pub fn start(path: &Path, first: &Sample, page: Page) -> Result<Self> {
        let format = match extension_of(path).as_str() {
            "jsonl" | "json" | "ndjson" => Format::Jsonl,
            _ => Format::Csv,
        };
        let mut sink = Sink::open(Some(path), Some(format), page)?;
        sink.record_identity();
        sink.prepare(std::slice::from_ref(first))?;
        sink.write(&[first])?;

        let (samples, waiting) = mpsc::sync_channel::<Sample>(BACKLOG);
        let failure = Arc::new(OnceLock::new());
        let report = failure.clone();
        let thread = thread::spawn(move || {
            for sample in waiting {
                if let Err(error) = sink.write(&[&sample]) {
                    let _ = report.set(Problem::new(Failure::of(&error).problem.cause, ADVICE));
                    return;
                }
            }
        });
        Ok(Self {
            samples: Some(samples),
            failure,
            thread,
        })
    }

    pub fn record(&self, sample: &Sample) {
        if let Some(samples) = &self.samples
            && let Err(TrySendError::Full(_)) = samples.try_send(sample.clone())
        {
            let cause = "the log's disk has stopped taking records";
            let _ = self.failure.set(Problem::new(cause, ADVICE));
        }
    }

    pub fn failure(&self) -> Option<Problem> {
        self.failure.get().cloned()
    }

    /// Takes no more records, and says whether all have been written that ever will be.
    pub fn finish(&mut self) -> bool {
        self.samples = None;
        self.thread.is_finished() || self.failure.get().is_some()
    }
}
