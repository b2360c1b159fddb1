use anyhow::{Context, Result};
use jiff::civil::DateTime;
use jiff::{SignedDuration, ZonedDateTime};
use serde_json::{Value as Json, json};

use super::guarded;
use crate::cli::app::App;
use crate::cli::args::Format;
use crate::cli::stop;
use crate::device::{Device, DeviceError, clock};
use crate::map::Scope;
use crate::output::{self, Exit};

/// Show the controller's time and its drift, or set it to this computer's
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb clock
  kmb clock sync --model hgm9500")]
pub struct Clock {
    /// Set the clock to this computer's local time
    #[arg(value_parser = ["sync"], ignore_case = true, value_name = "sync", hide_possible_values = true)]
    sync: Option<String>,
}

fn now() -> DateTime {
    ZonedDateTime::now().datetime()
}

impl Clock {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        if self.sync.is_some() {
            return sync(app).await;
        }
        app.check_early(|model| clock::points(model))?;
        let (mut bus, mut device) = app.connect().await?;
        let clock = device.read_clock(&mut bus).await?;
        report(app, &device, &clock, json!({}))
    }
}

async fn sync(app: &mut App) -> Result<Exit> {
    app.check_early(|model| clock::check_settable(model))?;
    let (mut bus, mut device) = guarded::connect(app).await?;
    guarded::authorize(app, &mut bus, &mut device, Scope::Settings).await?;
    let (old, mut plan) = device.plan_clock(&mut bus, now).await?;
    if app.options.dry_run {
        let frames = guarded::show_frames(
            app,
            device.slave,
            plan.steps.iter().flat_map(|step| &step.requests),
        )
        .await?;
        return report(
            app,
            &device,
            &old,
            json!({"dry_run": true, "frames": frames}),
        );
    }
    // After a lost reply, the clock itself tells whether it was set.
    let written = stop::unless_stopped(device.execute(&mut bus, &mut plan)).await;
    let written = written.context("the clock may be half set, so run `kmb clock sync` again")?;
    let new = match written {
        Ok(()) => device.confirm_clock(&mut bus, now).await?,
        Err(DeviceError::Unconfirmed(cause)) => match device.confirm_clock(&mut bus, now).await {
            Ok(new) => new,
            Err(_) => {
                let shown = device
                    .read_clock(&mut bus)
                    .await
                    .map(|clock| format!(", and shows {}", clock.show()))
                    .unwrap_or_default();
                return Err(DeviceError::Unconfirmed(cause.advise(format!(
                    "The clock may be half set{shown}. Run `kmb clock sync` again."
                )))
                .into());
            }
        },
        Err(error) => return Err(error.into()),
    };
    app.say(&format!(
        "clock: {} -> {} (confirmed)",
        old.show(),
        new.show()
    ))?;
    report(
        app,
        &device,
        &new,
        json!({"dry_run": false, "old": old.show()}),
    )
}

fn report(app: &mut App, device: &Device, clock: &clock::Clock, mut object: Json) -> Result<Exit> {
    let host = ZonedDateTime::now();
    let drift = clock.drift(host.datetime());
    app.say(&format!(
        "Controller  {}\nComputer    {}\nDrift       {}",
        clock.show(),
        host.strftime("%Y-%m-%d %H:%M:%S %A")
            .to_string()
            .to_lowercase(),
        describe(drift, clock.has_seconds())
    ))?;
    let readings: Vec<_> = clock.0.iter().collect();
    app.say(&output::readings::doubts(&readings))?;
    if app.format() == Format::Json {
        object["model"] = json!(device.model.id);
        object["slave"] = json!(device.slave);
        object["time"] = json!(output::timestamp(&host));
        object["clock"] = json!(clock.show());
        object["drift_seconds"] = json!(drift.map(|drift| drift.as_secs()));
        object["points"] = readings
            .iter()
            .map(|reading| output::json::reading(reading, app.lang()))
            .collect();
        app.set_json(object);
    }
    Ok(Exit::Done)
}

fn describe(drift: Option<SignedDuration>, has_seconds: bool) -> String {
    let Some(drift) = drift else {
        return "unknown: the clock holds no real date and time".to_owned();
    };
    let seconds = drift.as_secs().abs();
    let parts = [
        (seconds / 86_400, "d"),
        (seconds / 3600 % 24, "h"),
        (seconds / 60 % 60, "min"),
        (seconds % 60, "s"),
    ];
    let size = crate::input::words::join(
        parts
            .iter()
            .filter(|part| part.0 > 0)
            .map(|(count, unit)| format!("{count} {unit}")),
        " ",
    );
    let text = if seconds == 0 {
        "none".to_owned()
    } else {
        format!(
            "{size} {}",
            if drift.is_positive() {
                "ahead"
            } else {
                "behind"
            }
        )
    };
    if has_seconds {
        text
    } else {
        text + " (it counts whole minutes)"
    }
}
