//! A simulated controller's memory, and how it follows the mode and the keys.

use std::sync::Arc;

use jiff::civil::DateTime;
use jiff::{SignedDuration, ZonedDateTime};
use rust_decimal::Decimal;

use super::behaviour::{Behaviour, KeyAction, Plausible};
use super::spec::{self, Spec};
use crate::device::clock::{self, Clock};
use crate::input::{Invalid, invalid, words};
use crate::map::role::Role;
use crate::map::{Command, Effect, Mode, Model, Point, Press};
use crate::modbus::{Image, Span};
use crate::value::{Kind, Value};

/// Where a countdown restarts if no setting says.
const FULL_COUNTDOWN: u16 = 500;

/// A point whose value depends on whether the engine runs.
struct Follower {
    point: Arc<Point>,
    values: Plausible,
}

pub struct Machine {
    pub model: Arc<Model>,
    pub image: Image,
    behaviour: Arc<Behaviour>,
    mode: Option<Mode>,
    is_started_by_key: bool,
    followers: Vec<Follower>,
    clock_offset: SignedDuration,
}

impl Machine {
    pub fn new(spec: &Spec, behaviour: &Arc<Behaviour>) -> Result<Self, Invalid> {
        let mut machine = Self {
            model: spec.model.for_device_number(spec.device_number),
            image: Image::default(),
            behaviour: behaviour.clone(),
            mode: None,
            is_started_by_key: false,
            followers: Vec::new(),
            clock_offset: SignedDuration::ZERO,
        };
        machine.fill_memory();
        machine.set(&behaviour.address, &Value::Number(spec.slave.0.into()));
        machine.set(&behaviour.baud, &Value::Number(spec.line.baud.into()));
        machine.tick();
        // The mode goes first, since it changes other points.
        match spec.presets.iter().find(|(name, _)| machine.is_mode(name)) {
            Some((_, mode)) => machine.enter(mode.parse()?),
            None => machine.start_up(),
        }
        for (name, text) in &spec.presets {
            if !machine.is_mode(name) {
                machine.preset(name, text)?;
            }
        }
        machine.follow_clock();
        Ok(machine)
    }

    fn is_mode(&self, name: &str) -> bool {
        matches!(self.model.point(name), Some(point) if point.role == Role::Mode)
    }

    fn fill_memory(&mut self) {
        let model = self.model.clone();
        for &(table, address) in &model.listed {
            self.image.put(Span::single(table, address), &[0]);
        }
        for point in model.points.iter().filter(|point| point.flags.is_empty()) {
            match self.behaviour.plausible(point) {
                None => self.reset(point),
                Some(values) if values.stopped == values.running => {
                    point.store(&values.stopped, &mut self.image);
                }
                Some(values) => {
                    let point = point.clone();
                    self.followers.push(Follower { point, values });
                }
            }
        }
    }

    /// A generator starts out running, so that there is something to see, unless it takes settings
    /// only when off.
    fn start_up(&mut self) {
        let liked: &[Mode] = if self.takes_settings_only_when_off() {
            &[Mode::Off]
        } else {
            &[Mode::Manual, Mode::Start, Mode::Off]
        };
        self.is_started_by_key = true;
        match liked
            .iter()
            .find(|mode| self.model.modes.contains_key(mode))
        {
            Some(&mode) => self.enter(mode),
            None => self.follow(),
        }
    }

    fn takes_settings_only_when_off(&self) -> bool {
        for condition in &self.model.conditions {
            for (name, value) in &condition.needs.0 {
                if condition.refuse && self.is_mode(name) && *value == Mode::Off.value() {
                    return true;
                }
            }
        }
        false
    }

    fn preset(&mut self, name: &str, text: &str) -> Result<(), Invalid> {
        let Some(point) = self.model.point(name).cloned() else {
            let span = spec::register(name).ok_or_else(|| invalid!("'{name}' is no point"))?;
            self.image.put(span, &[words::integer(text, 0, u16::MAX)?]);
            return Ok(());
        };
        if point.summary.is_some() {
            let error = invalid!("{name} is worked out from other points");
            return Err(error.advise("Set one of those, as in +mode=auto."));
        }
        let value = preset_value(&point, text).map_err(|error| point.blame(&error))?;
        let encoded = point
            .format
            .encode(&value)
            .map_err(|error| point.blame(&error))?;
        point.store(&encoded, &mut self.image);
        self.followers
            .retain(|follower| follower.point.name != name);
        Ok(())
    }

    fn reset(&mut self, point: &Point) {
        if let Some(value) = initial_value(point) {
            self.store(point, &value);
        }
    }

    fn reset_settings(&mut self) {
        for point in self.model.clone().restorable() {
            self.reset(point);
        }
    }

    fn store(&mut self, point: &Point, value: &Value) {
        if let Ok(encoded) = point.format.encode(value) {
            point.store(&encoded, &mut self.image);
        }
    }

    /// Sets a point, if this model has it in a register of its own.
    fn set(&mut self, name: &str, value: &Value) {
        if let Some(point) = self.model.point(name).cloned()
            && point.flags.is_empty()
            && point.summary.is_none()
        {
            self.store(&point, value);
        }
    }

    fn is_on(&self, name: &str) -> bool {
        match self.model.point(name) {
            Some(point) => point.read(&self.image).is_on(),
            None => false,
        }
    }

    pub fn enter(&mut self, mode: Mode) {
        let model = self.model.clone();
        for (&other, points) in &model.modes {
            let is_entered = Value::Bool(other == mode);
            for point in points.key.iter().chain(&points.flag) {
                self.store(point, &is_entered);
            }
            let flag = format!("{}.{other}", self.behaviour.mode_flags);
            self.set(&flag, &is_entered);
        }
        if let Some(point) = model.mode_point() {
            self.set(&point.name, &mode.value());
        }
        if mode != Mode::Manual {
            self.is_started_by_key = false;
        }
        self.mode = Some(mode);
        self.follow();
    }

    fn is_running(&self) -> bool {
        let behaviour = &self.behaviour;
        let has_any = |names: &[String]| names.iter().any(|name| self.model.point(name).is_some());
        let is_any_on = |names: &[String]| names.iter().any(|name| self.is_on(name));
        if is_any_on(&behaviour.stopped_while) {
            return false;
        }
        match self.mode {
            _ if self.is_started_by_key => true,
            Some(Mode::Start | Mode::Test) => true,
            Some(Mode::Manual) => !has_any(&behaviour.start_keys),
            Some(Mode::Auto) => {
                is_any_on(&behaviour.runs_in_auto_while) || has_any(&behaviour.runs_in_auto_with)
            }
            Some(Mode::Off) | None => false,
        }
    }

    fn follow(&mut self) {
        let is_running = self.is_running();
        for Follower { point, values } in &self.followers {
            let value = if is_running {
                &values.running
            } else {
                &values.stopped
            };
            point.store(value, &mut self.image);
        }
    }

    pub fn press(&mut self, point: &Point, on: bool) {
        let Some(command) = &point.command else {
            return;
        };
        if command.press != Press::Held && !on {
            return;
        }
        let before = self.image.clone();
        self.show_state(point, command, on);
        for (name, value) in &command.confirm.0 {
            self.set(name, value);
        }
        self.act(&point.name, on);
        self.follow();
        if let Some(effect) = &command.effect {
            self.show_effect(effect, &before);
        }
    }

    /// Shows a toggle or a held command.
    fn show_state(&mut self, point: &Point, command: &Command, on: bool) {
        let Some(state) = &command.state else {
            if command.press == Press::Held {
                self.store(point, &Value::Bool(on));
            }
            return;
        };
        let on = match command.press {
            Press::Toggle => !self.is_on(state),
            Press::Key | Press::Held => on,
        };
        self.set(state, &Value::Bool(on));
        if let Some(position) = &command.position {
            let [open, closed] = Command::AT_REST;
            let name = if on { closed } else { open };
            self.set(position, &Value::Name(name.to_owned()));
        }
    }

    fn act(&mut self, key: &String, on: bool) {
        let behaviour = self.behaviour.clone();
        if behaviour.start_keys.contains(key) {
            self.is_started_by_key = true;
        } else if behaviour.stop_keys.contains(key) {
            self.is_started_by_key = false;
        }
        match behaviour.keys.get(key) {
            Some(KeyAction::Shows(flag)) => self.set(flag, &Value::Bool(on)),
            Some(KeyAction::Clears(total)) => self.set(total, &Value::Number(Decimal::ZERO)),
            Some(KeyAction::ResetsSettings) => self.reset_settings(),
            None => {}
        }
    }

    /// Makes a key's effect show, if the rest of the simulation has not.
    fn show_effect(&mut self, effect: &Effect, before: &Image) {
        if effect.has_shown(&self.model, before, &self.image) {
            return;
        }
        match effect {
            Effect::AnyOf(sought) => self.set(&sought[0].name, &sought[0].values[0]),
            Effect::Clears(total) => self.set(total, &Value::Number(Decimal::ZERO)),
            Effect::Restarts { countdown, .. } => {
                let full = effect.full_countdown(&self.model, &self.image);
                let start = full.unwrap_or(FULL_COUNTDOWN.into());
                self.set(&countdown[0], &Value::Number(start));
            }
            Effect::FactorySettings => self.reset_settings(),
        }
    }

    fn now(&self) -> DateTime {
        ZonedDateTime::now()
            .datetime()
            .saturating_add(self.clock_offset)
    }

    /// Brings the clock registers up to date.
    pub fn tick(&mut self) {
        let now = self.now();
        for point in clock::points(&self.model).unwrap_or_default() {
            if let Some(value) = clock::field_value(&point, now) {
                self.store(&point, &value);
            }
        }
    }

    /// Runs on from what the clock registers hold. False if that is no real moment.
    pub fn follow_clock(&mut self) -> bool {
        let Ok(points) = clock::points(&self.model) else {
            return true;
        };
        let readings = points.iter().map(|point| point.read(&self.image));
        let Some(drift) = Clock(readings.collect()).drift(self.now()) else {
            return false;
        };
        self.clock_offset = self.clock_offset.saturating_add(drift);
        true
    }
}

/// The value that a word of the slave list asks for, as in `fuel.level=absent`.
fn preset_value(point: &Point, text: &str) -> Result<Value, Invalid> {
    let specials = &point.format.specials;
    let special = match text {
        "absent" => specials.absent.last(),
        "fault" => specials.fault.first(),
        "" if point.format.kind == Kind::Bool => return Ok(Value::Bool(true)),
        _ => None,
    };
    match special {
        Some(codes) => Ok(Value::Code(*codes.end())),
        None => point.format.parse(text, &point.limits),
    }
}

/// What a point with no plausible value starts with. `None` leaves it 0.
fn initial_value(point: &Point) -> Option<Value> {
    if let Some(default) = &point.default {
        return Some(default.clone());
    }
    if let Some(codes) = point.format.specials.absent.last() {
        return Some(Value::Code(*codes.end()));
    }
    if point.is_setting()
        && let Some((least, _)) = point.limits.range
    {
        return Some(Value::Number(least));
    }
    let (_, first) = point.format.codes.first()?;
    Some(first.clone())
}
