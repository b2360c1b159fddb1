//! A simulated controller's memory, and how it follows the mode and the keys.

use std::sync::Arc;

use jiff::civil::DateTime;
use jiff::{SignedDuration, ZonedDateTime};
use wildmatch::WildMatch;

use super::spec::{self, Spec};
use crate::device::clock::{self, Clock};
use crate::input::document::{Data, Node};
use crate::input::{Invalid, invalid, words};
use crate::map::{Effect, Mode, Model, Point, Press};
use crate::modbus::{Image, Span};
use crate::value::{Encoded, Kind, Limits, Value};

pub struct Machine {
    pub model: Arc<Model>,
    pub image: Image,
    mode: Option<Mode>,
    /// Started by a key or a simulated outage, whatever the mode.
    is_called: bool,
    /// Each point's value when stopped and when running.
    following: Vec<(Arc<Point>, [Encoded; 2])>,
    clock_offset: SignedDuration,
}

impl Machine {
    pub fn new(spec: &Spec, plausible: &Node) -> Result<Self, Invalid> {
        let model = spec.model.for_device_number(spec.device_number);
        let mut machine = Self {
            model: model.clone(),
            image: Image::default(),
            mode: None,
            is_called: false,
            following: Vec::new(),
            clock_offset: SignedDuration::ZERO,
        };
        for &(table, address) in &model.listed {
            machine.image.put(Span::single(table, address), &[0]);
        }
        let entries: Vec<_> = plausible
            .entries()
            .unwrap_or_default()
            .iter()
            .map(|entry| (WildMatch::new(&entry.key), entry))
            .collect();
        for point in model.points.iter().filter(|point| point.flags.is_empty()) {
            let entry = entries
                .iter()
                .find(|(glob, _)| glob.matches(&point.name) && point.level.is_none());
            match entry.and_then(|(_, entry)| plausible_values(point, entry)) {
                Some([stopped, running]) if stopped != running => {
                    machine.following.push((point.clone(), [stopped, running]))
                }
                Some([always, _]) => point.store(&always, &mut machine.image),
                None => machine.reset(point),
            }
        }
        machine.set("modbus.address", &Value::Number(spec.slave.0.into()));
        machine.set("modbus.baud", &Value::Number(spec.line.baud.into()));
        machine.tick();
        machine.start_up(
            spec.presets
                .iter()
                .find(|preset| preset.0 == "mode")
                .map(|preset| preset.1.parse())
                .transpose()?,
        );
        spec.presets
            .iter()
            .filter(|preset| preset.0 != "mode")
            .try_for_each(|(name, value)| machine.preset(name, value))?;
        machine.follow_clock();
        Ok(machine)
    }

    /// A generator starts out running, so that there is something to see, unless it takes settings only when off.
    fn start_up(&mut self, wanted: Option<Mode>) {
        let needs_off = self.model.conditions.iter().any(|condition| {
            condition.refuse
                && condition
                    .needs
                    .0
                    .contains(&("mode".to_owned(), Mode::Off.value()))
        });
        let liked = if needs_off {
            &[Mode::Off][..]
        } else {
            &[Mode::Manual, Mode::Start, Mode::Off]
        };
        self.is_called =
            wanted.is_none() && !needs_off && self.model.modes.contains_key(&Mode::Manual);
        match wanted.or_else(|| {
            liked
                .iter()
                .copied()
                .find(|mode| self.model.modes.contains_key(mode))
        }) {
            Some(mode) => self.enter(mode),
            None => {
                self.is_called = true;
                self.follow();
            }
        }
    }

    fn preset(&mut self, name: &str, text: &str) -> Result<(), Invalid> {
        let Some(point) = self.model.point(name).cloned() else {
            let span = spec::register(name).ok_or_else(|| invalid!("'{name}' is no point"))?;
            self.image.put(span, &[words::integer(text, 0, u16::MAX)?]);
            return Ok(());
        };
        if point.summary.is_some() {
            return Err(
                invalid!("{name} is worked out from other points").advise("Set one of those.")
            );
        }
        let specials = &point.format.specials;
        let value = match (text, specials.absent.last(), specials.fault.first()) {
            ("absent", Some(codes), _) | ("fault", _, Some(codes)) => Ok(Value::Code(*codes.end())),
            ("", ..) if point.format.kind == Kind::Bool => Ok(Value::Bool(true)),
            _ => point.format.parse(text, &point.limits),
        };
        point.store(
            &value
                .and_then(|value| point.format.encode(&value))
                .map_err(|error| point.blame(&error))?,
            &mut self.image,
        );
        self.following.retain(|(known, _)| known.name != name);
        Ok(())
    }

    fn reset(&mut self, point: &Point) {
        let absent = point
            .format
            .specials
            .absent
            .last()
            .map(|codes| Value::Code(*codes.end()));
        let least = point
            .limits
            .range
            .filter(|_| point.is_setting())
            .map(|(min, _)| Value::Number(min));
        let first_code = point.format.codes.first().map(|code| code.1.clone());
        if let Some(value) = point.default.clone().or(absent).or(least).or(first_code) {
            self.store(point, &value);
        }
    }

    fn store(&mut self, point: &Point, value: &Value) {
        if let Ok(encoded) = point.format.encode(value) {
            point.store(&encoded, &mut self.image);
        }
    }

    /// Sets a point, if this model has it.
    fn set(&mut self, name: &str, value: &Value) {
        if let Some(point) = self
            .model
            .point(name)
            .filter(|point| point.flags.is_empty())
            .cloned()
        {
            self.store(&point, value);
        }
    }

    fn is_on(&self, name: &str) -> bool {
        self.model
            .point(name)
            .is_some_and(|point| point.read(&self.image).is_on())
    }

    pub fn enter(&mut self, mode: Mode) {
        let model = self.model.clone();
        for (&other, points) in &model.modes {
            for point in points.key.iter().chain(&points.flag) {
                self.store(point, &Value::Bool(other == mode));
            }
            self.set(&format!("panel.{other}"), &Value::Bool(other == mode));
        }
        self.set("mode", &mode.value());
        self.is_called &= mode == Mode::Manual;
        self.mode = Some(mode);
        self.follow();
    }

    fn follow(&mut self) {
        // With no start key of its own, manual mode itself starts the engine.
        let runs_by_mode = match self.mode {
            Some(Mode::Manual) => self.model.point("key.start").is_none(),
            Some(Mode::Auto) => {
                self.is_on("key.simulated_outage") || self.model.point("gen1.frequency").is_some()
            }
            mode => matches!(mode, Some(Mode::Start | Mode::Test)),
        };
        let is_running = (runs_by_mode || self.is_called) && !self.is_on("key.emergency_stop");
        for (point, values) in &self.following {
            point.store(&values[usize::from(is_running)], &mut self.image);
        }
    }

    pub fn press(&mut self, point: &Point, on: bool) {
        let model = self.model.clone();
        let Some(command) = &point.command else {
            return;
        };
        if command.press != Press::Held && !on {
            return;
        }
        let before = self.image.clone();
        if let Some(state) = &command.state {
            let on = if command.press == Press::Toggle {
                !self.is_on(state)
            } else {
                on
            };
            self.set(state, &Value::Bool(on));
            self.set(
                command.position.as_deref().unwrap_or_default(),
                &Value::Name(if on { "closed" } else { "open" }.to_owned()),
            );
        } else if command.press == Press::Held {
            self.store(point, &Value::Bool(on));
        }
        command
            .confirm
            .0
            .iter()
            .for_each(|(name, value)| self.set(name, value));
        match point.name.as_str() {
            "key.start" => self.is_called = true,
            "key.stop" | "key.fast_stop" => self.is_called = false,
            "key.emergency_stop" => self.set("shutdown.emergency_stop", &Value::Bool(on)),
            "key.simulated_outage" => self.set("simulated_outage.active", &Value::Bool(on)),
            "reset.factory" => model.restorable().for_each(|point| self.reset(point)),
            "reset.run_time" => self.set("engine.run_time.total", &Value::Number(0.into())),
            "reset.energy" => self.set("load.energy.active", &Value::Number(0.into())),
            _ => {}
        }
        self.follow();
        if let Some(effect) = &command.effect {
            self.show(effect, &before);
        }
    }

    /// Makes a key's effect show, if the rest of the simulation has not.
    fn show(&mut self, effect: &Effect, before: &Image) {
        let model = self.model.clone();
        if effect.has_shown(&model, before, &self.image) {
            return;
        }
        match effect {
            Effect::AnyOf(sought) => self.set(&sought[0].name, &sought[0].values[0]),
            Effect::Clears(total) => self.set(total, &Value::Number(0.into())),
            Effect::Restarts { countdown, .. } => {
                if let Some(start) = effect.full_countdown(&model, &self.image) {
                    self.set(&countdown[0], &Value::Number(start));
                } else {
                    self.set(&countdown[0], &Value::Number(500.into()));
                }
            }
            Effect::FactorySettings => model.restorable().for_each(|point| self.reset(point)),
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
        let drift =
            Clock(points.iter().map(|point| point.read(&self.image)).collect()).drift(self.now());
        self.clock_offset = self.clock_offset.saturating_add(drift.unwrap_or_default());
        drift.is_some()
    }
}

/// A point's values from its line in `maps/simulation.toml`, rounded to its steps.
fn plausible_values(point: &Point, entry: &Node) -> Option<[Encoded; 2]> {
    let format = &point.format;
    let entry = match entry.data {
        Data::Table(_) => entry.get(&format.unit.as_ref()?.to_lowercase())?,
        _ => entry,
    };
    let encode = |node: &Node| match format.parse(&node.typed().ok()?, &Limits::default()).ok()? {
        Value::Number(number) => format
            .encode(&Value::Number(
                ((number - format.offset) / format.scale).round() * format.scale + format.offset,
            ))
            .ok(),
        value => format.encode(&value).ok(),
    };
    Some([
        encode(entry.items().first()?)?,
        encode(entry.items().last()?)?,
    ])
}
