use std::path::{Path, PathBuf};

use anyhow::{Context, Result, anyhow};
use jiff::ZonedDateTime;
use serde_json::json;

use super::backup::read_settings;
use super::diff::{check_model, settings_in, unsettled};
use super::guarded;
use crate::bus::Bus;
use crate::cli::app::App;
use crate::cli::ask;
use crate::device::{Device, DeviceError, Plan, Snapshot};
use crate::input::Problem;
use crate::input::words::counted;
use crate::map::Scope;
use crate::output::{self, Exit, writes};
use crate::settings::{self, Backup, Settings};

/// Write a backup's settings to a controller
///
/// kmb shows the plan, asks, saves the present settings beside FILE, writes only what differs, and
/// verifies it. If it is cut off, running it again finishes the job.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb restore site.toml --dry-run
  kmb restore site.toml")]
pub struct Restore {
    file: PathBuf,
}

impl Restore {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let backup = Backup::open(&self.file)?;
        app.check_early(|model| check_model(&backup, &self.file, model))?;
        let (mut bus, mut device) = guarded::connect(app).await?;
        let wanted = settings_in(&backup, &self.file, &unsettled(app, &device.model))?;
        guarded::authorize(app, &mut bus, &mut device, Scope::Settings).await?;
        let (mut present, mut plan) = make_plan(&mut bus, &mut device, &wanted).await?;
        if plan.steps.is_empty() {
            app.say("The controller already has these settings. Nothing was written.")?;
        }
        if plan.steps.is_empty() || app.options.dry_run {
            return guarded::carry_out(app, &mut bus, &mut device, plan, json!({"saved": null}))
                .await;
        }

        let shown = writes::text(&plan, false);
        output::note(&format!("Plan:\n  {}", shown.replace('\n', "\n  ")));
        let own_serial = device
            .identity
            .as_ref()
            .and_then(|identity| identity.serial_number.as_ref());
        if let Some((saved, own)) = backup
            .serial_number
            .as_ref()
            .zip(own_serial)
            .filter(|(saved, own)| saved != own)
        {
            output::note(&format!(
                "The backup is of serial number {saved}; this controller is {own}."
            ));
        }
        let count = counted(
            plan.steps.iter().map(|step| step.changes.len()).sum(),
            "setting",
        );
        ask::confirm(
            &format!(
                "This changes {count} on the {} at slave {}.",
                device.model.name, device.slave
            ),
            app.options.yes,
        )
        .await?;
        if !app.options.yes {
            // The question may have stood for minutes, with someone at the panel.
            (present, plan) = make_plan(&mut bus, &mut device, &wanted).await?;
            if writes::text(&plan, false) != shown {
                return Err(DeviceError::Refused(Problem::new(
                    "the controller's settings changed while kmb was asking. Nothing was written",
                    "Run it again to see the new plan.",
                ))
                .into());
            }
        }
        let saved = save_present(
            &self.file,
            &settings::render(&present, device.identity.as_ref()),
        )?;
        output::note(&format!(
            "The present settings are saved in {}",
            saved.display()
        ));
        let result = guarded::carry_out(
            app,
            &mut bus,
            &mut device,
            plan,
            json!({"saved": saved.display().to_string()}),
        )
        .await;
        result.inspect_err(|_| {
            output::note("The restore is not complete. Running it again finishes it.")
        })
    }
}

async fn make_plan(
    bus: &mut Bus,
    device: &mut Device,
    wanted: &Settings,
) -> Result<(Snapshot, Plan)> {
    let present = read_settings(bus, device).await?;
    if let Some(failure) = present.failure {
        return Err(failure)
            .context("nothing was written, since the present settings could not all be read");
    }
    let values = Settings::of_readings(&present.readings).writes_towards(wanted)?;
    let plan = device.plan_write(bus, &values).await?;
    Ok((present, plan))
}

/// Beside the backup or, if that folder is read-only, in the current one. It never replaces a file.
fn save_present(file: &Path, text: &str) -> Result<PathBuf> {
    let stem = file.file_stem().unwrap_or_default().to_string_lossy();
    let time = ZonedDateTime::now().strftime("%Y%m%d-%H%M%S").to_string();
    let mut failure = None;
    for folder in [
        file.parent()
            .filter(|_| file.is_file())
            .unwrap_or(Path::new("")),
        Path::new(""),
    ] {
        let numbered = |number: u32| {
            folder.join(format!(
                "{stem}.before-{time}{}.toml",
                if number == 1 {
                    String::new()
                } else {
                    format!("-{number}")
                }
            ))
        };
        let path = (1..100)
            .map(numbered)
            .find(|path| !path.exists())
            .unwrap_or_else(|| numbered(100));
        match settings::save(&path, text, false) {
            Ok(()) => return Ok(path),
            Err(error) => {
                failure = Some(anyhow!(
                    "cannot save the present settings in {}: {error}.\nNothing was written. Run kmb in a folder that it can write to.",
                    path.display()
                ))
            }
        }
    }
    Err(failure.unwrap_or_else(|| anyhow!("cannot save the present settings")))
}
