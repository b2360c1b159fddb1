use std::sync::Arc;

use anyhow::Result;
use tokio::time::{Instant, sleep_until};

use crate::bus::{Bus, BusError};
use crate::cli::command::{Context, Outcome, Run};
use crate::cli::{delivery, stop};
use crate::device::line_search;
use crate::diagnose::ping;
use crate::input::{Explain, Problem};
use crate::output;
use crate::output::diagnosis::{PingReport, round_trip};

const USUAL_COUNT: u64 = 4;

/// Measure loss and round-trip time to one slave
///
/// It uses the function 08 loopback, or a one-register read where there is none.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb ping --slave 3
  kmb ping --count 200 --interval 0s")]
pub struct Ping {
    /// How many requests; 0 goes on until Ctrl-C [default: 4]
    #[arg(short, long, value_name = "N")]
    count: Option<u64>,
}

impl Run for Ping {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let slave = context.options.target()?.slave;
        let model = context.options.model().map(Arc::as_ref);
        let lines = context.options.lines_to_try();
        let mut bus = context.connector.open_bus().await?;
        if lines.len() > 1 {
            let patience = bus.patience().once();
            let found = line_search::find_line_short_first(&mut bus, slave, &lines, patience).await;
            if found.is_err() {
                bus.set_line(lines[0])?;
            }
        }
        let ping = ping::Ping::prepare(&mut bus, slave, model).await?;
        let title = format!("PING slave {slave}{}, by {}", bus.at_line(), ping.method());
        context.printer.progress(&context.page().title(&title))?;

        let mut report = PingReport { slave, ping };
        let mut last_loss = None;
        let pinging = self.repeat(context, &mut bus, &mut report, &mut last_loss);
        let mut reminder = None;
        let failure = match stop::unless_stopped(pinging).await {
            Ok(Err(error)) => Some(error),
            // Ctrl-C is how an endless ping is meant to end.
            Err(interrupted) if !self.is_endless() => Some(interrupted.into()),
            _ if report.ping.received() == 0 => {
                // For people, each line has given the cause.
                if let Some(loss) = &last_loss
                    && context.printer.shows_progress()
                {
                    reminder = Some(Problem {
                        cause: format!("no reply from slave {slave}"),
                        ..loss.problem()
                    });
                }
                last_loss.map(anyhow::Error::from)
            }
            _ => None,
        };
        let outcome = Outcome {
            reminder,
            ..Outcome::of(report)
        };
        Ok(outcome.with_failure(failure))
    }
}

impl Ping {
    fn is_endless(&self) -> bool {
        self.count == Some(0)
    }

    /// Sends the requests, and shows each round trip.
    async fn repeat(
        &self,
        context: &Context<'_>,
        bus: &mut Bus,
        report: &mut PingReport,
        last_loss: &mut Option<BusError>,
    ) -> Result<()> {
        let count = if self.is_endless() {
            u64::MAX
        } else {
            self.count.unwrap_or(USUAL_COUNT)
        };
        let mut due = Instant::now();
        for number in 1..=count {
            if output::is_pipe_closed() {
                break;
            }
            if number > 1 && output::is_behind() {
                delivery::of_results_without_port(bus).await?;
            }
            sleep_until(due).await;
            due = Instant::now().max(due + context.options.interval);
            let outcome = report.ping.once(bus).await?;
            let line = format!("{number}: {}", round_trip(report.slave, &outcome));
            context.printer.progress(&context.page().paragraph(&line))?;
            if let ping::Outcome::Lost(error) = outcome {
                *last_loss = Some(error);
            }
        }
        Ok(())
    }
}
