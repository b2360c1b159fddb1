mod sink;

use std::collections::HashMap;
use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use tokio::time::{Instant, sleep_until};

use super::polling::{self, Polling};
use crate::cli::app::App;
use crate::cli::stop;
use crate::input::words;
use crate::monitor::Sample;
use crate::output::{self, Exit};
use crate::value::State;
use sink::Sink;

/// Record readings at an interval, as CSV, JSON Lines or InfluxDB line protocol
///
/// It outlives a dead slave, an unplugged adapter and a restarted gateway, and gives the port up
/// between cycles so that other kmb commands can use it.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb log --output load-test.csv --duration 4h
  kmb log mode alarms --changes --format jsonl
  kmb log --slave gc4k@1,hgm9500@7 --interval 10s --format influx")]
pub struct Log {
    /// What to record, as for `kmb read` [default: the live measurements]
    what: Vec<String>,
    /// Append to this file instead of printing
    #[arg(short, long, value_name = "FILE")]
    pub output: Option<PathBuf>,
    /// Stop after this many cycles
    #[arg(long, value_name = "N")]
    pub count: Option<u64>,
    /// Stop after this time
    #[arg(long, value_name = "TIME", value_parser = words::duration)]
    duration: Option<Duration>,
    /// Record a slave only when one of its values has changed
    #[arg(long)]
    changes: bool,
    #[command(flatten)]
    polling: Polling,
}

impl Log {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        polling::check_words(app, None, &self.what)?;
        let Some(mut poller) = self.polling.start(app, self.what.clone()).await? else {
            return Ok(Exit::Done);
        };
        let mut sink = Sink::open(app, self.output.as_deref())?;
        let end = self.duration.map(|duration| Instant::now() + duration);
        let (mut last_states, mut trouble) = (HashMap::new(), None);
        for number in 0..self.count.unwrap_or(u64::MAX) {
            let cycle = tokio::select! {
                biased;
                () = sleep_until(end.unwrap_or_else(Instant::now)), if number > 0 && end.is_some() => None,
                cycle = polling::next(&mut poller) => cycle,
            };
            let Some(cycle) = cycle else { break };
            cycle.notices.iter().for_each(|notice| output::note(notice));
            if number == 0 {
                polling::check_words(app, Some(&cycle), &self.what)?;
            }
            sink.prepare(&cycle.samples)?;
            trouble = cycle
                .samples
                .iter()
                .find_map(|sample| sample.trouble.clone())
                .filter(|_| !sink.is_ready());
            let is_news = |sample: &&Sample| {
                !self.changes
                    || last_states.insert(sample.slave, states(sample)) != Some(states(sample))
            };
            sink.write(cycle.samples.iter().filter(is_news))?;
            if output::is_pipe_closed() {
                break;
            }
        }
        // A log that ran its course without one record has failed.
        trouble
            .filter(|_| !stop::is_requested())
            .map_or(Ok(Exit::Done), |trouble| Err(trouble.into()))
    }
}

fn states(sample: &Sample) -> Vec<State> {
    sample
        .snapshot
        .iter()
        .flat_map(|snapshot| &snapshot.readings)
        .map(|reading| reading.state.clone())
        .collect()
}
