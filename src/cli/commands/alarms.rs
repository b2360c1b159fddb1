use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::connect::Connection;
use crate::map::{Level, select};
use crate::output::Exit;
use crate::output::read::AlarmsReport;

/// List the active alarms; exit 1 if there are any
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb alarms
  kmb alarms --level trip
  kmb alarms --json")]
pub struct Alarms {
    /// Keep this level and graver: warning, trip, trip_stop or shutdown
    #[arg(long, default_value = "warning")]
    level: Level,
}

impl Run for Alarms {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let Connection {
            mut bus,
            mut device,
        } = context.connector.connect().await?;
        let points = select::any_of(&device.model, &["alarms"]);
        let snapshot = device.read_verified(&mut bus, &points).await?;
        let failure = snapshot.failure.clone();
        let level = self.level;
        let report = AlarmsReport { snapshot, level };
        let exit = Exit::no_if(!report.active().is_empty());
        Ok(Outcome::of(report).with_exit(exit).with_failure(failure))
    }
}
