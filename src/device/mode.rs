//! Plans a change of mode.

use std::sync::Arc;

use super::controller::Device;
use super::error::DeviceError;
use super::execute::{Change, Plan, Premise, Step, requests};
use crate::bus::Bus;
use crate::input::words::join;
use crate::input::{Invalid, invalid};
use crate::map::{Mode, Model, Point, Press, Scope};
use crate::modbus::Request;

impl Device {
    /// The `mode` point. Refuses a mode that the model can't be put in, and says what it has.
    pub fn check_mode(model: &Model, mode: Mode) -> Result<Arc<Point>, Invalid> {
        let name = &model.name;
        let modes = model.settable_modes();
        if let Some(point) = model.mode_point()
            && modes.contains(&mode)
        {
            return Ok(point.clone());
        }
        if !modes.is_empty() {
            let error = invalid!("the {name} has no {mode} mode that Modbus can select");
            let error = error.advise(format!("Its modes are: {}.", join(modes, ", ")));
            if mode == Mode::Start {
                return Err(error.advise(how_to_start(model)));
            }
            return Err(error);
        }
        let keys = plain_keys(model);
        if keys.is_empty() {
            let error = invalid!("the {name} has no mode that Modbus can select");
            return Err(error.advise("Set it at the panel."));
        }
        let error =
            invalid!("the {name} has no mode key on Modbus, so its mode is set at the panel");
        Err(error.advise(format!(
            "`kmb press` works these keys: {}.",
            join(keys, ", ")
        )))
    }

    /// Sends nothing if it is in that mode already: a second press can mean something else.
    pub async fn plan_mode(&mut self, bus: &mut Bus, mode: Mode) -> Result<Plan, DeviceError> {
        let point = Self::check_mode(&self.model, mode)?;
        let mut image = self.image(bus, std::slice::from_ref(&point)).await?;
        let old = point.read(&image);
        if old.value() == Some(&mode.value()) {
            return Ok(Plan::new(Scope::Mode, Vec::new(), vec![old]));
        }
        let premise = Premise::State(vec![old.clone()]);
        self.check_conditions(bus, Scope::Mode).await?;
        let frames = match self.model.mode_key(mode) {
            Some(key) => vec![Request::WriteCoil(key.span.first(), true)],
            None => {
                point.store(&point.accept_value(&mode.value())?, &mut image);
                requests(&self.model, point.span, &image)?
            }
        };
        let mut step = Step::new(frames, vec![Change::new(old, mode.value())]);
        step.premise = premise;
        Ok(Plan::new(Scope::Mode, vec![step], Vec::new()))
    }
}

/// The commands that start the engine of a model that lacks the mode or key that was asked for.
pub(super) fn how_to_start(model: &Model) -> String {
    let Some(start) = &model.exercise.start else {
        return String::new();
    };
    let mode = start.mode;
    match &start.key {
        Some(key) => format!(
            "To start it, run `kmb set-mode {mode}`, then `kmb press {}`.",
            key.command_name()
        ),
        None => format!("Its {mode} mode starts the engine: `kmb set-mode {mode}`."),
    }
}

/// The keys that erase nothing.
fn plain_keys(model: &Model) -> Vec<&str> {
    let mut keys = Vec::new();
    for point in &model.points {
        if let Some(command) = &point.command
            && command.press == Press::Key
            && command.erases.is_none()
        {
            keys.push(point.command_name());
        }
    }
    keys
}
