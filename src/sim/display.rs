//! The points that show the plant: flags, states, readings and counters.

use std::sync::Arc;
use std::time::Duration;

use super::memory::{self, Amount};
use super::rule::{Rule, World};
use crate::map::Point;
use crate::modbus::Image;
use crate::value::Value;

/// An engine with no load still burns this share of its usual fuel.
const NO_LOAD_FUEL: f64 = 0.25;

/// What a reading or a rate grows with.
#[derive(Debug, Clone, Copy)]
pub enum By {
    Nothing,
    Load,
    Speed,
    Heat,
    Fuel,
}

/// Each is 1 for a warm engine at rated speed and the usual load.
#[derive(Debug, Clone, Copy)]
pub struct Levels {
    pub load: f64,
    pub speed: f64,
    pub heat: f64,
    pub is_engine_loaded: bool,
}

impl Levels {
    fn of(self, by: By) -> f64 {
        match by {
            By::Nothing => 1.0,
            By::Load => self.load,
            By::Speed => self.speed,
            By::Heat => self.heat,
            By::Fuel if self.is_engine_loaded => NO_LOAD_FUEL + (1.0 - NO_LOAD_FUEL) * self.load,
            By::Fuel => NO_LOAD_FUEL,
        }
    }
}

pub struct Choice {
    pub name: String,
    pub when: Rule,
}

pub enum Shows {
    Flag(Rule),
    State(Vec<Choice>),
    Reading {
        when: Arc<Rule>,
        by: By,
        low: f64,
        high: f64,
    },
}

pub struct Indicator {
    pub point: Arc<Point>,
    pub shows: Shows,
    /// It is stored only when it changes, so that a preset raw word lasts until then.
    pub last: Option<Value>,
}

impl Indicator {
    pub fn is_moved_by_heat(&self) -> bool {
        matches!(self.shows, Shows::Reading { by: By::Heat, .. })
    }

    pub fn value(&self, world: &World, levels: Levels) -> Option<Value> {
        match &self.shows {
            Shows::Flag(rule) => Some(Value::Bool(world.holds(rule))),
            Shows::State(choices) => {
                let choice = choices.iter().find(|choice| world.holds(&choice.when))?;
                Some(Value::Name(choice.name.clone()))
            }
            Shows::Reading {
                when,
                by,
                low,
                high,
            } => {
                let level = if world.holds(when) {
                    levels.of(*by)
                } else {
                    0.0
                };
                Some(memory::rounded(&self.point, low + (high - low) * level))
            }
        }
    }

    /// Returns whether the value is new.
    pub fn show(&mut self, value: Option<Value>, image: &mut Image) -> bool {
        if value == self.last {
            return false;
        }
        if let Some(value) = &value {
            memory::store(&self.point, value, image);
        }
        self.last = value;
        true
    }
}

/// An hour meter, an energy meter, a count of starts or a fuel tank. It goes on from whatever
/// its registers hold, so it can be written and reset.
pub struct Counter {
    pub amount: Amount,
    pub when: Rule,
    pub by: By,
    pub per_hour: f64,
    /// What it adds each time that its rule comes to hold.
    pub each: f64,
    pub refill: Option<Refill>,
    pub is_counting: bool,
    /// What is too little to show yet.
    pub carry: f64,
}

/// Below `low`, a tank is filled to `full`.
#[derive(Clone, Copy)]
pub struct Refill {
    pub low: f64,
    pub full: f64,
}

impl Counter {
    pub fn follow(&mut self, world: &World) {
        let holds = world.holds(&self.when);
        if holds && !self.is_counting {
            self.carry += self.each;
        }
        self.is_counting = holds;
    }

    pub fn count(&mut self, time: Duration, levels: Levels, image: &mut Image) {
        if self.is_counting {
            self.carry += self.per_hour * levels.of(self.by) * time.as_secs_f64() / 3600.0;
        }
        let step = self.amount.step();
        let change = (self.carry / step).trunc() * step;
        if change == 0.0 {
            return;
        }
        self.carry -= change;
        let Some(before) = self.amount.get(image) else {
            return;
        };
        let mut after = before + change;
        if let Some(Refill { low, full }) = self.refill
            && after < low
        {
            after = full - (low - after) % (full - low);
        }
        self.amount.set(after.max(0.0), image);
    }
}
