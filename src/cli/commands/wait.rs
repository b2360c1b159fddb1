use std::time::Duration;

use anyhow::Result;
use tokio::time::{Instant, timeout_at};

use crate::cli::command::{Context, Kind, Outcome, Run};
use crate::cli::options::Format;
use crate::cli::steps::criteria;
use crate::cli::steps::polling::{self, Polling};
use crate::cli::stop;
use crate::device::DeviceError;
use crate::input::words::{self, show_duration};
use crate::input::{Invalid, invalid};
use crate::map::criterion::Criterion;
use crate::monitor::{Poller, Sample};
use crate::output::check::{CheckReport, WaitReport};
use crate::output::{self, Exit, Interrupted};

/// Wait until conditions hold; exit 1 if the time runs out
///
/// The conditions are those of `kmb check`. Between polls, other kmb commands can use the port.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb wait running
  kmb wait source=gen \"gen.frequency>59\" --for 10s --within 2min")]
pub struct Wait {
    /// Each in quotes, if it has a space, < or >
    #[arg(required = true, value_name = "CONDITION")]
    conditions: Vec<String>,
    /// Give up after this time in all
    #[arg(long, value_name = "TIME", value_parser = words::duration, default_value = "60s")]
    within: Duration,
    /// How long they must hold without a break
    #[arg(long = "for", value_name = "TIME", value_parser = words::duration, default_value = "0s")]
    hold: Duration,
    #[command(flatten)]
    polling: Polling,
}

impl Run for Wait {
    const FORMATS: &[Format] = &[Format::Table, Format::Json];
    const KIND: Kind = Kind::UntilStopped;

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let criteria = criteria::parse(&self.conditions, context.options)?;
        self.check_times()?;
        let started = Instant::now();
        let names = criteria.iter().map(|one| one.name.clone()).collect();
        let Some(mut poller) = self.polling.start(context, names).await? else {
            return Err(Interrupted.into());
        };
        let deadline = started + self.within;
        let mut progress = Progress::default();
        loop {
            // However long the interval, there is a poll when the hold or the wait is up.
            let latest = match progress.holding_since {
                Some(since) => deadline.min(since + self.hold),
                None => deadline,
            };
            let sample = next_sample(&mut poller, latest).await?;
            progress.record(sample, &criteria)?;
            let is_met = progress.has_held_for(self.hold);
            if is_met || Instant::now() >= deadline {
                return Ok(progress.outcome(is_met, started.elapsed()));
            }
        }
    }
}

impl Wait {
    fn check_times(&self) -> Result<(), Invalid> {
        if self.hold.is_zero() || self.hold < self.within {
            return Ok(());
        }
        let hold = show_duration(self.hold);
        let within = show_duration(self.within);
        Err(invalid!("nothing can hold for {hold} within {within}")
            .advise("Give a --within that is longer than --for."))
    }
}

/// Polls when that is due, or at `latest` if that is sooner.
async fn next_sample(poller: &mut Poller, latest: Instant) -> Result<Sample, Interrupted> {
    let _ = stop::unless_stopped(timeout_at(latest, poller.rest())).await?;
    let mut cycle = polling::now(poller).await.ok_or(Interrupted)?;
    let sample = cycle.samples.pop().ok_or(Interrupted)?;
    if stop::is_requested() {
        return Err(Interrupted);
    }
    // A refusal ends the wait, and is told as its error.
    if !matches!(sample.trouble, Some(DeviceError::Refused(_))) {
        for notice in &cycle.notices {
            output::note(notice);
        }
    }
    Ok(sample)
}

#[derive(Default)]
struct Progress {
    /// `None` while the model is unknown.
    last: Option<CheckReport>,
    holding_since: Option<Instant>,
    has_had_value: bool,
    trouble: Option<DeviceError>,
}

impl Progress {
    fn record(&mut self, sample: Sample, criteria: &[Criterion]) -> Result<()> {
        self.has_had_value |= sample.is_up();
        self.trouble = sample.trouble;
        // Waiting would not make it another controller.
        if let Some(refusal @ DeviceError::Refused(_)) = &self.trouble {
            return Err(refusal.clone().into());
        }
        self.last = None;
        if let Some(snapshot) = sample.snapshot {
            let verdicts = criteria::judge(criteria, &snapshot)?;
            self.last = Some(CheckReport { snapshot, verdicts });
        }
        match &self.last {
            Some(last) if last.all_hold() => {
                self.holding_since.get_or_insert_with(Instant::now);
            }
            _ => self.holding_since = None,
        }
        Ok(())
    }

    fn has_held_for(&self, hold: Duration) -> bool {
        matches!(self.holding_since, Some(since) if since.elapsed() >= hold)
    }

    fn outcome(self, is_met: bool, took: Duration) -> Outcome {
        let outcome = match self.last {
            Some(last) => Outcome::of(WaitReport { last, is_met, took }),
            None => Outcome::done(),
        };
        let outcome = outcome.with_exit(Exit::no_if(!is_met));
        if self.has_had_value {
            return outcome;
        }
        outcome.with_noticed_failure(self.trouble)
    }
}
