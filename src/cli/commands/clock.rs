use anyhow::{Context as _, Result};
use jiff::ZonedDateTime;
use jiff::civil::DateTime;

use crate::bus::Bus;
use crate::cli::command::{Context, Outcome, Run};
use crate::cli::connect::Connection;
use crate::cli::options::Format;
use crate::cli::steps::guarded;
use crate::cli::stop;
use crate::device::{Device, DeviceError, clock};
use crate::input::Problem;
use crate::map::Scope;
use crate::output::clock::{ClockAction, ClockReport};

/// Show the controller's time and its drift, or set it to this computer's
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb clock
  kmb clock sync --model hgm9500")]
pub struct Clock {
    /// Set the clock to this computer's local time
    #[arg(value_parser = ["sync"], ignore_case = true)]
    #[arg(value_name = "sync", hide_possible_values = true)]
    sync: Option<String>,
}

impl Run for Clock {
    const FORMATS: &[Format] = &[Format::Table, Format::Json];

    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        if self.sync.is_some() {
            return sync(context).await;
        }
        if let Some(model) = context.options.model() {
            clock::points(model)?;
        }
        let Connection {
            mut bus,
            mut device,
        } = context.connector.connect().await?;
        let clock = device.read_clock(&mut bus).await?;
        Ok(report(&device, clock, ClockAction::Read))
    }
}

fn now() -> DateTime {
    ZonedDateTime::now().datetime()
}

async fn sync(context: &Context<'_>) -> Result<Outcome> {
    if let Some(model) = context.options.model() {
        clock::check_settable(model)?;
    }
    let mut connection = guarded::connect(context).await?;
    guarded::authorize(&mut connection, Scope::Settings, context.options).await?;
    let Connection {
        mut bus,
        mut device,
    } = connection;
    let (old, mut plan) = device.plan_clock(&mut bus, now).await?;
    device.prove(&plan)?;
    if context.options.is_dry_run {
        let dry_run = guarded::dry_run_of_plan(device.slave, &plan).await;
        let outcome = report(&device, old, ClockAction::DryRun(dry_run));
        return Ok(outcome.with_note(guarded::DRY_RUN_NOTE));
    }
    let written = stop::unless_stopped(device.execute(&mut bus, &mut plan))
        .await
        .context("the clock may be half set, so run `kmb clock sync` again")?;
    let new = match written {
        Ok(()) => device.confirm_clock(&mut bus, now).await?,
        Err(DeviceError::Unconfirmed(doubt)) => settle(&mut bus, &mut device, doubt).await?,
        Err(error) => return Err(error.into()),
    };
    Ok(report(&device, new, ClockAction::Set { old }))
}

/// After a lost reply, the clock itself tells whether it was set.
async fn settle(
    bus: &mut Bus,
    device: &mut Device,
    doubt: Problem,
) -> Result<clock::Clock, DeviceError> {
    if let Ok(clock) = device.confirm_clock(bus, now).await {
        return Ok(clock);
    }
    let state = match device.read_clock(bus).await {
        Ok(clock) => format!("The clock may be half set, and shows {}.", clock.show()),
        Err(_) => "The clock may be half set.".to_owned(),
    };
    Err(DeviceError::Unconfirmed(
        doubt.advise(state).advise("Run `kmb clock sync` again."),
    ))
}

fn report(device: &Device, clock: clock::Clock, action: ClockAction) -> Outcome {
    Outcome::of(ClockReport {
        model: device.model.clone(),
        slave: device.slave,
        clock,
        now: ZonedDateTime::now(),
        action,
    })
}
