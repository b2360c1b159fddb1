use anyhow::Result;

use crate::cli::app::App;
use crate::cli::args::Format;
use crate::device::Snapshot;
use crate::map::{Reading, select};
use crate::output::{self, Exit, json, readings};

/// Read named values in engineering units
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb read --model gc4k ai
  kmb read gen.voltage battery.voltage --json
  kmb read 'protect.*.limit' --format csv")]
pub struct Read {
    /// A table (ai, di, do, hr, all), a group (alarms, settings, j1939), a point, a prefix or a glob [default: the live measurements]
    what: Vec<String>,
}

impl Read {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        app.check_early(|model| select::check(std::slice::from_ref(model), &self.what))?;
        let (mut bus, mut device) = app.connect().await?;
        if app.model.is_none() {
            select::check(std::slice::from_ref(&device.model), &self.what)?;
        }
        let snapshot = device
            .read(&mut bus, &select::any_of(&device.model, &self.what))
            .await;
        drop(bus);
        let shown: Vec<_> = snapshot.shown().collect();
        if !emit_for_scripts(app, &snapshot, &shown)?
            && (snapshot.has_any_value() || snapshot.failure.is_none())
        {
            app.say_title(&format!(
                "{}, slave {}",
                snapshot.model.name, snapshot.slave
            ))?;
            output::print(&readings::table(&shown, app.lang()).text())?;
            app.say(&readings::doubts(&shown))?;
        }
        outcome(&snapshot, Exit::Done)
    }
}

/// Gives the readings as JSON or CSV. False if a table is wanted instead.
pub fn emit_for_scripts(app: &mut App, snapshot: &Snapshot, shown: &[&Reading]) -> Result<bool> {
    match app.format() {
        Format::Json => app.set_json(json::snapshot(snapshot, shown.iter().copied(), app.lang())),
        Format::Csv => output::print(&readings::csv(snapshot, shown, app.lang()))?,
        _ => return Ok(false),
    }
    Ok(true)
}

/// A read that failed in part is a failure, whatever the rest says.
pub fn outcome(snapshot: &Snapshot, otherwise: Exit) -> Result<Exit> {
    snapshot
        .failure
        .clone()
        .map_or(Ok(otherwise), |failure| Err(failure.into()))
}
