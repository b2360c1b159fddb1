//! The guarded path that every write takes: the identity check, the dry run, the audit and
//! the report.

use anyhow::Result;

use super::audit::{self, Recipient, Recorded};
use crate::bus::engine;
use crate::cli::command::{Context, Outcome};
use crate::cli::connect::Connection;
use crate::cli::options::Options;
use crate::cli::stop;
use crate::device::{Device, DeviceError, Plan};
use crate::map::{Mode, Scope};
use crate::modbus::{Request, Slave};
use crate::output::writes::{DryRun, Frame, Job, WriteReport};
use crate::output::{self, Interrupted};

pub const DRY_RUN_NOTE: &str = "Dry run: nothing was written.";
/// What kmb says that it waits for, when a signal comes during a write.
pub const READ_BACK: &str = "the write in flight to finish and be read back";

/// What must be settled before a command that writes sends anything.
pub fn prepare(options: &Options) -> Result<()> {
    options.check_may_write()?;
    audit::open(options)?;
    Ok(())
}

/// Connects to a controller that may be written to.
pub async fn connect(context: &Context<'_>) -> Result<Connection> {
    prepare(context.options)?;
    context.connector.connect_to_write().await
}

pub async fn authorize(connection: &mut Connection, scope: Scope, options: &Options) -> Result<()> {
    let Connection { bus, device } = connection;
    device.authorize(bus, scope, options.is_forced).await?;
    Ok(())
}

/// The whole of `kmb set-mode`, which `write mode` is too.
pub async fn connect_and_set_mode(mode: Mode, context: &Context<'_>) -> Result<Outcome> {
    if let Some(model) = context.options.model() {
        Device::check_mode(model, mode)?;
    }
    let connection = connect(context).await?;
    set_mode(connection, mode, context.options).await
}

pub async fn set_mode(
    mut connection: Connection,
    mode: Mode,
    options: &Options,
) -> Result<Outcome> {
    Device::check_mode(&connection.device.model, mode)?;
    authorize(&mut connection, Scope::Mode, options).await?;
    let plan = connection
        .device
        .plan_mode(&mut connection.bus, mode)
        .await?;
    Ok(carry_out(connection, plan, Job::Values, options).await)
}

/// Carries out a plan, or shows it in a dry run. The report says how far each change got.
pub async fn carry_out(connection: Connection, plan: Plan, job: Job, options: &Options) -> Outcome {
    let Connection {
        mut bus,
        mut device,
    } = connection;
    if let Err(refusal) = device.prove(&plan) {
        return Outcome::done().with_failure(Some(refusal));
    }
    let mut report = report_of(&device, plan, job);
    if options.is_dry_run {
        report.dry_run = Some(dry_run_of_plan(device.slave, &report.plan).await);
        return Outcome::of(report).with_note(DRY_RUN_NOTE);
    }
    let writing = device.execute_until(&mut bus, &mut report.plan, stop::is_requested);
    let result = stop::finish_write(READ_BACK, writing).await;
    let recipient = Recipient::of(&bus, &device);
    let recorded = audit::record(options, &recipient, output::audit::of_plan(&report), result);
    conclude(Outcome::of(report), recorded)
}

pub fn report_of(device: &Device, plan: Plan, job: Job) -> WriteReport {
    WriteReport {
        model: device.model.clone(),
        slave: device.slave,
        job,
        plan,
        dry_run: None,
    }
}

/// Ends a writing command. A line that the audit file lost fails it, unless it has failed already.
pub fn conclude(outcome: Outcome, recorded: Recorded) -> Outcome {
    let outcome = with_result(outcome, recorded.result);
    match recorded.trouble {
        Some(trouble) if outcome.ending.is_err() => outcome.with_note(trouble.to_string()),
        trouble => outcome.with_failure(trouble),
    }
}

/// After a signal a command is "interrupted" only if it leaves no doubt: nothing was written, or
/// all of it is done.
fn with_result(outcome: Outcome, result: Result<(), DeviceError>) -> Outcome {
    if !stop::is_requested() {
        return outcome.with_failure(result.err());
    }
    match result {
        Err(doubt @ DeviceError::Unconfirmed(_)) => outcome.with_failure(Some(doubt)),
        Err(refusal) => outcome
            .with_note(refusal.to_string())
            .with_failure(Some(Interrupted)),
        Ok(()) => outcome.with_failure(Some(Interrupted)),
    }
}

pub async fn dry_run_of_plan(slave: Slave, plan: &Plan) -> DryRun {
    let mut requests = Vec::new();
    for step in &plan.steps {
        requests.extend_from_slice(&step.requests);
    }
    dry_run_of(slave, requests).await
}

pub async fn dry_run_of(slave: Slave, requests: Vec<Request>) -> DryRun {
    let mut frames = Vec::new();
    for request in requests {
        let bytes = engine::encode(slave, &request).await;
        frames.push(Frame { request, bytes });
    }
    DryRun(frames)
}
