use anyhow::Result;
use serde_json::json;

use super::read::{emit_for_scripts, outcome};
use crate::cli::app::App;
use crate::cli::args::Format;
use crate::device::Basis;
use crate::output::status::{self, Summary};
use crate::output::{self, Exit, Table, readings};

/// Show how a set is doing, on one screen
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb status
  kmb status --slave 7 --lang zh")]
pub struct Status {}

impl Status {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let (mut bus, mut device) = app.connect().await?;
        if device.basis == Basis::Named && !device.model.products.is_empty() && !app.options.force {
            device.verify(&mut bus).await?;
        }
        let snapshot = device.read(&mut bus, &status::points(&device.model)).await;
        drop(bus);
        let summary = Summary::new(&snapshot, app.lang());
        let alarms = snapshot.active_alarms();
        if app.format() == Format::Json {
            let mut object = output::json::snapshot(&snapshot, summary.readings(), app.lang());
            object["identity"] = json!(device.identity);
            object["alarms"] = alarms
                .iter()
                .map(|alarm| output::json::reading(alarm, app.lang()))
                .collect();
            app.set_json(object);
        } else if !emit_for_scripts(app, &snapshot, &summary.readings())?
            && snapshot.has_any_value()
        {
            app.say_title(&summary.title(device.identity.as_ref()))?;
            let mut list = Table::default().wrapping(&[1]);
            alarms.iter().for_each(|alarm| {
                list.row([
                    readings::level(alarm),
                    readings::marked_label(alarm, app.lang()),
                ])
            });
            let list = list.text();
            let screen = format!(
                "{}\n{list}",
                summary
                    .body(output::width_of(&std::io::stdout()), false)
                    .join("\n")
            );
            output::print(&screen)?;
            app.say(summary.alarm_remark().unwrap_or_default())?;
            if screen.contains(readings::UNVERIFIED_MARK) {
                app.say("? The manual leaves this in doubt; `kmb read POINT` says why.")?;
            }
        }
        outcome(&snapshot, Exit::Done)
    }
}
