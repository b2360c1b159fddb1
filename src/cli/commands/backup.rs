use std::path::PathBuf;
use std::sync::Arc;

use anyhow::{Context, Result};
use serde_json::json;

use crate::bus::Bus;
use crate::cli::app::App;
use crate::cli::args::Format;
use crate::cli::ask;
use crate::device::{Basis, Device, Snapshot};
use crate::input::{Invalid, invalid};
use crate::map::{Model, Point};
use crate::output::Exit;
use crate::settings;

/// Save all settings to a TOML file that you can read and edit
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb backup site.toml
  kmb backup site.toml --yes    Replace the file if it exists")]
pub struct Backup {
    file: PathBuf,
}

impl Backup {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let path = self.file.display().to_string();
        app.check_early(|model| setting_points(model))?;
        let exists = settings::check_target(&self.file)?;
        if exists {
            ask::confirm(
                &format!("{path} exists, and would be replaced."),
                app.options.yes || app.options.dry_run,
            )
            .await?;
        }
        let (mut bus, mut device) = connect_verified(app).await?;
        let snapshot = read_settings(&mut bus, &mut device).await?;
        drop(bus);
        if let Some(failure) = snapshot.failure {
            return Err(failure).context(format!(
                "{path} was not written, since not every setting could be read"
            ));
        }
        if !app.options.dry_run {
            settings::save(&self.file, &settings::render(&snapshot, device.identity.as_ref()), exists || app.options.yes)
                .map_err(|error| anyhow::anyhow!("cannot write {path}: {error}.\nCheck the folder's permissions and free space. Any earlier file is untouched."))?;
        }
        let verb = if app.options.dry_run {
            "Would save"
        } else {
            "Saved"
        };
        app.say_title(&format!(
            "{verb} {} settings of the {} at slave {} to {path}",
            snapshot.readings.len(),
            device.model.name,
            device.slave
        ))?;
        if app.format() == Format::Json {
            app.set_json(json!({"model": device.model.id, "slave": device.slave, "dry_run": app.options.dry_run, "file": path, "settings": snapshot.readings.len()}));
        }
        Ok(Exit::Done)
    }
}

pub fn setting_points(model: &Model) -> Result<Vec<Arc<Point>>, Invalid> {
    let points: Vec<_> = model.settings().cloned().collect();
    if points.is_empty() {
        Err(invalid!(
            "the {} has no settings on Modbus. `kmb read all --json` saves what it does have.",
            model.name
        ))
    } else {
        Ok(points)
    }
}

/// Another model's registers under this model's names would be a wrong backup or a wrong comparison.
pub async fn connect_verified(app: &mut App) -> Result<(Bus, Device)> {
    let (mut bus, mut device) = app.connect().await?;
    if device.basis == Basis::Named && !app.options.force {
        device.verify(&mut bus).await?;
    }
    Ok((bus, device))
}

pub async fn read_settings(bus: &mut Bus, device: &mut Device) -> Result<Snapshot> {
    device.settle_variants(bus).await?;
    Ok(device.read(bus, &setting_points(&device.model)?).await)
}
