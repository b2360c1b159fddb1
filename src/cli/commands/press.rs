use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::Result;

use crate::cli::command::{Context, Outcome, Run};
use crate::cli::connect::Connection;
use crate::cli::steps::{self, ask, guarded};
use crate::device::{Plan, find_command};
use crate::input::{Invalid, invalid, words};
use crate::map::{self, Effect, Model, Point, Scope};
use crate::output::catalogue::CommandsReport;
use crate::output::writes::Job;

/// Press a key or run an action; with no command, list the model's
///
/// A command is sent once and never repeated, even if its reply is lost. Those that erase
/// something ask first, and a factory reset first saves a backup in the current folder.
#[derive(clap::Args)]
#[command(after_help = "Examples:
  kmb press --model hgm9500
  kmb press start --model hgm9500
  kmb press gen_breaker open --model hgm9500
  kmb press emergency_stop
  kmb press emergency_stop off
  kmb press reset.maintenance --yes")]
pub struct Press {
    /// One of those that `kmb press` lists
    command: Option<String>,
    /// For a held command: on (default) or off. For a breaker: close or open
    /// (default: the other way)
    #[arg(value_parser = state)]
    state: Option<bool>,
}

fn state(text: &str) -> Result<bool, Invalid> {
    if let Ok(is_on) = words::boolean(text) {
        return Ok(is_on);
    }
    let states = [
        ("on", true),
        ("off", false),
        ("close", true),
        ("open", false),
        ("release", false),
    ];
    words::one_of("a state", text, &states)
}

impl Run for Press {
    async fn run(self, context: &Context<'_>) -> Result<Outcome> {
        let options = context.options;
        let Some(name) = &self.command else {
            return list(context).await;
        };
        if let Some(model) = options.model() {
            self.find(model, name)?;
        }
        let mut connection = guarded::connect(context).await?;
        let model = connection.device.model.clone();
        let point = self.find(&model, name)?;
        if point.command.is_none()
            && let Some(mode) = model.mode_of_key(&point)
        {
            return guarded::set_mode(connection, mode, options).await;
        }
        guarded::authorize(&mut connection, Scope::Commands, options).await?;
        let mut plan = self.plan(&mut connection, &point).await?;
        if let Some(command) = &point.command
            && let Some(lost) = &command.erases
        {
            let (name, slave) = (point.command_name(), connection.device.slave);
            let warning = format!(
                "{name} erases {lost} on the {} at slave {slave}",
                model.name
            );
            ask::confirm_and_reconnect(&warning, &mut connection, Scope::Commands, context).await?;
            if !options.skips_questions {
                // The question may have stood for minutes, with someone at the panel.
                plan = self.plan(&mut connection, &point).await?;
            }
        }
        let mut saved = None;
        if resets_settings(&point, &model) && !options.is_dry_run {
            saved = Some(save_backup(&mut connection).await?);
        }
        let mut command = point.command_name().to_owned();
        if self.state == Some(false) {
            command += " off";
        }
        let job = Job::Press { command, saved };
        Ok(guarded::carry_out(connection, plan, job, options).await)
    }
}

fn resets_settings(key: &Point, model: &Model) -> bool {
    let Some(command) = &key.command else {
        return false;
    };
    let is_factory_reset = matches!(command.effect, Some(Effect::FactorySettings));
    is_factory_reset && model.settings().next().is_some()
}

async fn save_backup(connection: &mut Connection) -> Result<PathBuf> {
    let present = steps::settings::read_before_writing(connection).await?;
    let device = &connection.device;
    // The id of a user's map could hold a slash.
    let id = device.model.id.replace(|c: char| !c.is_alphanumeric(), "-");
    let stem = format!("{id}-{}", device.slave);
    steps::settings::save_before(&present, device, Path::new(""), &stem)
}

impl Press {
    async fn plan(&self, connection: &mut Connection, point: &Arc<Point>) -> Result<Plan> {
        let Connection { bus, device } = connection;
        let plan = device.plan_press(bus, point, self.state).await?;
        device.prove(&plan)?;
        Ok(plan)
    }

    fn find(&self, model: &Model, name: &str) -> Result<Arc<Point>, Invalid> {
        let point = find_command(model, name)?;
        let takes_state = match &point.command {
            Some(command) => command.press != map::Press::Key,
            None => false,
        };
        if self.state.is_some() && !takes_state {
            let name = point.command_name();
            let error = invalid!("{name} is a key with no on or off");
            return Err(error.advise(format!("Use just `kmb press {name}`.")));
        }
        Ok(point)
    }
}

/// With a named model, this needs no controller.
async fn list(context: &Context<'_>) -> Result<Outcome> {
    let model = match context.options.model() {
        Some(model) => model.clone(),
        None => context.connector.connect().await?.device.model,
    };
    Ok(Outcome::of(CommandsReport { model }))
}
