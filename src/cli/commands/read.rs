use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::connect::Connection;
use crate::map::select;
use crate::output::read::ReadReport;

/// Read named values in engineering units
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb read --model gc4k ai
  kmb read gen.voltage battery.voltage --json
  kmb read \"protect.*.limit\" --format csv")]
pub struct Read {
    /// A table (ai, di, do, hr, all), a group (summary, alarms, settings, j1939), a point, a
    /// prefix or a glob [default: the live measurements]
    what: Vec<String>,
}

impl Run for Read {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let early = context.connector.open_early();
        if let Some(model) = context.options.model() {
            select::check(std::slice::from_ref(model), &self.what)?;
        }
        let Connection {
            mut bus,
            mut device,
        } = context.connector.connect_through(early).await?;
        if context.options.model().is_none() {
            select::check(std::slice::from_ref(&device.model), &self.what)?;
        }
        let points = select::any_of(&device.model, &self.what);
        let snapshot = device.read(&mut bus, &points).await;
        let failure = snapshot.failure.clone();
        Ok(Outcome::of(ReadReport { snapshot }).with_failure(failure))
    }
}
