//! Plans the press of a key.

use std::sync::Arc;

use super::controller::Device;
use super::error::DeviceError;
use super::execute::{Change, Plan, Premise, Sign, Step, requests};
use super::mode::how_to_start;
use crate::bus::Bus;
use crate::input::words::{did_you_mean, join, squash};
use crate::input::{Invalid, Problem, invalid};
use crate::map::role::{MODE, Role};
use crate::map::{Command, Mode, Model, Need, Needs, Point, Press, Reading, Scope};
use crate::modbus::Image;
use crate::value::Value;

/// A command or a mode key, by its full or short name.
pub fn find_command(model: &Model, name: &str) -> Result<Arc<Point>, Invalid> {
    let wanted = squash(name);
    let mut known = Vec::new();
    for point in &model.points {
        if point.command.is_none() && model.mode_of_key(point).is_none() {
            continue;
        }
        if squash(&point.name) == wanted || squash(point.command_name()) == wanted {
            return Ok(point.clone());
        }
        known.push(point.command_name());
    }
    let hint = match name.parse::<Mode>() {
        Ok(mode) if model.settable_modes().contains(&mode) => {
            format!("Did you mean `kmb set-mode {mode}`?")
        }
        Ok(Mode::Start) => how_to_start(model),
        _ => did_you_mean(name, known),
    };
    Err(invalid!("the {} has no command '{name}'", model.name)
        .advise(hint)
        .advise("`kmb press` lists those it has."))
}

impl Device {
    /// For a key that is right only in one mode, whether or not the controller minds.
    pub async fn plan_press_in(
        &mut self,
        bus: &mut Bus,
        point: &Arc<Point>,
        mode: Mode,
    ) -> Result<Plan, DeviceError> {
        let mut key = Point::clone(point);
        if let Some(command) = &mut key.command {
            command.needs.all.push(Need::new(MODE, mode.value()));
        }
        self.plan_press(bus, &Arc::new(key), None).await
    }

    /// `wanted` is the state to leave a held command or a toggle in.
    pub async fn plan_press(
        &mut self,
        bus: &mut Bus,
        point: &Arc<Point>,
        wanted: Option<bool>,
    ) -> Result<Plan, DeviceError> {
        let model = self.model.clone();
        let Some(command) = &point.command else {
            return Err(invalid!("{} is not a command", point.name).into());
        };
        let state = state_point(point, command, &model);
        let position = command.position.as_ref().and_then(|name| model.point(name));
        let mut points: Vec<_> = command.needs.points(&model).collect();
        points.extend(command.confirm.points(&model));
        points.extend(state.cloned());
        points.extend(position.cloned());
        let image = self.image(bus, &points).await?;
        let state = state.map(|state| state.read(&image));
        let position = position.map(|position| position.read(&image));

        let mut relied_on = Vec::new();
        let mut turns_on = wanted.unwrap_or(true);
        // Only a toggle does harm when repeated. An emergency stop goes out in any state.
        if command.press == Press::Toggle
            && let Some(state) = &state
        {
            check_toggle(point, state, position.as_ref(), wanted)?;
            turns_on = wanted.unwrap_or(!state.is_on());
            if state.is_on() == turns_on {
                return Ok(Plan::new(Scope::Commands, Vec::new(), vec![state.clone()]));
            }
            relied_on.push(state.clone());
            relied_on.extend(position);
        }
        let is_release = command.press == Press::Held && !turns_on;
        if !is_release {
            check_needs(point, &command.needs, &model, &image)?;
            relied_on.extend(command.needs.points(&model).map(|need| need.read(&image)));
        }

        self.check_conditions(bus, Scope::Commands).await?;

        let mut changes = Vec::new();
        if let Some(old) = state {
            changes.push(Change::new(old, Value::Bool(turns_on)));
        }
        for Need { name, value } in &command.confirm.all {
            if let Some(shown) = model.point(name) {
                changes.push(Change::new(shown.read(&image), value.clone()));
            }
        }
        let mut words = Image::default();
        point.store(&point.format.encode(&Value::Bool(!is_release))?, &mut words);
        let mut step = Step::new(requests(&model, point.span, &words)?, changes);
        step.premise = Premise::State(relied_on);
        if let Some(effect) = &command.effect
            && effect.fits(&model)
            && step.changes.is_empty()
            && !is_release
        {
            step.sign = Some(Sign::new(effect.clone()));
        }
        Ok(Plan::new(Scope::Commands, vec![step], Vec::new()))
    }
}

/// The boolean that shows a toggle or a held command.
fn state_point<'a>(
    point: &'a Arc<Point>,
    command: &Command,
    model: &'a Model,
) -> Option<&'a Arc<Point>> {
    match &command.state {
        Some(name) => model.point(name),
        None if command.press == Press::Held && point.access.can_read() => Some(point),
        None => None,
    }
}

/// The same key opens and closes, so there must be no doubt about where the breaker stands.
fn check_toggle(
    key: &Point,
    state: &Reading,
    position: Option<&Reading>,
    wanted: Option<bool>,
) -> Result<(), DeviceError> {
    let name = key.command_name();
    let flag = format!("{} is {}", state.point.name, state.show());
    let refuse_for = |doubt: String| {
        Err(DeviceError::Refused(Problem::new(
            format!("cannot tell which way {name} would go: {doubt}, so nothing was sent"),
            "Look at the breaker and its auxiliary contact, and work it at the panel.",
        )))
    };
    let Some(&Value::Bool(is_on)) = state.value() else {
        return refuse_for(flag);
    };
    let Some(position) = position else {
        return Ok(());
    };
    let [open, closed] = Command::AT_REST;
    let is_closed = match position.value() {
        Some(Value::Name(at)) if at == closed => true,
        Some(Value::Name(at)) if at == open => false,
        // The bare key asks for no direction, and is how a stuck transfer is called off.
        _ if wanted.is_none() => return Ok(()),
        // Halfway, the flag says where it was and not where it is going. A press may turn it back.
        _ => {
            return Err(DeviceError::Refused(Problem::new(
                format!(
                    "{name} is on its way ({}), so nothing was sent",
                    position.show()
                ),
                "Wait until `kmb status` shows it open or closed.",
            )));
        }
    };
    if is_closed != is_on {
        let at = format!("{} is {}", position.point.name, position.show());
        return refuse_for(format!("{flag} but {at}"));
    }
    Ok(())
}

fn check_needs(
    key: &Point,
    needs: &Needs,
    model: &Model,
    image: &Image,
) -> Result<(), DeviceError> {
    let Some(state) = needs.unmet(model, image) else {
        return Ok(());
    };
    let mut steps = Vec::new();
    for Need { name, value } in &needs.all {
        steps.push(match model.point(name) {
            Some(point) if point.role == Role::Mode => format!("`kmb set-mode {value}`"),
            Some(point) if point.is_restorable() => format!("`kmb write {name} {value}`"),
            _ => format!("set {name} to {value} at the panel"),
        });
    }
    Err(DeviceError::Refused(Problem::new(
        format!(
            "{} works only with {needs}, but {state}",
            key.command_name()
        ),
        format!("If that is safe now, first {}.", join(steps, " and ")),
    )))
}
