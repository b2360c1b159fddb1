use std::sync::Arc;

use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::connect::Connection;
use crate::device::Snapshot;
use crate::input::Invalid;
use crate::map::{Model, Point, select};
use crate::output::get::GetReport;
use crate::output::read::ReadReport;
use crate::output::{Exit, readings};
use crate::value::State;

/// Print bare values for a script; exit 1 if one is absent or at fault
///
/// Each value stands on a line, with no unit. Unless all have a value, nothing is printed.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  volts=$(kmb get battery.voltage)   In sh
  $volts = kmb get battery.voltage   In PowerShell
  kmb get mode running severity")]
pub struct Get {
    /// Whole names, as `kmb points` lists them
    #[arg(required = true, value_name = "POINT")]
    points: Vec<String>,
}

impl Run for Get {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let early = context.connector.open_early();
        if let Some(model) = context.options.model() {
            self.points_on(model)?;
        }
        let Connection {
            mut bus,
            mut device,
        } = context.connector.connect_through(early).await?;
        let points = self.points_on(&device.model)?;
        let snapshot = device.read(&mut bus, &points).await;
        let lacks_value = snapshot.readings.iter().any(|read| read.value().is_none());
        let failure = snapshot.failure.clone();
        let notes = notes(&snapshot);
        Ok(Outcome::of(GetReport(ReadReport { snapshot }))
            .with_notes(notes)
            .with_exit(Exit::no_if(lacks_value))
            .with_failure(failure))
    }
}

impl Get {
    fn points_on(&self, model: &Model) -> Result<Vec<Arc<Point>>, Invalid> {
        let mut points = Vec::new();
        for name in &self.points {
            points.push(select::readable(model, name)?);
        }
        Ok(points)
    }
}

/// What a bare value has no room for.
fn notes(snapshot: &Snapshot) -> Vec<String> {
    let mut notes = Vec::new();
    for reading in &snapshot.readings {
        let name = &reading.point.name;
        match reading.state {
            State::Absent => notes.push(format!(
                "{name} is absent: it has no sensor, or is not sent or not set."
            )),
            State::Fault => notes.push(format!(
                "{name} reads as a fault. Check its sensor and the panel."
            )),
            State::Ok(_) | State::Unread => {}
        }
    }
    let doubts = readings::doubts(&snapshot.readings);
    if !doubts.is_empty() {
        notes.push(doubts.trim().to_owned());
    }
    notes
}
