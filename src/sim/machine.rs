//! A simulated controller's memory: how it begins, and what keys and passing time do to it.

use std::sync::Arc;
use std::time::Duration;

use jiff::civil::DateTime;
use jiff::{SignedDuration, ZonedDateTime};
use rust_decimal::Decimal;
use tokio::time::Instant;

use super::behaviour::Behaviour;
use super::memory;
use super::site::Site;
use super::spec::{self, Preset, Spec};
use crate::device::clock::{self, Clock};
use crate::input::document::Node;
use crate::input::{Invalid, invalid, words};
use crate::map::role::MODE;
use crate::map::{Command, Effect, Mode, Model, Need, Point, Press};
use crate::modbus::{Image, Span};
use crate::value::{Kind, Value};

/// What a countdown restarts from, where no setting says.
const FULL_COUNTDOWN: u16 = 500;

pub struct Machine {
    pub model: Arc<Model>,
    pub image: Image,
    site: Site,
    began: Instant,
    speed: f64,
    /// How far a speed factor has put simulated time ahead.
    gained: SignedDuration,
    clock_offset: SignedDuration,
}

/// A word that the slave list gives by its address.
struct RawPreset {
    span: Span,
    word: u16,
}

impl Machine {
    pub fn new(spec: &Spec, simulation: &Node) -> Result<Self, Invalid> {
        let model = spec.model.for_device_number(spec.device_number);
        let mut image = Image::default();
        for &(table, address) in &model.listed {
            image.put(Span::single(table, address), &[0]);
        }
        for point in model.points.iter().filter(|point| point.flags.is_empty()) {
            memory::reset(point, &mut image);
        }
        let behaviour = Behaviour::load(simulation, &model, &mut image)?;
        let mut machine = Self {
            site: Site::new(model.clone(), behaviour, &spec.scenario.schedule),
            model,
            image,
            began: Instant::now(),
            speed: spec.scenario.speed,
            gained: SignedDuration::ZERO,
            clock_offset: SignedDuration::ZERO,
        };
        let address = simulation.require("address")?.name()?;
        machine.set(&address, &Value::Number(spec.slave.0.into()));
        let baud = simulation.require("baud")?.name()?;
        machine.set(&baud, &Value::Number(spec.line.baud.into()));
        machine.tick();
        machine.begin(spec)?;
        machine.follow_clock();
        Ok(machine)
    }

    /// Applies the presets, and puts the plant in the state that they lead to.
    fn begin(&mut self, spec: &Spec) -> Result<(), Invalid> {
        let mut actions = Vec::new();
        let mode = match spec.presets.iter().find(|preset| preset.name == MODE) {
            Some(preset) => Some(preset.text.parse()?),
            None if takes_settings_only_when_off(&self.model) => Some(Mode::Off),
            // A generator starts out running, so that there is something to see.
            None => {
                let preferred = [Mode::Manual, Mode::Start, Mode::Off];
                let modes = &self.model.modes;
                actions.clone_from(&self.site.behaviour.begins);
                preferred.into_iter().find(|mode| modes.contains_key(mode))
            }
        };
        if let Some(mode) = mode {
            self.site.enter(mode, &mut self.image);
        }
        let mut raw_presets = Vec::new();
        for Preset { name, text } in spec.presets.iter().filter(|preset| preset.name != MODE) {
            if let Some(point) = self.model.point(name).cloned() {
                self.preset(&point, text)?;
                continue;
            }
            let span = spec::register(name).ok_or_else(|| invalid!("'{name}' is no point"))?;
            let word = words::integer(text, 0, u16::MAX)?;
            self.image.put(span, &[word]);
            raw_presets.push(RawPreset { span, word });
        }
        let restore = |image: &mut Image| {
            for preset in &raw_presets {
                image.put(preset.span, &[preset.word]);
            }
        };
        for action in &actions {
            self.site.act(action, &mut self.image);
            self.site.warm_start(&mut self.image, restore);
        }
        if actions.is_empty() {
            self.site.warm_start(&mut self.image, restore);
        }
        Ok(())
    }

    fn preset(&mut self, point: &Point, text: &str) -> Result<(), Invalid> {
        let name = &point.name;
        if point.summary.is_some() {
            let error = invalid!("{name} is worked out from other points");
            return Err(error.advise("Set one of those."));
        }
        let blame = |error| point.blame(&error);
        let value = preset_value(point, text).map_err(blame)?;
        point.store(
            &point.format.encode(&value).map_err(blame)?,
            &mut self.image,
        );
        self.site.behaviour.fix(name);
        if value == Value::Bool(true)
            && let Some(facts) = self.site.behaviour.inputs.get(name)
        {
            self.site.surroundings.extend(facts.clone());
        }
        Ok(())
    }

    fn set(&mut self, name: &str, value: &Value) {
        self.site.set(name, value, &mut self.image);
    }

    /// Lets simulated time catch up.
    pub fn advance(&mut self, now: Instant) {
        let real = now.saturating_duration_since(self.began);
        let simulated = real.mul_f64(self.speed);
        self.gained = signed(simulated) - signed(real);
        self.site.advance(simulated, &mut self.image);
    }

    /// Lets the plant follow a write.
    pub fn settle(&mut self) {
        self.site.settle(&mut self.image);
    }

    pub fn enter(&mut self, mode: Mode) {
        self.site.enter(mode, &mut self.image);
        self.settle();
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
        let actions = self.site.behaviour.keys.get(&point.name).cloned();
        for action in actions.unwrap_or_default() {
            self.site.act(&action, &mut self.image);
        }
        if let Some(effect) = &command.effect {
            self.carry_out(effect, &before);
        }
        self.settle();
    }

    /// Shows a held command, and what confirms a key. The plant shows its own breakers.
    fn show_state(&mut self, point: &Point, command: &Command, on: bool) {
        for Need { name, value } in &command.confirm.all {
            self.set(name, value);
        }
        match (&command.state, command.press) {
            (Some(state), Press::Toggle) => {
                if !self.site.behaviour.refresh(state) {
                    self.flip(state, command);
                }
            }
            (Some(state), _) => self.set(state, &Value::Bool(on)),
            (None, Press::Held) => memory::store(point, &Value::Bool(on), &mut self.image),
            (None, _) => {}
        }
    }

    fn flip(&mut self, state: &str, command: &Command) {
        let Some(flag) = self.model.point(state) else {
            return;
        };
        let on = !flag.read(&self.image).is_on();
        self.set(state, &Value::Bool(on));
        if let Some(position) = &command.position {
            let [open, closed] = Command::AT_REST;
            let name = if on { closed } else { open };
            self.set(position, &Value::Name(name.to_owned()));
        }
    }

    /// Does what the map says that a key does, where that is not the plant's business.
    fn carry_out(&mut self, effect: &Effect, before: &Image) {
        match effect {
            Effect::AnyOf(sought) => {
                let mut is_shown_by_plant = false;
                for sign in sought {
                    is_shown_by_plant |= self.site.behaviour.refresh(&sign.name);
                }
                if !is_shown_by_plant && !effect.has_shown(&self.model, before, &self.image) {
                    self.set(&sought[0].name, &sought[0].values[0]);
                }
            }
            Effect::Clears(total) => self.set(total, &Value::Number(Decimal::ZERO)),
            Effect::Restarts { countdown, .. } => {
                let full = effect.full_countdown(&self.model, &self.image);
                let start = full.unwrap_or(FULL_COUNTDOWN.into());
                self.set(&countdown[0], &Value::Number(start));
            }
            Effect::FactorySettings => {
                for point in self.model.restorable() {
                    memory::reset(point, &mut self.image);
                }
            }
        }
    }

    fn now(&self) -> DateTime {
        let ahead = self.clock_offset.saturating_add(self.gained);
        ZonedDateTime::now().datetime().saturating_add(ahead)
    }

    /// Brings the clock registers up to date.
    pub fn tick(&mut self) {
        let now = self.now();
        for point in clock::points(&self.model).unwrap_or_default() {
            if let Some(value) = clock::field_value(&point, now) {
                memory::store(&point, &value, &mut self.image);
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

fn signed(time: Duration) -> SignedDuration {
    SignedDuration::try_from(time).unwrap_or(SignedDuration::MAX)
}

fn takes_settings_only_when_off(model: &Model) -> bool {
    let off = Need::new(MODE, Mode::Off.value());
    let mut conditions = model.conditions.iter();
    conditions.any(|condition| condition.refuse && condition.needs.all.contains(&off))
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
