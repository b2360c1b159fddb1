use std::collections::HashMap;
use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use anyhow::Result;
use tokio::time::Instant;

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::Format;
use crate::cli::steps::log_format::LogFormat;
use crate::cli::steps::log_sink::Sink;
use crate::cli::steps::polling::{self, Polling};
use crate::cli::steps::recording::Recording;
use crate::cli::stop;
use crate::input::{Invalid, invalid, words};
use crate::map::select;
use crate::modbus::Slave;
use crate::monitor::Sample;
use crate::output;
use crate::value::State;

/// Record readings at an interval, as CSV, JSON Lines or InfluxDB line protocol
///
/// It outlives a dead slave, an unplugged adapter and a restarted gateway, and gives the port up
/// between cycles so that other kmb commands can use it.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb log report --output load-test.csv --duration 4h
  kmb log mode alarms --changes --format jsonl
  kmb log --slave \"gc4k@1,hgm9500@7\" --interval 10s --format influx")]
pub struct Log {
    /// What to record, as for `kmb read`. `report` is all that `kmb report` can use [default: the
    /// live measurements]
    what: Vec<String>,
    /// Append to this file instead of printing
    ///
    /// A new one takes its format from its extension: .csv, .jsonl or .influx.
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Stop after this many cycles
    #[arg(long, value_name = "N")]
    count: Option<u64>,
    /// Stop after this time
    #[arg(long, value_name = "TIME", value_parser = words::duration)]
    duration: Option<Duration>,
    /// Record a slave only when one of its values has changed
    #[arg(long)]
    changes: bool,
    /// For influx: use Prometheus's names and base units
    ///
    /// Those are the same on every model.
    #[arg(long)]
    base_units: bool,
    #[command(flatten)]
    polling: Polling,
}

impl Run for Log {
    const FORMATS: &[Format] = &[Format::Csv, Format::Jsonl, Format::Json, Format::Influx];
    const KIND: Kind = Kind::UntilStopped;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        self.check_base_units(context.options.format)?;
        polling::check_words_early(&self.what, context.options)?;
        let Some(mut poller) = self.polling.start(context, self.what.clone()).await? else {
            return Ok(Outcome::done());
        };
        let mut sink = Sink::open(
            self.output.as_deref(),
            context.options.format,
            context.page(),
        )?;
        if self.base_units {
            sink.use_base_units();
        }
        for word in &self.what {
            if select::is_report_group(context.options.given_model().map(Arc::as_ref), word) {
                sink.record_identity();
            }
        }
        let mut recording = Recording::new(self.output.as_deref());
        let end = self.duration.map(|duration| Instant::now() + duration);
        let mut last_states = LastStates::default();
        let mut trouble = None;
        let mut has_read = false;
        for number in 0..self.count.unwrap_or(u64::MAX) {
            // However short the duration, there is one record.
            let deadline = if number == 0 { None } else { end };
            let Some(cycle) = polling::next_before(&mut poller, deadline).await else {
                break;
            };
            for notice in &cycle.notices {
                recording.suspend(|| output::note(notice));
            }
            if number == 0 {
                polling::check_words(&self.what, &cycle)?;
            }
            recording.suspend(|| sink.prepare(&cycle.samples))?;
            let mut recorded = Vec::new();
            for sample in &cycle.samples {
                has_read |= sample.is_up();
                if sample.trouble.is_some() {
                    trouble.clone_from(&sample.trouble);
                }
                if !self.changes || last_states.has_changed(sample) {
                    recorded.push(sample);
                }
            }
            sink.write(&recorded)?;
            if sink.is_ready() {
                recording.count(&recorded);
            }
            if output::is_pipe_closed() {
                break;
            }
        }
        let outcome = Outcome::done().with_notes(recording.summary());
        if has_read || stop::is_requested() || output::is_pipe_closed() {
            return Ok(outcome);
        }
        // It ran its course without one value.
        Ok(outcome.with_noticed_failure(trouble))
    }
}

impl Log {
    fn check_base_units(&self, format: Option<Format>) -> Result<(), Invalid> {
        let format = LogFormat::choose(self.output.as_deref(), format);
        if self.base_units && format != LogFormat::Influx {
            let error = invalid!("--base-units is for InfluxDB's line protocol");
            return Err(error.advise("Add --format influx. CSV and JSON name each value's unit."));
        }
        Ok(())
    }
}

/// What each slave showed when it was last looked at, for --changes.
#[derive(Default)]
struct LastStates(HashMap<Slave, Vec<State>>);

impl LastStates {
    fn has_changed(&mut self, sample: &Sample) -> bool {
        let mut states = Vec::new();
        if let Some(snapshot) = &sample.snapshot {
            for reading in &snapshot.readings {
                states.push(reading.state.clone());
            }
        }
        let has_changed = self.0.get(&sample.slave) != Some(&states);
        self.0.insert(sample.slave, states);
        has_changed
    }
}
