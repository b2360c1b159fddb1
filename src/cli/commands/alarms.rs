use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::connect::Connection;
use crate::map::select;
use crate::output::Exit;
use crate::output::read::AlarmsReport;

/// List the active alarms; exit 1 if there are any
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb alarms
  kmb alarms --json || echo 'alarm, or no answer'")]
pub struct Alarms {}

impl Run for Alarms {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let Connection {
            mut bus,
            mut device,
        } = context.connector.connect().await?;
        let points = select::any_of(&device.model, &["alarms"]);
        let snapshot = device.read_verified(&mut bus, &points).await?;
        let exit = Exit::no_if(!snapshot.active_alarms().is_empty());
        let failure = snapshot.failure.clone();
        let outcome = Outcome::of(AlarmsReport { snapshot });
        Ok(outcome.with_exit(exit).with_failure(failure))
    }
}
