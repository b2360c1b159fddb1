use anyhow::Result;
use jiff::tz::TimeZone;
use jiff::{Timestamp, ZonedDateTime};

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::connect::Connection;
use crate::cli::options::Format;
use crate::cli::steps::audit::{self, Recipient};
use crate::cli::steps::guarded;
use crate::cli::stop;
use crate::device::{Device, DeviceError, clock};
use crate::input::Problem;
use crate::map::Scope;
use crate::output;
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
        } = context.connector.connect_verified().await?;
        let clock = device.read_clock(&mut bus).await?;
        Ok(report(&device, clock, ClockAction::Read))
    }
}

async fn sync(context: &Context<'_>) -> Result<Outcome> {
    if let Some(model) = context.options.model() {
        clock::check_settable(model)?;
    }
    let zone = local_zone()?;
    let now = || zone.to_datetime(Timestamp::now());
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
    let setting = device.set_clock(&mut bus, &mut plan, now, stop::is_requested);
    let awaited = "the whole clock to be written and read back";
    let (new, result) = match stop::finish_write(awaited, setting).await {
        Ok(new) => (new, Ok(())),
        Err(error) => (None, Err(error)),
    };
    let writes = output::audit::of_clock(&plan, &old, new.as_ref());
    let recorded = audit::record(
        context.options,
        &Recipient::of(&bus, &device),
        writes,
        result,
    );
    let outcome = match new {
        Some(new) => report(&device, new, ClockAction::Set { old }),
        None => Outcome::done(),
    };
    Ok(guarded::conclude(outcome, recorded))
}

/// Where no zone is found, the time would silently be UTC.
fn local_zone() -> Result<TimeZone, DeviceError> {
    if let Ok(zone) = TimeZone::try_system()
        && !zone.is_unknown()
    {
        return Ok(zone);
    }
    let cause = match std::env::var_os("TZ") {
        Some(name) => format!(
            "TZ is '{}', which is no time zone known here",
            name.display()
        ),
        None => "cannot find this computer's time zone".to_owned(),
    };
    Err(DeviceError::Refused(Problem::new(
        cause,
        "The clock was not set. Name the zone, as in TZ=Asia/Taipei, or TZ=UTC if you mean that.",
    )))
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
