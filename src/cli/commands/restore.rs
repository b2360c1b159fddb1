use std::path::{Path, PathBuf};

use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::connect::Connection;
use crate::cli::steps::audit::{self, Recipient};
use crate::cli::steps::settings::BackupFile;
use crate::cli::steps::{self, ask, guarded, remarks};
use crate::cli::stop;
use crate::device::{Device, DeviceError, Plan, Snapshot};
use crate::input::Problem;
use crate::input::words::counted;
use crate::map::Scope;
use crate::output;
use crate::output::writes::{self, Job};
use crate::settings::{self, Settings};

/// Write a backup's settings to a controller
///
/// kmb shows the plan, asks, saves the present settings beside FILE, writes only what differs, and
/// compares it all. If it is cut off, running it again finishes the job.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb restore site.toml --dry-run
  kmb restore site.toml")]
pub struct Restore {
    file: PathBuf,
}

/// The controller's settings as they are, and the writes that make them the file's.
struct Preparation {
    present: Snapshot,
    plan: Plan,
}

impl Run for Restore {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let options = context.options;
        let file = BackupFile::open(&self.file)?;
        if let Some(model) = options.model() {
            file.check_model(model)?;
        }
        let mut connection = guarded::connect(context).await?;
        let model = steps::settings::unsettled(&connection.device.model, options);
        let wanted = file.settings(&model)?;
        guarded::authorize(&mut connection, Scope::Settings, options).await?;
        let mut prepared = prepare(&mut connection, &wanted).await?;
        let remarks = remarks::from_settings(&prepared.present, &prepared.plan);
        if prepared.plan.steps.is_empty() || options.is_dry_run {
            let job = Job::Restore { saved: None };
            let mut outcome = guarded::carry_out(connection, prepared.plan, job, options).await;
            outcome.notes.extend(remarks);
            return Ok(outcome);
        }

        let warning = show_plan(&prepared.plan, &file, &connection.device);
        for remark in &remarks {
            output::note(remark);
        }
        ask::confirm_and_reconnect(&warning, &mut connection, Scope::Settings, context).await?;
        if !options.skips_questions {
            // The question may have stood for minutes, with someone at the panel.
            let again = prepare(&mut connection, &wanted).await?;
            if !has_same_changes(&again.plan, &prepared.plan) {
                let cause = "the controller's settings changed while kmb was asking";
                let advice = "Nothing was written. Run it again to see the new plan.";
                return Err(DeviceError::Refused(Problem::new(cause, advice)).into());
            }
            prepared = again;
        }
        let stem = self.file.file_stem().unwrap_or_default().to_string_lossy();
        let device = &connection.device;
        let saved = steps::settings::save_before(&prepared.present, device, self.folder(), &stem)?;
        let job = Job::Restore { saved: Some(saved) };
        let mut report = guarded::report_of(device, prepared.plan, job);
        let writing = write_and_compare(&mut connection, &mut report.plan, &wanted);
        let result = stop::finish_write(guarded::READ_BACK, writing).await;
        let recipient = Recipient::of(&connection.bus, &connection.device);
        let recorded = audit::record(options, &recipient, output::audit::of_plan(&report), result);
        Ok(guarded::conclude(Outcome::of(report), recorded))
    }
}

impl Restore {
    /// The backup's folder. One that came through a pipe has none worth saving in.
    fn folder(&self) -> &Path {
        match self.file.parent() {
            Some(folder) if self.file.is_file() => folder,
            _ => Path::new(""),
        }
    }
}

async fn write_and_compare(
    connection: &mut Connection,
    plan: &mut Plan,
    wanted: &Settings,
) -> Result<(), DeviceError> {
    let Connection { bus, device } = connection;
    if let Err(error) = device.execute_until(bus, plan, stop::is_requested).await {
        return Err(settings::with_next_step(error, plan, wanted));
    }
    if !plan.may_have_written() {
        return Ok(());
    }
    let points: Vec<_> = device.model.restorable().cloned().collect();
    settings::check_restored(&device.read(bus, &points).await, wanted)
}

async fn prepare(connection: &mut Connection, wanted: &Settings) -> Result<Preparation> {
    let present = steps::settings::read_before_writing(connection).await?;
    let values = Settings::of_readings(&present.readings).writes_towards(wanted)?;
    let Connection { bus, device } = connection;
    let plan = device.plan_write(bus, &values).await?;
    device.prove(&plan)?;
    Ok(Preparation { present, plan })
}

/// Shows the plan on stderr, and returns the warning that the question begins with.
fn show_plan(plan: &Plan, file: &BackupFile, device: &Device) -> String {
    output::note(&format!(
        "Plan:\n  {}",
        writes::planned_lines(plan).join("\n  ")
    ));
    if let Some(saved) = &file.backup.serial_number
        && let Some(identity) = &device.identity
        && let Some(own) = &identity.serial_number
        && saved != own
    {
        output::note(&format!(
            "The backup is of serial number {saved}; this controller is {own}."
        ));
    }
    let count = plan.steps.iter().map(|step| step.changes.len()).sum();
    format!(
        "This changes {} on the {} at slave {}",
        counted(count, "setting"),
        device.model.name,
        device.slave
    )
}

fn has_same_changes(one: &Plan, other: &Plan) -> bool {
    let changes_of = |plan: &Plan| {
        let mut changes = Vec::new();
        for change in plan.steps.iter().flat_map(|step| &step.changes) {
            changes.push((change.point().name.clone(), change.old.state.clone()));
        }
        changes
    };
    changes_of(one) == changes_of(other)
}
