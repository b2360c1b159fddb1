use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::connect::Connection;
use crate::output::read::StatusReport;
use crate::output::status;

/// Show how a set is doing, on one screen
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb status
  kmb status --slave 7 --lang zh")]
pub struct Status {}

impl Run for Status {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let Connection {
            mut bus,
            mut device,
        } = context.connector.connect().await?;
        let points = status::points(&device.model);
        let snapshot = device.read_verified(&mut bus, &points).await?;
        let failure = snapshot.failure.clone();
        let report = StatusReport {
            snapshot,
            identity: device.identity,
        };
        Ok(Outcome::of(report).with_failure(failure))
    }
}
