use std::path::PathBuf;
use std::sync::Arc;

use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::options::Options;
use crate::cli::steps::{self, settings::BackupFile};
use crate::dump::{self, Dump};
use crate::input::{Invalid, invalid};
use crate::map::{Model, catalogue};
use crate::output::Exit;
use crate::output::dump_diff::DumpDiffReport;
use crate::output::settings::{DiffReport, Side};
use crate::settings::{Backup, Settings};

/// Compare settings, or two dumps; exit 1 if they differ
///
/// It compares what `kmb restore` would write: not the mode, clock, counters or line settings.
/// Of two dumps, it compares every register and bit.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb diff                       The controller against its factory settings
  kmb diff site.toml             The controller against a backup
  kmb diff june.toml july.toml   Two backups; no controller needed
  kmb diff old.dump new.dump     Two dumps; what changed at the panel")]
pub struct Diff {
    /// No backup, one or two; or two dumps
    #[arg(num_args = 0..=2, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Of two dumps: leave out measurements, clocks and other values that change by themselves
    #[arg(long)]
    ignore_live: bool,
}

impl Run for Diff {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        if let [left, right] = &self.files[..]
            && let Some(outcome) = self.compare_if_dumps([left, right], context.options)?
        {
            return Ok(outcome);
        }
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

impl Diff {
    fn compare_if_dumps(&self, paths: [&PathBuf; 2], options: &Options) -> Result<Option<Outcome>> {
        if !paths.iter().all(|path| dump::is_dump(path)) {
            // Beside a dump, a file that is no backup either is best explained as a faulty dump.
            if paths.iter().any(|path| dump::is_dump(path)) {
                for path in paths {
                    if Backup::open(path).is_err() {
                        dump::open(path)?;
                    }
                }
            }
            return Ok(None);
        }
        let dumps = [dump::open(paths[0])?, dump::open(paths[1])?];
        let mut notes = Vec::new();
        let model = model_of_dumps(&dumps, options, &mut notes);
        let mut comparison = dump::compare(&dumps[0], &dumps[1], model.as_deref());
        if comparison.compared == 0 {
            let error = invalid!("the two dumps have no address in common");
            return Err(error.advise("Make both with the same --range.").into());
        }
        for (path, dump) in paths.iter().zip(&dumps) {
            if let Some(reason) = &dump.partial {
                notes.push(format!("{} is partial: {reason}.", path.display()));
            }
        }
        if comparison.uncompared > 0 {
            let count = comparison.uncompared;
            notes.push(format!(
                "Addresses not compared, since a dump lacks them: {count}."
            ));
        }
        if self.ignore_live {
            let all = comparison.changes.len();
            comparison.changes.retain(|change| !change.is_live);
            let ignored = all - comparison.changes.len();
            notes.push(format!("Live values left out: {ignored}."));
        }
        let differs = !comparison.changes.is_empty() || comparison.identities.is_some();
        let report = DumpDiffReport {
            model,
            paths: paths.map(PathBuf::clone),
            comparison,
        };
        let outcome = Outcome::of(report).with_exit(Exit::no_if(differs));
        Ok(Some(outcome.with_notes(notes)))
    }
}

/// The map that names both dumps' addresses. Where there is none, a note may say why.
fn model_of_dumps(
    dumps: &[Dump; 2],
    options: &Options,
    notes: &mut Vec<String>,
) -> Option<Arc<Model>> {
    let [left, right] = dumps;
    let numbers = [left, right].map(|dump| Some(dump.parsed_identity()?.device_number));
    if left.model_id != right.model_id || numbers[0] != numbers[1] {
        notes.push("The dumps are not of one model, so their addresses go unnamed.".to_owned());
        return None;
    }
    let model = match (options.model(), &left.model_id) {
        (Some(named), None) => named.clone(),
        (Some(named), Some(id)) if is_map_for(named, id) => named.clone(),
        (None, None) => return None,
        (_, Some(id)) => {
            let built_in = catalogue::saved_as(id);
            if built_in.is_none() {
                notes.push(format!(
                    "For names, give the map of '{id}' with --map FILE."
                ));
            }
            built_in?
        }
    };
    match numbers[0] {
        Some(number) => Some(model.for_device_number(number)),
        None if model.has_variants() => None,
        None => Some(model),
    }
}

fn is_map_for(map: &Model, id: &str) -> bool {
    match catalogue::saved_as(id) {
        Some(built_in) => map.stands_for(&built_in),
        None => map.id.eq_ignore_ascii_case(id),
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
    let outcome = outcome(report).with_notes(uncompared);
    Ok(outcome.with_failure(snapshot.failure))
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
