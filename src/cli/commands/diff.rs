use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;
use serde_json::{Value as Json, json};

use super::backup::{connect_verified, read_settings, setting_points};
use super::read::outcome;
use crate::cli::app::App;
use crate::device::DeviceError;
use crate::input::Problem;
use crate::input::words::{counted, join, printable};
use crate::input::{Invalid, invalid};
use crate::map::{Model, Reading, catalogue};
use crate::output::{self, Exit, Table};
use crate::settings::{Backup, Difference, Settings};

/// Compare settings; exit 1 if they differ
///
/// It compares what `kmb restore` would write: not the mode, clock, counters or line settings.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb diff                       The controller against its factory settings
  kmb diff site.toml             The controller against a backup
  kmb diff june.toml july.toml   Two backups; no controller needed")]
pub struct Diff {
    /// No backup, one, or two
    #[arg(num_args = 0..=2, value_name = "FILE")]
    files: Vec<PathBuf>,
}

impl Diff {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let backups: Vec<_> = self
            .files
            .iter()
            .map(|path| Backup::open(path))
            .collect::<Result<_, _>>()?;
        if let ([first, second], [first_path, second_path]) = (&backups[..], &self.files[..]) {
            let model = model_of(app, first)?;
            let (old, new) = (
                settings_in(first, first_path, &model)?,
                settings_in(second, second_path, &model)?,
            );
            let differences = [old.differences(&new), old.beyond(&new)].concat();
            return show(
                app,
                &model,
                [first_path, second_path].map(|path| printable(&path.display().to_string())),
                &differences,
            );
        }
        let backup = backups.first().zip(self.files.first());
        app.check_early(|model| setting_points(model))?;
        app.check_early(|model| {
            backup.map_or(Ok(()), |(backup, path)| check_model(backup, path, model))
        })?;
        let (mut bus, mut device) = connect_verified(app).await?;
        let from_file = backup
            .map(|(backup, path)| settings_in(backup, path, &unsettled(app, &device.model)))
            .transpose()?;
        let snapshot = read_settings(&mut bus, &mut device).await?;
        drop(bus);
        let title = if from_file.is_some() {
            "file"
        } else {
            "factory"
        };
        let differences = Settings::of_readings(&snapshot.readings)
            .differences(&from_file.unwrap_or_else(|| Settings::factory(&device.model)));
        let exit = show(
            app,
            &device.model,
            ["controller".to_owned(), title.to_owned()],
            &differences,
        )?;
        outcome(&snapshot, exit)
    }
}

/// The model before this controller's Device Number settled it, since a file has its own.
pub fn unsettled(app: &App, settled: &Arc<Model>) -> Arc<Model> {
    app.model
        .clone()
        .or_else(|| catalogue::saved_as(&settled.id))
        .unwrap_or_else(|| settled.clone())
}

fn model_of(app: &App, backup: &Backup) -> Result<Arc<Model>, Invalid> {
    let named = app.model.clone().filter(|model| backup.is_for(model));
    named
        .or_else(|| catalogue::saved_as(&backup.model_id))
        .ok_or_else(|| {
            invalid!(
                "the backup is of '{}', which is no built-in model. Give its map with --map FILE.",
                backup.model_id
            )
        })
}

pub fn check_model(backup: &Backup, path: &Path, model: &Arc<Model>) -> Result<(), DeviceError> {
    if backup.is_for(model) {
        return Ok(());
    }
    let (path, id) = (path.display(), &backup.model_id);
    Err(DeviceError::Refused(Problem::new(
        format!(
            "{path} is a backup of another model: {id}, not {}",
            model.id
        ),
        "Their settings differ. Check the file's name, --slave and --model.",
    )))
}

pub fn settings_in(backup: &Backup, path: &Path, model: &Arc<Model>) -> Result<Settings> {
    check_model(backup, path, model)?;
    let (settings, skipped) = backup.settings(model)?;
    if !skipped.is_empty() {
        output::note(&format!(
            "{}: left out, since restore never writes them: {}.",
            path.display(),
            join(skipped, ", ")
        ));
    }
    let missing = model.restorable().count().saturating_sub(settings.len());
    if missing > 0 {
        output::note(&format!(
            "{} lacks {} of the {}.",
            path.display(),
            counted(missing, "setting"),
            model.name
        ));
    }
    Ok(settings)
}

fn show(
    app: &mut App,
    model: &Model,
    sides: [String; 2],
    differences: &[Difference],
) -> Result<Exit> {
    let titles = sides.clone().map(|side| {
        if side.contains('.') {
            side
        } else {
            side.to_uppercase()
        }
    });
    let mut table = Table::new(["POINT".to_owned()].into_iter().chain(titles)).wrapping(&[1, 2]);
    for difference in differences {
        let cells = difference.sides.iter().map(|side| {
            side.as_ref()
                .map_or("not in the file".to_owned(), Reading::show)
        });
        table.row([difference.point.name.clone()].into_iter().chain(cells));
    }
    let side = |side: &Option<Reading>| {
        side.as_ref().map(
            |side| json!({"value": output::json::value(side.value()), "unit": side.unit(), "state": side.state.name()}),
        )
    };
    let entry = |difference: &Difference| json!({"name": difference.point.name, "left": side(&difference.sides[0]), "right": side(&difference.sides[1])});
    app.emit(&table, || json!({"model": model.id, "left": sides[0], "right": sides[1], "differences": differences.iter().map(entry).collect::<Json>()}))?;
    if differences.is_empty() {
        app.say("No differences.")?;
    }
    Ok(Exit::no_if(!differences.is_empty()))
}
