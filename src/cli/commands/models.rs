use anyhow::Result;
use serde_json::json;

use crate::cli::app::App;
use crate::map::{Mode, catalogue};
use crate::output::{Exit, Table};

/// List the built-in models
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb models
  kmb models --json")]
pub struct Models {}

impl Models {
    pub fn run(self, app: &mut App) -> Result<Exit> {
        let mut models: Vec<_> = catalogue::all().collect();
        models.sort_by(|a, b| (&a.vendor, &a.manual, &a.id).cmp(&(&b.vendor, &b.manual, &b.id)));
        let mut table = Table::new(["MODEL", "VENDOR", "KIND", "BAUD", "POINTS", "UNVERIFIED"])
            .wrapping(&[2])
            .right_aligned(&[3, 4, 5]);
        let mut objects = Vec::new();
        for model in &models {
            let unverified = model
                .points
                .iter()
                .filter(|point| point.unverified.is_some())
                .count();
            table.row([
                model.id.clone(),
                model.vendor.clone(),
                model.kind.clone(),
                model.protocol.baud.to_string(),
                model.points.len().to_string(),
                unverified.to_string(),
            ]);
            objects.push(json!({
                "id": model.id,
                "name": model.name,
                "vendor": model.vendor,
                "kind": model.kind,
                "manual": model.manual,
                "aliases": model.aliases,
                "baud": model.protocol.baud,
                "modes": model.settable_modes().into_iter().map(Mode::name).collect::<Vec<_>>(),
                "points": model.points.len(),
                "unverified": unverified,
            }));
        }
        app.emit(&table, || json!({"models": objects}))?;
        app.say(
            "\nUnverified points are those that the manual leaves in doubt. No map has been checked on real hardware.",
        )?;
        Ok(Exit::Done)
    }
}
