use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::options::Options;
use crate::cli::steps::{self, settings::BackupFile};
use crate::input::{Invalid, invalid};
use crate::map::{Model, catalogue};
use crate::output::Exit;
use crate::output::settings::{DiffReport, Side};
use crate::settings::{Backup, Settings};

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

impl Run for Diff {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let mut files = Vec::new();
        for path in &self.files {
            files.push(BackupFile::open(path)?);
        }
        match &files[..] {
            [first, second] => compare_files(first, second, context.options),
            _ => compare_controller(files.first(), context).await,
        }
    }
}

fn compare_files(first: &BackupFile, second: &BackupFile, options: &Options) -> Result<Outcome> {
    let model = model_of(&first.backup, options)?;
    let left = first.settings(&model)?;
    let right = second.settings(&model)?;
    let mut differences = left.differences(&right);
    differences.extend(left.beyond(&right));
    Ok(outcome(DiffReport {
        model,
        left: Side::Path(first.path.clone()),
        right: Side::Path(second.path.clone()),
        differences,
    }))
}

/// With no file, it is compared with its factory settings.
async fn compare_controller(file: Option<&BackupFile>, context: &Context<'_>) -> Result<Outcome> {
    if let Some(model) = context.options.model() {
        steps::settings::setting_points(model)?;
        if let Some(file) = file {
            file.check_model(model)?;
        }
    }
    let mut connection = context.connector.connect_verified().await?;
    let mut saved = None;
    if let Some(file) = file {
        let model = steps::settings::unsettled(&connection.device.model, context.options);
        saved = Some(file.settings(&model)?);
    }
    let snapshot = steps::settings::read(&mut connection).await?;
    let (right, wanted) = match saved {
        Some(saved) => (Side::File, saved),
        None => (Side::Factory, Settings::factory(&snapshot.model)),
    };
    let uncompared = match file {
        None => varying_defaults(&snapshot.model),
        Some(_) => None,
    };
    let report = DiffReport {
        model: snapshot.model,
        left: Side::Controller,
        right,
        differences: Settings::of_readings(&snapshot.readings).differences(&wanted),
    };
    let mut outcome = outcome(report).with_failure(snapshot.failure);
    outcome.notes.extend(uncompared);
    Ok(outcome)
}

fn varying_defaults(model: &Model) -> Option<String> {
    let varying = model.restorable().filter(|point| point.default_varies);
    let names: Vec<_> = varying.map(|point| point.name.as_str()).collect();
    if names.is_empty() {
        return None;
    }
    Some(format!(
        "Not compared, since their factory values differ by type: {}.",
        names.join(", ")
    ))
}

fn model_of(backup: &Backup, options: &Options) -> Result<Arc<Model>, Invalid> {
    if let Some(named) = options.model()
        && backup.is_for(named)
    {
        return Ok(named.clone());
    }
    let id = &backup.model_id;
    match catalogue::saved_as(id) {
        Some(model) => Ok(model),
        None => Err(
            invalid!("the backup is of '{id}', which is no built-in model")
                .advise("Give its map with --map FILE."),
        ),
    }
}

fn outcome(report: DiffReport) -> Outcome {
    let exit = Exit::no_if(!report.differences.is_empty());
    Outcome::of(report).with_exit(exit)
}
