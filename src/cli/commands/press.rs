use std::sync::Arc;

use anyhow::Result;
use serde_json::{Value as Json, json};

use super::guarded;
use super::set_mode::SetMode;
use crate::cli::app::App;
use crate::cli::ask;
use crate::device::find_command;
use crate::input::words::{self, join};
use crate::input::{Invalid, invalid};
use crate::map::{self, Model, Point, Scope};
use crate::output::{self, Exit, Table};

/// Press a key or run an action; with no command, list the model's
///
/// A command is sent once and never repeated, even if its reply is lost. Those that erase
/// something ask first.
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
    /// For a held command: on (default) or off. For a breaker: close or open (default: the other way)
    #[arg(value_parser = state)]
    state: Option<bool>,
}

fn state(text: &str) -> Result<bool, Invalid> {
    words::boolean(text).or_else(|_| {
        words::one_of(
            "a state",
            text,
            &[
                ("on", true),
                ("off", false),
                ("close", true),
                ("open", false),
                ("release", false),
            ],
        )
    })
}

impl Press {
    pub async fn run(self, app: &mut App) -> Result<Exit> {
        let Some(name) = &self.command else {
            return list(app).await;
        };
        app.check_early(|model| self.find(model, name))?;
        let (mut bus, mut device) = guarded::connect(app).await?;
        let point = self.find(&device.model, name)?;
        if let Some(mode) = device
            .model
            .mode_of_key(&point)
            .filter(|_| point.command.is_none())
        {
            return SetMode { mode }.on(app, &mut bus, &mut device).await;
        }
        guarded::authorize(app, &mut bus, &mut device, Scope::Commands).await?;
        if let Some(lost) = point
            .command
            .as_ref()
            .and_then(|command| command.erases.as_ref())
        {
            let warning = format!(
                "{} erases {lost} on the {} at slave {}.",
                point.command_name(),
                device.model.name,
                device.slave
            );
            ask::confirm(&warning, app.options.yes || app.options.dry_run).await?;
        }
        let plan = device.plan_press(&mut bus, &point, self.state).await?;
        let command = format!(
            "{}{}",
            point.command_name(),
            if self.state == Some(false) {
                " off"
            } else {
                ""
            }
        );
        guarded::carry_out(
            app,
            &mut bus,
            &mut device,
            plan,
            json!({"command": command}),
        )
        .await
    }

    fn find(&self, model: &Model, name: &str) -> Result<Arc<Point>, Invalid> {
        let point = find_command(model, name)?;
        if self.state.is_some()
            && point
                .command
                .as_ref()
                .is_none_or(|command| command.press == map::Press::Key)
        {
            return Err(invalid!(
                "{0} is a key with no on or off. Use just `kmb press {0}`.",
                point.command_name()
            ));
        }
        Ok(point)
    }
}

async fn list(app: &mut App) -> Result<Exit> {
    let model = app.model_or_identified().await?;
    let lang = app.lang();
    let mut table = Table::new(["COMMAND", "DESCRIPTION"]).wrapping(&[1]);
    let mut listed = Vec::new();
    for (point, command) in model
        .points
        .iter()
        .filter_map(|point| Some((point, point.command.as_ref()?)))
    {
        let states = match command.press {
            map::Press::Key => "",
            map::Press::Held => " [on|off]",
            map::Press::Toggle => " [close|open]",
        };
        let remarks = [
            (!command.needs.0.is_empty()).then(|| format!("needs {}", command.needs)),
            command.erases.as_ref().map(|lost| format!("erases {lost}")),
        ];
        table.row([
            format!("{}{states}", point.command_name()),
            join(
                [Some(lang.label(point).to_owned())]
                    .into_iter()
                    .chain(remarks)
                    .flatten(),
                "; ",
            ),
        ]);
        let mut object = output::points::json(point, lang);
        output::json::add(&mut object, "erases", command.erases.as_deref());
        listed.push(object);
    }
    if table.is_empty() {
        app.say(&format!("The {} has no commands.", model.name))?;
    }
    app.emit(
        &table,
        || json!({"model": model.id, "commands": Json::from(listed)}),
    )?;
    let modes = model.settable_modes();
    if !modes.is_empty() {
        app.say(&format!(
            "\nIts modes are for `kmb set-mode`: {}.",
            join(modes, ", ")
        ))?;
    }
    Ok(Exit::Done)
}
