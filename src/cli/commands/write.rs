use std::sync::Arc;

use anyhow::Result;
use serde_json::json;

use super::guarded;
use super::set_mode::SetMode;
use crate::cli::app::App;
use crate::input::words::join;
use crate::input::{Invalid, invalid};
use crate::map::{Model, Point, Scope, select};
use crate::output::Exit;
use crate::value::Encoded;

/// Change settings, in engineering units
///
/// Every value is checked before any is sent. Each is sent once and read back.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb write protect.overvoltage.warning.limit 112%
  kmb write protect.battery_low.limit 22V protect.battery_low.enabled on
  kmb write display.temperature_trim -3 --dry-run

`kmb points settings` lists the settings and what each takes.")]
pub struct Write {
    /// A point's name and its new value, as often as needed
    #[arg(required = true, value_name = "POINT VALUE")]
    pairs: Vec<String>,
}

impl Write {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let (pairs, []) = self.pairs.as_chunks::<2>() else {
            return Err(invalid!(
                "each point needs one value after it. Put a value and its unit in one word: 250V or \"250 V\"."
            )
            .into());
        };
        if let Some([_, mode]) = pairs
            .iter()
            .find(|[name, _]| name.trim().eq_ignore_ascii_case("mode"))
        {
            if pairs.len() > 1 {
                return Err(invalid!(
                    "the mode can't be written together with other points. Use `kmb set-mode {mode}` by itself."
                )
                .into());
            }
            return SetMode {
                mode: mode.parse()?,
            }
            .run(app)
            .await;
        }
        app.check_early(|model| accept(model, pairs))?;
        let (mut bus, mut device) = guarded::connect(app).await?;
        guarded::authorize(app, &mut bus, &mut device, Scope::Settings).await?;
        if pairs.iter().any(|[name, _]| {
            select::named(&device.model, name).is_ok_and(|point| point.variant.is_some())
        }) {
            device.settle_variants(&mut bus).await?;
        }
        let values = accept(&device.model, pairs)?;
        let plan = device.plan_write(&mut bus, &values).await?;
        guarded::carry_out(app, &mut bus, &mut device, plan, json!({})).await
    }
}

/// Checks each value, and reports all that are wrong. A point whose unit is still open is left out.
fn accept(model: &Model, pairs: &[[String; 2]]) -> Result<Vec<(Arc<Point>, Encoded)>, Invalid> {
    let (mut values, mut problems) = (Vec::new(), Vec::new());
    for (index, [name, text]) in pairs.iter().enumerate() {
        match writable(model, name) {
            Ok(point)
                if pairs[..index]
                    .iter()
                    .any(|[earlier, _]| earlier.trim().eq_ignore_ascii_case(name.trim())) =>
            {
                problems.push(invalid!("{} is given twice", point.name))
            }
            Ok(point) if point.variant.is_some() => {}
            Ok(point) => match point.accept(text) {
                Ok(value) => values.push((point, value)),
                Err(problem) => problems.push(problem),
            },
            Err(problem) => problems.push(problem),
        }
    }
    if problems.is_empty() {
        Ok(values)
    } else {
        Err(Invalid::new(join(problems, "\n")))
    }
}

fn writable(model: &Model, name: &str) -> Result<Arc<Point>, Invalid> {
    let point = select::named(model, name)?;
    let name = &point.name;
    match model.mode_of_key(&point) {
        _ if point.command.is_some() => Err(invalid!(
            "{name} is a command, not a setting. Use `kmb press {}`.",
            point.command_name()
        )),
        Some(mode) => Err(invalid!(
            "{name} selects a mode. Use `kmb set-mode {mode}`."
        )),
        None if point.zero_on_write => Err(invalid!(
            "{name} is set by a command. `kmb press` lists them."
        )),
        None if !point.access.can_write() => Err(invalid!(
            "{name} is read-only over Modbus.{}",
            if point.is_setting() {
                " Change it at the panel."
            } else {
                ""
            }
        )),
        None if !point.access.can_read() => Err(invalid!(
            "{name} can't be read back, so it must be a command. Give it `press` in the map."
        )),
        None => Ok(point),
    }
}
