use anyhow::Result;

use super::read::{emit_for_scripts, outcome};
use crate::cli::app::App;
use crate::map::select;
use crate::output::status::Summary;
use crate::output::{self, Exit, readings};
use crate::value::State;

/// List the active alarms; exit 1 if there are any
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb alarms
  kmb alarms --json || echo 'alarm, or no answer'")]
pub struct Alarms {}

impl Alarms {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let (mut bus, mut device) = app.connect().await?;
        let snapshot = device
            .read(&mut bus, &select::any_of(&device.model, &["alarms"]))
            .await;
        drop(bus);
        let active = snapshot.active_alarms();
        // An alarm that was not read may be active, so scripts get those too.
        let unread = snapshot
            .shown()
            .filter(|reading| reading.state == State::Unread);
        if !emit_for_scripts(
            app,
            &snapshot,
            &active.iter().copied().chain(unread).collect::<Vec<_>>(),
        )? {
            app.say_title(&format!(
                "{}, slave {}",
                snapshot.model.name, snapshot.slave
            ))?;
            if !active.is_empty() {
                output::print(&readings::alarm_table(&active, app.lang()).text())?;
            }
            app.say(
                Summary::new(&snapshot, app.lang())
                    .alarm_remark()
                    .unwrap_or_default(),
            )?;
            app.say(&readings::doubts(&active))?;
        }
        outcome(&snapshot, Exit::no_if(!active.is_empty()))
    }
}
