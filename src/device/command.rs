//! Plans a change of mode, and the press of a key.

use std::sync::Arc;

use super::execute::{Change, Plan, Step};
use super::{Device, DeviceError, write};
use crate::bus::Bus;
use crate::input::Problem;
use crate::input::words::{did_you_mean, join, squash};
use crate::input::{Invalid, invalid};
use crate::map::{Command, Mode, Model, Needs, Point, Press, Scope};
use crate::modbus::{Image, Request};
use crate::value::Value;

/// A command or a mode key, by its full or short name.
pub fn find_command(model: &Model, name: &str) -> Result<Arc<Point>, Invalid> {
    let commands = || {
        model
            .points
            .iter()
            .filter(|point| point.command.is_some() || model.mode_of_key(point).is_some())
    };
    let found = commands().find(|point| {
        [&point.name, point.command_name()]
            .iter()
            .any(|own| squash(own) == squash(name))
    });
    found.cloned().ok_or_else(|| {
        let hint = match name.parse::<Mode>() {
            Ok(mode) if model.settable_modes().contains(&mode) => {
                format!(" Did you mean `kmb set-mode {mode}`?")
            }
            _ => did_you_mean(name, commands().map(|point| point.command_name())),
        };
        invalid!(
            "the {} has no command '{name}'.{hint} `kmb press` lists those it has.",
            model.name
        )
    })
}

impl Device {
    /// Refuses a mode that the model can't be put in, and says what it has.
    pub fn check_mode(model: &Model, mode: Mode) -> Result<Arc<Point>, Invalid> {
        let modes = model.settable_modes();
        let keys = model.points.iter().filter(|point| {
            point
                .command
                .as_ref()
                .is_some_and(|command| command.press == Press::Key && command.erases.is_none())
        });
        match (
            model.point("mode"),
            join(keys.map(|key| key.command_name()), ", "),
        ) {
            (Some(point), _) if modes.contains(&mode) => Ok(point.clone()),
            _ if !modes.is_empty() => Err(invalid!(
                "the {} has no {mode} mode that Modbus can select. Its modes are: {}.",
                model.name,
                join(modes, ", ")
            )),
            (_, keys) if keys.is_empty() => Err(invalid!(
                "the {} has no mode that Modbus can select. Set it at the panel.",
                model.name
            )),
            (_, keys) => Err(invalid!(
                "the {} has no mode key on Modbus, so its mode is set at the panel.\n`kmb press` works these keys: {keys}.",
                model.name
            )),
        }
    }

    /// Sends nothing if it is in that mode already: a second press can mean something else.
    pub async fn plan_mode(&mut self, bus: &mut Bus, mode: Mode) -> Result<Plan, DeviceError> {
        let point = Self::check_mode(&self.model, mode)?;
        let mut image = self.image(bus, std::slice::from_ref(&point)).await?;
        let old = point.read(&image);
        if old.value() == Some(&mode.value()) {
            return Ok(Plan {
                scope: Scope::Mode,
                steps: Vec::new(),
                unchanged: vec![old],
            });
        }
        self.check_conditions(bus, Scope::Mode).await?;
        let requests = match self
            .model
            .modes
            .get(&mode)
            .and_then(|points| points.key.as_ref())
        {
            Some(key) => vec![Request::WriteCoil(key.span.first(), true)],
            None => {
                point.store(&point.accept_value(&mode.value())?, &mut image);
                write::requests(
                    &self.model,
                    point.span,
                    image.get(point.span).unwrap_or_default(),
                )?
            }
        };
        Ok(Plan {
            scope: Scope::Mode,
            steps: vec![Step::new(requests, vec![Change::new(old, mode.value())])],
            unchanged: Vec::new(),
        })
    }

    /// `wanted` is the state to leave a held command or a toggle in.
    pub async fn plan_press(
        &mut self,
        bus: &mut Bus,
        point: &Arc<Point>,
        wanted: Option<bool>,
    ) -> Result<Plan, DeviceError> {
        let model = self.model.clone();
        let command = point
            .command
            .as_ref()
            .ok_or_else(|| invalid!("{} is not a command", point.name))?;
        let own_state =
            (command.press == Press::Held && point.access.can_read()).then(|| point.clone());
        let state = command
            .state
            .as_deref()
            .and_then(|name| model.point(name).cloned())
            .or(own_state);
        let position = command
            .position
            .as_deref()
            .and_then(|name| model.point(name).cloned());
        let named = command
            .needs
            .points(&model)
            .chain(command.confirm.points(&model));
        let image = self
            .image(
                bus,
                &named
                    .chain(state.clone())
                    .chain(position.clone())
                    .collect::<Vec<_>>(),
            )
            .await?;
        // Halfway, the state says where it was and not where it is going, and a press may turn it back.
        let position = position
            .map(|position| position.read(&image).show())
            .filter(|_| wanted.is_some());
        if let Some(position) =
            position.filter(|position| !Command::AT_REST.contains(&position.as_str()))
        {
            return Err(DeviceError::Refused(Problem::new(
                format!(
                    "{} is on its way ({position}), so nothing was sent",
                    point.command_name()
                ),
                "Wait until `kmb status` shows it open or closed.",
            )));
        }

        let old = state.map(|state| state.read(&image));
        let turns_on = match (command.press, &old) {
            (Press::Toggle, Some(old)) => wanted.unwrap_or(!old.is_on()),
            _ => wanted.unwrap_or(true),
        };
        let mut plan = Plan {
            scope: Scope::Commands,
            steps: Vec::new(),
            unchanged: Vec::new(),
        };
        // Only a toggle does harm when repeated. An emergency stop goes out whatever the state says.
        if let Some(old) = old
            .as_ref()
            .filter(|old| command.press == Press::Toggle && old.is_on() == turns_on)
        {
            plan.unchanged.push(old.clone());
            return Ok(plan);
        }
        let level = turns_on || command.press != Press::Held;
        if let Some(state) = command.needs.unmet(&model, &image).filter(|_| level) {
            let advice = how_to_meet(&command.needs, &model);
            return Err(DeviceError::Refused(Problem::new(
                format!(
                    "{} works only with {}, but {state}",
                    point.command_name(),
                    command.needs
                ),
                advice,
            )));
        }
        self.check_conditions(bus, Scope::Commands).await?;
        let changes = old
            .map(|old| Change::new(old, Value::Bool(turns_on)))
            .into_iter()
            .chain(confirmations(&command.confirm, &model, &image));
        let words = point.format.encode(&Value::Bool(level))?.words().to_vec();
        plan.steps.push(Step::new(
            write::requests(&model, point.span, words)?,
            changes.collect(),
        ));
        Ok(plan)
    }
}

fn confirmations(confirm: &Needs, model: &Model, image: &Image) -> Vec<Change> {
    confirm
        .points(model)
        .zip(&confirm.0)
        .map(|(point, (_, value))| Change::new(point.read(image), value.clone()))
        .collect()
}

fn how_to_meet(needs: &Needs, model: &Model) -> String {
    let step = |(name, value): &(String, Value)| match model.point(name) {
        _ if name == "mode" => format!("`kmb set-mode {value}`"),
        Some(point) if point.is_restorable() => format!("`kmb write {name} {value}`"),
        _ => format!("set {name} to {value} at the panel"),
    };
    format!(
        "If that is safe now, first {}.",
        join(needs.0.iter().map(step), " and ")
    )
}
