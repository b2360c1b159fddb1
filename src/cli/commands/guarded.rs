//! The steps that every writing command shares: the identity check, the dry run, and the report.

use anyhow::Result;
use serde_json::{Value as Json, json};

use crate::bus::{Bus, engine};
use crate::cli::app::App;
use crate::cli::args::Format;
use crate::cli::stop;
use crate::device::{Device, Plan};
use crate::map::Scope;
use crate::modbus::{Request, Slave, frame};
use crate::output::{self, Exit, writes};

/// Connects to a controller that may be written to.
pub async fn connect(app: &mut App) -> Result<(Bus, Device)> {
    app.check_may_write()?;
    app.connect().await
}

pub async fn authorize(app: &App, bus: &mut Bus, device: &mut Device, scope: Scope) -> Result<()> {
    Ok(device.authorize(bus, scope, app.options.force).await?)
}

/// Shows the frames of a dry run, and returns them for its JSON.
pub async fn show_frames<'a>(
    app: &App,
    slave: Slave,
    requests: impl IntoIterator<Item = &'a Request>,
) -> Result<Json> {
    let mut frames = Vec::new();
    for request in requests {
        let hex = frame::hex(&engine::encode(slave, request).await);
        app.say(&format!("would send {hex}  # {request}"))?;
        frames.push(hex);
    }
    output::note("Dry run: nothing was written.");
    Ok(frames.into())
}

/// Carries out a plan, or shows it in a dry run. Whatever happens, it says how far each change got.
pub async fn carry_out(
    app: &mut App,
    bus: &mut Bus,
    device: &mut Device,
    mut plan: Plan,
    mut object: Json,
) -> Result<Exit> {
    let is_dry = app.options.dry_run;
    let result = if is_dry {
        Ok(Ok(()))
    } else {
        stop::unless_stopped(device.execute(bus, &mut plan)).await
    };
    let mut text = writes::text(&plan, !is_dry);
    if let (Some(command), Some(status)) = (object["command"].as_str(), writes::key_status(&plan)) {
        text = format!(
            "{command}: {}",
            if is_dry { "would be pressed" } else { status }
        );
        object["status"] = status.replace(' ', "_").into();
    }
    // How the write went matters more than a failure to print it.
    let printed = match app.format() {
        Format::Csv => output::print(&writes::table(&plan).csv()).map_err(Into::into),
        _ => app.say(&text),
    };
    if is_dry {
        object["frames"] = show_frames(
            app,
            device.slave,
            plan.steps.iter().flat_map(|step| &step.requests),
        )
        .await?;
    }
    if app.format() == Format::Json {
        let mut whole = json!({"model": device.model.id, "slave": device.slave, "dry_run": is_dry, "changes": writes::changes_json(&plan)});
        object
            .as_object()
            .into_iter()
            .flatten()
            .for_each(|(key, value)| whole[key] = value.clone());
        app.set_json(whole);
    }
    result??;
    printed.map(|()| Exit::Done)
}
